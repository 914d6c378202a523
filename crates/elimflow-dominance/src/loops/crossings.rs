//! The edges that leave loops, or the nodes at which loops are entered.
//!
//! One edge can leave a whole nest, so a list for each loop could total O(n²). Each crossing is kept
//! once, under the innermost loop that it crosses, with the depth of the outermost. A loop's inner
//! loops have the ids that follow its own, so its crossings are those in one range that reach its
//! depth, and [`Minima`] finds them.

use alloc::vec::Vec;
use core::iter;
use core::ops::Range;

use crate::minima::Minima;

/// A list this short is scanned, which is cheaper than building an index for it.
const MOST_SCANNED: usize = 32;

#[derive(Clone, Copy, Debug)]
pub(super) struct Crossing<T> {
    /// The index of the innermost loop that is crossed.
    pub(super) innermost: u32,
    /// The depth of the outermost one.
    pub(super) depth: u32,
    pub(super) value: T,
}

#[derive(Clone, Debug)]
pub(super) struct Crossings<T> {
    /// Sorted by `innermost`. A change must be followed by [`index`](Self::index).
    pub(super) list: Vec<Crossing<T>>,
    depths: Minima,
}

impl<T: Copy> Crossings<T> {
    pub(super) fn new() -> Self {
        Self { list: Vec::new(), depths: Minima::default() }
    }

    pub(super) fn index(&mut self) {
        debug_assert!(self.list.is_sorted_by_key(|crossing| crossing.innermost));
        let indexed = if self.list.len() > MOST_SCANNED { self.list.len() } else { 0 };
        self.depths.refill(indexed, |depths| {
            iter::zip(depths, &self.list).for_each(|(depth, crossing)| *depth = crossing.depth);
        });
    }

    /// The crossings of a loop at `depth`, which with its inner loops has the indexes `loops`.
    pub(super) fn of(&self, loops: Range<u32>, depth: usize) -> impl Iterator<Item = T> + Clone {
        let first_of = |index| self.list.partition_point(|crossing| crossing.innermost < index);
        let mut rest = first_of(loops.start)..first_of(loops.end);
        iter::from_fn(move || {
            let index = match self.list.len() > MOST_SCANNED {
                true => self.depths.first_at_most(rest.clone(), depth)?,
                false => rest.find(|&index| self.list[index].depth as usize <= depth)?,
            };
            rest.start = index + 1;
            Some(self.list[index].value)
        })
    }
}
