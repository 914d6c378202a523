//! Post-dominators in kept buffers.

use elimflow_graph::{Graph, NodeId, NodeList, ReversedWorkspace};

use super::PostDominatorTree;
use crate::solvers::Auto;
use crate::spanning::{BackwardSearch, Extents, SpanningTree};

/// The buffers of [`PostDominatorTree::new`], kept so that a run allocates nothing once they are warm.
///
/// ```
/// use elimflow_dominance::{Flowgraph, NodeId, PostDominatorWorkspace};
///
/// let mut workspace = PostDominatorWorkspace::new();
/// for length in 2..10 {
///     let chain = Flowgraph::from_edges(length, (1..length).map(|node| (node - 1, node)))?;
///     assert_eq!(workspace.compute(&chain).ipdom(NodeId::new(0)), Some(NodeId::new(1)));
/// }
/// # Ok::<(), elimflow_dominance::graph::BuildError>(())
/// ```
#[derive(Clone, Debug)]
pub struct PostDominatorWorkspace {
    backward: BackwardSearch,
    /// For endless loops and chosen exits, which `backward` does not handle.
    reversal: ReversedWorkspace,
    spanning: SpanningTree,
    solver: Auto,
    extents: Extents,
    result: PostDominatorTree,
}

impl PostDominatorWorkspace {
    /// Empty buffers.
    pub fn new() -> Self {
        Self {
            backward: BackwardSearch::default(),
            reversal: ReversedWorkspace::new(),
            spanning: SpanningTree::default(),
            solver: Auto::default(),
            extents: Extents::default(),
            result: PostDominatorTree::empty(),
        }
    }

    /// As [`PostDominatorTree::new`].
    pub fn compute(&mut self, graph: &impl NodeList) -> &PostDominatorTree {
        if let Some(exit_count) = self.backward.run(graph, &mut self.spanning) {
            self.result.list_exits(&self.spanning, exit_count);
        } else {
            let reversed = self.reversal.compute(graph);
            self.result.copy_roots(reversed);
            self.spanning.search(reversed, reversed.virtual_exit());
        }
        self.solve(graph)
    }

    /// As [`PostDominatorTree::with_exits`].
    ///
    /// # Panics
    ///
    /// If an exit lies beyond the graph.
    pub fn compute_with_exits(
        &mut self,
        graph: &impl NodeList,
        exits: impl IntoIterator<Item = NodeId>,
    ) -> &PostDominatorTree {
        let reversed = self.reversal.compute_with_exits(graph, exits);
        self.result.copy_roots(reversed);
        self.spanning.search(reversed, reversed.virtual_exit());
        self.solve(graph)
    }

    fn solve(&mut self, graph: &impl Graph) -> &PostDominatorTree {
        self.solver.solve(&mut self.spanning);
        self.result.tree.fill(graph.node_bound() + 1, &self.spanning.vertices, &mut self.extents);
        &self.result
    }
}

impl Default for PostDominatorWorkspace {
    fn default() -> Self {
        Self::new()
    }
}
