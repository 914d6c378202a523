//! The construction: search, solve, then write the result.

use elimflow_graph::{Graph, NodeId};

use crate::solvers::semi_nca::SemiNca;
use crate::spanning::SpanningTree;
use crate::tree::Layout;
use crate::{DominatorTree, ImmediateDominators};

/// The buffers of [`DominatorTree::new`] and [`ImmediateDominators::new`], kept so that a run
/// allocates nothing once they are warm. A run's cost does not depend on earlier, larger graphs.
#[derive(Clone, Debug)]
pub struct DominatorWorkspace {
    spanning: SpanningTree,
    semi_nca: SemiNca,
    layout: Layout,
    pub(crate) immediate: ImmediateDominators,
    pub(crate) tree: DominatorTree,
}

impl DominatorWorkspace {
    /// Empty buffers.
    pub fn new() -> Self {
        Self {
            spanning: SpanningTree::default(),
            semi_nca: SemiNca::default(),
            layout: Layout::default(),
            immediate: ImmediateDominators::empty(),
            tree: DominatorTree::empty(),
        }
    }

    /// As [`DominatorTree::new`].
    pub fn compute(&mut self, graph: &impl Graph, entry: NodeId) -> &DominatorTree {
        self.spanning.search(graph, entry);
        self.semi_nca.solve(&mut self.spanning);
        self.layout.fill(&mut self.tree, graph.node_bound(), &self.spanning.vertices);
        &self.tree
    }

    /// As [`ImmediateDominators::new`].
    pub fn compute_immediate(&mut self, graph: &impl Graph, entry: NodeId) -> &ImmediateDominators {
        self.spanning.search(graph, entry);
        self.semi_nca.solve(&mut self.spanning);
        self.immediate.fill(graph.node_bound(), &self.spanning.vertices);
        &self.immediate
    }
}

impl Default for DominatorWorkspace {
    fn default() -> Self {
        Self::new()
    }
}
