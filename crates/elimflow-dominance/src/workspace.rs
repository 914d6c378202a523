//! The construction: search, solve, then write the result.

use elimflow_graph::{Graph, NodeId};

use crate::solvers::Auto;
use crate::spanning::SpanningTree;
use crate::tree::Layout;
use crate::{DominatorTree, ImmediateDominators};

/// The buffers of [`DominatorTree::new`] and [`ImmediateDominators::new`], kept so that a run
/// allocates nothing once they are warm. A run's cost does not depend on earlier, larger graphs.
///
/// For post-dominators without allocation, run it on a reverse graph. The virtual exit is then the
/// tree's entry.
///
/// ```
/// use elimflow_dominance::graph::ReversedWorkspace;
/// use elimflow_dominance::{DominatorWorkspace, Flowgraph, NodeId};
///
/// let (mut dominators, mut reversal) = (DominatorWorkspace::new(), ReversedWorkspace::new());
/// let [first, second] = [0, 1].map(NodeId::new);
/// for length in 2..10 {
///     let chain = Flowgraph::from_edges(length, (1..length).map(|node| (node - 1, node)))?;
///     assert_eq!(dominators.compute(&chain, first).idom(second), Some(first));
///
///     let reversed = reversal.compute(&chain);
///     assert_eq!(dominators.compute(reversed, reversed.virtual_exit()).idom(first), Some(second));
/// }
/// # Ok::<(), elimflow_dominance::graph::BuildError>(())
/// ```
#[derive(Clone, Debug)]
pub struct DominatorWorkspace {
    spanning: SpanningTree,
    solver: Auto,
    layout: Layout,
    immediate: ImmediateDominators,
    tree: DominatorTree,
}

impl DominatorWorkspace {
    /// Empty buffers.
    pub fn new() -> Self {
        Self {
            spanning: SpanningTree::default(),
            solver: Auto::default(),
            layout: Layout::default(),
            immediate: ImmediateDominators::empty(),
            tree: DominatorTree::empty(),
        }
    }

    /// As [`DominatorTree::new`].
    pub fn compute(&mut self, graph: &impl Graph, entry: NodeId) -> &DominatorTree {
        self.spanning.search(graph, entry);
        self.solver.solve(&mut self.spanning);
        self.layout.fill(&mut self.tree, graph.node_bound(), &self.spanning.vertices);
        &self.tree
    }

    /// As [`ImmediateDominators::new`].
    pub fn compute_immediate(&mut self, graph: &impl Graph, entry: NodeId) -> &ImmediateDominators {
        self.spanning.search(graph, entry);
        self.solver.solve(&mut self.spanning);
        self.immediate.fill(graph.node_bound(), &self.spanning.vertices);
        &self.immediate
    }
}

impl Default for DominatorWorkspace {
    fn default() -> Self {
        Self::new()
    }
}
