//! The simple algorithm: section 5 of Scholz and Blieberger (2007).
//!
//! Invariant: each node's label is up to date, so nothing is linked in the forest. A composition
//! rewrites the labels of both intervals, which is O(n²) in all.

use core::iter;

use elimflow_decomp::Decomposition;
use elimflow_graph::{Edge, NodeId, NodeMap};

use super::Intervals;
use crate::budget::{BudgetError, Work};
use crate::counts::Tally;
use crate::forest::Forest;
use crate::solvers::Run;
use crate::weighted::Weighted;

#[derive(Clone, Debug, Default)]
pub(in crate::solvers) struct Simple {
    /// An interval is a linked list that starts at its header.
    next: NodeMap<Option<NodeId>>,
    intervals: NodeMap<Interval>,
}

#[derive(Clone, Copy, Debug)]
struct Interval {
    last: NodeId,
    size: u32,
}

impl Intervals for Simple {
    fn reset<A: Weighted, T>(&mut self, run: &mut Run<'_, A, T>, decomposition: &Decomposition) {
        self.next.refill(decomposition.node_bound(), None);
        self.intervals.clear();
        self.intervals.extend(self.next.keys().map(|last| Interval { last, size: 1 }));
        for &node in decomposition.groups().flatten() {
            run.forest.labels[node] = run.algebra.one();
        }
    }

    fn through<A: Weighted>(
        algebra: &mut A,
        forest: &mut Forest<A::Value>,
        edge: Edge,
    ) -> A::Value {
        let weight = algebra.weight(edge);
        algebra.seq(&forest.labels[edge.source()], &weight)
    }

    fn prefix<A: Weighted, T>(
        &mut self,
        run: &mut Run<'_, A, T>,
        header: NodeId,
        paths: &A::Value,
    ) -> Result<(), BudgetError> {
        run.budget.spend(self.intervals[header].size.into(), Work::Updates)?;
        for node in iter::successors(Some(header), |&node| self.next[node]) {
            run.forest.labels[node] = run.algebra.seq(paths, &run.forest.labels[node]);
        }
        Ok(())
    }

    fn attach<A: Weighted, T: Tally>(
        &mut self,
        run: &mut Run<'_, A, T>,
        header: NodeId,
        child: NodeId,
        reaching: A::Value,
    ) -> Result<(), BudgetError> {
        self.prefix(run, child, &reaching)?;
        let (left, right) = (self.intervals[header], self.intervals[child]);
        debug_assert!(self.next[left.last].is_none() && self.next[right.last].is_none());
        let size = left.size + right.size;
        self.next[left.last] = Some(child);
        self.intervals[header] = Interval { last: right.last, size };
        run.tally.count(|counts| counts.updates += u64::from(size));
        Ok(())
    }
}
