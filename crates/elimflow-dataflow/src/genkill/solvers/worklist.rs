//! A worklist in flow order: Kildall, "A unified approach to global program optimization" (1973),
//! taken in rounds, so that it never visits more nodes than round robin would.
//!
//! Invariant: a node that waits in neither queue has passed its output on. A node waits again only
//! when it has gained a fact, so a strip of `f` facts takes O(f · m) row steps at worst, on any graph.

use crate::genkill::flow::Flow;
use crate::genkill::rows::{Kernel, Rows, absorb, apply};
use crate::genkill::schedule::Schedule;

/// Visits nodes until the rows are solved.
pub(super) struct Visits<'a> {
    /// Prepared for `flow`.
    pub(super) schedule: &'a mut Schedule,
    pub(super) flow: &'a Flow,
}

impl Kernel for Visits<'_> {
    type Output = ();

    #[inline(always)]
    fn run<const LANES: usize>(self, mut rows: Rows<'_, LANES>) {
        let Self { schedule, flow } = self;
        rows.start(flow.starts());
        schedule.push_all();
        loop {
            while let Some(place) = schedule.pop() {
                let node = flow.order()[place.index()].index();
                let output = apply(&rows.transfers[node], &rows.inputs[node]);
                rows.outputs[node] = output;
                schedule.push_targets(place, |target| {
                    absorb(&mut rows.inputs[target.index()], &output)
                });
            }
            if !schedule.next_round() {
                return;
            }
        }
    }
}
