//! The delayed algorithm: Figure 6 of Scholz and Blieberger (2007).
//!
//! Invariant: an interval is a tree of the forest, and the paths to a node are the product of the L
//! and R labels from the root down to it. A composition without back edges has `L = ε`, so it keeps
//! the root of G1 and adds no node. O(m log n).

use elimflow_decomp::Decomposition;
use elimflow_graph::{Edge, NodeId, NodeMap};

use super::Intervals;
use crate::budget::BudgetError;
use crate::forest::Forest;
use crate::solvers::Run;
use crate::weighted::Weighted;

#[derive(Clone, Debug, Default)]
pub(in crate::solvers) struct Delayed {
    /// The root of each header's tree, once that is another node than the header.
    roots: NodeMap<Option<NodeId>>,
}

impl Delayed {
    #[inline]
    fn root(&self, header: NodeId) -> NodeId {
        self.roots[header].unwrap_or(header)
    }
}

impl Intervals for Delayed {
    fn reset<A: Weighted, T>(&mut self, _: &mut Run<'_, A, T>, decomposition: &Decomposition) {
        self.roots.refill(decomposition.node_bound(), None);
    }

    #[inline(always)]
    fn through<A: Weighted>(
        algebra: &mut A,
        forest: &mut Forest<A::Value>,
        edge: Edge,
    ) -> A::Value {
        forest.through(algebra, edge)
    }

    fn prefix<A: Weighted, T>(
        &mut self,
        run: &mut Run<'_, A, T>,
        header: NodeId,
        looping: &A::Value,
    ) -> Result<(), BudgetError> {
        // L applies to the header too, so it goes on a link from a new root above the whole tree.
        let (left, composition) = (self.root(header), run.forest.add_root(run.algebra.one()));
        run.forest.labels[left] = looping.clone();
        run.forest.link(left, composition);
        self.roots[header] = Some(composition);
        Ok(())
    }

    #[inline]
    fn attach<A: Weighted, T>(
        &mut self,
        run: &mut Run<'_, A, T>,
        header: NodeId,
        child: NodeId,
        reaching: A::Value,
    ) -> Result<(), BudgetError> {
        let right = self.root(child);
        run.forest.labels[right] = reaching;
        run.forest.link(right, self.root(header));
        Ok(())
    }
}
