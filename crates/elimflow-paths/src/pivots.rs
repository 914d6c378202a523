//! The order of a sparse elimination: Markowitz, "The elimination form of the inverse and its
//! application to linear programming" (1957).
//!
//! Eliminating an unknown, the pivot, joins each of its entering terms to each of its leaving ones.
//! The number of those products is its cost, and the cheapest unknown goes next. So the hub of a
//! star waits until its spokes are gone, and costs nothing then.
//!
//! Invariant: each remaining unknown is queued under a key that is at most its cost. A cost that
//! rises is noticed only when the unknown comes to the front, which saves most heap operations.

use alloc::collections::BinaryHeap;
use alloc::vec::Vec;
use core::cmp::Reverse;

/// The unknowns of one elimination, numbered from 0, by their cost and then by their number.
#[derive(Clone, Debug, Default)]
pub(crate) struct PivotOrder {
    /// An entry whose key is not the one in `keys` is stale.
    queue: BinaryHeap<Reverse<(u64, u32)>>,
    /// `None` for an unknown that has been taken.
    keys: Vec<Option<u64>>,
    remaining_count: usize,
}

impl PivotOrder {
    /// Starts an elimination whose unknowns have these costs.
    pub(crate) fn reset(&mut self, costs: impl Iterator<Item = u64> + Clone) {
        self.keys.clear();
        self.keys.extend(costs.clone().map(Some));
        self.queue.clear();
        self.queue.extend(costs.zip(0..).map(Reverse));
        self.remaining_count = self.keys.len();
    }

    /// Reports the new cost of a remaining unknown. It must be called whenever a cost falls.
    #[inline]
    pub(crate) fn update(&mut self, unknown: usize, cost: u64) {
        if Some(cost) < self.keys[unknown] {
            self.enqueue(unknown, cost);
        }
    }

    /// Takes the cheapest remaining unknown, and returns it with its cost.
    pub(crate) fn take(&mut self, cost_of: impl Fn(usize) -> u64) -> Option<(usize, u64)> {
        while self.remaining_count > 0 {
            let Reverse((key, unknown)) = self.queue.pop()?;
            let unknown = unknown as usize;
            if self.keys[unknown] != Some(key) {
                continue;
            }
            let cost = cost_of(unknown);
            debug_assert!(key <= cost, "a cost fell without an update");
            if key == cost {
                // No other key is lower, and no cost is below its key.
                self.keys[unknown] = None;
                self.remaining_count -= 1;
                return Some((unknown, cost));
            }
            self.enqueue(unknown, cost);
        }
        None
    }

    fn enqueue(&mut self, unknown: usize, key: u64) {
        self.keys[unknown] = Some(key);
        self.queue.push(Reverse((key, unknown as u32)));
    }
}
