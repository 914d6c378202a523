//! Round robin: Hecht and Ullman, "Analysis of a simple algorithm for global data flow problems"
//! (1973), Algorithms C and D.
//!
//! A pass gives each node, in depth-first order, the meet over its sources. What it reads through a
//! retreating arc is from the pass before, so those arcs go first. Invariant: after pass `p`, a fact
//! has travelled every path with fewer than `p` retreating arcs. A reducible graph of depth `d` thus
//! takes at most `d + 2` passes, the last of which changes nothing. O(m) row steps a pass.

use crate::genkill::flow::Flow;
use crate::genkill::rows::{Kernel, Rows};

/// Solves the rows, and gives the number of passes.
pub(super) struct RoundRobin<'a> {
    pub(super) flow: &'a Flow,
}

impl Kernel for RoundRobin<'_> {
    type Output = usize;

    #[inline(always)]
    fn run<const LANES: usize>(self, mut rows: Rows<'_, LANES>) -> usize {
        rows.start(self.flow.starts());
        let (mut passes, mut changed) = (0, true);
        while core::mem::take(&mut changed) {
            passes += 1;
            for back in self.flow.retreating() {
                changed |= rows.relax(back.arc);
            }
            for &arc in self.flow.advancing() {
                changed |= rows.relax(arc);
            }
        }
        rows.finish(self.flow.order());
        passes
    }
}
