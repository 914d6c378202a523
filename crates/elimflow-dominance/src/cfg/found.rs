//! The results that a context keeps, each with the buffers that find it.

use alloc::vec::Vec;

use elimflow_graph::internal::{Lazy, NodeSet, resize_stale};
use elimflow_graph::{ComponentsWorkspace, Edge, IdLists, NodeId};

use super::components::Condensation;
use crate::control::ControlBuilder;
use crate::dj_graph::DjBuilder;
use crate::frontiers::FrontierWorkspace;
use crate::loops::LoopBuilder;
use crate::post::{PostBuilder, PostDominatorTree};
use crate::small::{SmallGraph, SmallOrder};
use crate::solvers::Auto;
use crate::spanning::{NONE, Ranking, Search, Vertex};
use crate::tree::DominatorTree;

#[derive(Default)]
pub(super) struct Found {
    pub(super) incoming: Lazy<Incoming>,
    pub(super) small: Lazy<SmallGraph>,
    pub(super) flow: Lazy<Flow>,
    pub(super) dominators: Lazy<Forward>,
    pub(super) post_dominators: Lazy<(PostBuilder, PostDominatorTree)>,
    pub(super) frontiers: Lazy<FrontierWorkspace>,
    pub(super) dj_graph: Lazy<DjBuilder>,
    pub(super) control: Lazy<ControlBuilder>,
    pub(super) loops: Lazy<LoopBuilder>,
    pub(super) natural_loops: Lazy<LoopBuilder>,
    pub(super) components: Lazy<ComponentsWorkspace>,
    pub(super) condensation: Lazy<Condensation>,
    /// Only buffers, since the caller keeps the tree.
    pub(super) towards: Lazy<(PostBuilder, NodeSet)>,
}

impl Found {
    /// Marks every result as outdated.
    pub(super) fn reset(&mut self) {
        self.incoming.reset();
        self.small.reset();
        self.flow.reset();
        self.dominators.reset();
        self.post_dominators.reset();
        self.frontiers.reset();
        self.dj_graph.reset();
        self.control.reset();
        self.loops.reset();
        self.natural_loops.reset();
        self.components.reset();
        self.condensation.reset();
    }
}

/// The edges into each node.
#[derive(Default)]
pub(super) struct Incoming {
    pub(super) edges: IdLists<NodeId, Edge>,
    /// In the same places.
    pub(super) sources: Vec<NodeId>,
}

/// The one search from the entry, on which the dominators and the loops stand.
#[derive(Default)]
pub(super) struct Flow {
    /// The reachable nodes in reverse postorder. A node's place there is its *rank*.
    pub(super) nodes: Vec<NodeId>,
    /// By node, or [`NONE`].
    pub(super) ranks: Vec<u32>,
    /// What the search of a small graph has found.
    pub(super) small: Option<SmallOrder>,
    /// What that of any other has.
    pub(super) search: Search,
    pub(super) ranking: Ranking,
}

/// Makes `nodes` and `ranks` those of a [`Flow`].
#[inline]
pub(super) fn rank(
    (nodes, ranks): (&mut Vec<NodeId>, &mut Vec<u32>),
    node_bound: usize,
    reverse_postorder: impl ExactSizeIterator<Item = NodeId>,
) {
    let nodes = resize_stale(nodes, reverse_postorder.len(), NodeId::new(0));
    let ranks = resize_stale(ranks, node_bound, NONE);
    if nodes.len() < node_bound {
        ranks.fill(NONE);
    }
    for (rank, (place, node)) in nodes.iter_mut().zip(reverse_postorder).enumerate() {
        (*place, ranks[node.index()]) = (node, rank as u32);
    }
}

/// The dominator tree, and the buffers that find it.
pub(super) struct Forward {
    pub(super) vertices: Vec<Vertex>,
    pub(super) solver: Auto,
    /// By vertex, the size of its subtree.
    pub(super) sizes: Vec<u32>,
    pub(super) tree: DominatorTree,
}

impl Default for Forward {
    fn default() -> Self {
        let (vertices, solver, sizes) = Default::default();
        Self { vertices, solver, sizes, tree: DominatorTree::empty() }
    }
}
