//! Sweeps over the arcs: the first stage of the automatic solver.
//!
//! This is Hecht and Ullman's round robin (see [`super::round_robin`]) with less to do. Only a
//! retreating arc can upset what a sweep has settled, so only those are checked for a change, and
//! the next sweep starts at the earliest node that changed. The loop over the advancing arcs has no
//! branch that depends on the data, which makes it several times as fast as a worklist's visit.
//!
//! Invariant: the advancing arcs before `start` are satisfied. O(m) row steps a sweep.

use crate::genkill::flow::Flow;
use crate::genkill::rows::{Kernel, Rows};

/// Sweeps until the rows are solved, and tells whether the credit was enough.
pub(super) struct Sweeps<'a> {
    pub(super) flow: &'a Flow,
    /// The number of arcs that it may still take.
    pub(super) credit: &'a mut usize,
}

impl Kernel for Sweeps<'_> {
    type Output = bool;

    #[inline(always)]
    fn run<const LANES: usize>(self, mut rows: Rows<'_, LANES>) -> bool {
        let (advancing, retreating) = (self.flow.advancing(), self.flow.retreating());
        rows.start(self.flow.starts());
        let mut start = 0;
        while let Some(arcs) = advancing.get(start..) {
            let Some(left) = self.credit.checked_sub(arcs.len() + retreating.len()) else {
                return false;
            };
            *self.credit = left;
            for &arc in arcs {
                rows.relax(arc);
            }
            start = usize::MAX;
            for back in retreating {
                start = start.min(if rows.relax(back.arc) { back.resume } else { usize::MAX });
            }
        }
        rows.finish(self.flow.order());
        true
    }
}
