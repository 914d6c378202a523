//! Mending the dominator tree after the graph has gained or lost an edge.
//!
//! Invariant: before each repair, the tree is that of the graph as it was before the edit. An edit
//! that takes many repairs counts the nodes and edges that they visit, and rebuilds the tree once
//! that is cheaper, so none costs more than O(m log n).

mod deletion;
mod insertion;
mod region;

use alloc::collections::BinaryHeap;
use alloc::vec::Vec;

use elimflow_graph::{Graph, NodeId, NodeList};

use self::region::Region;
use super::DynamicGraph;
use super::linked_tree::LinkedTree;
use super::marks::Marks;
use crate::DominatorWorkspace;

/// What repairs keep from one edit to the next.
#[derive(Clone, Debug, Default)]
pub(super) struct Buffers {
    /// The nodes and edges visited for this edit.
    pub(super) work: usize,
    workspace: DominatorWorkspace,
    region: Region,
    /// Each visited node, with the top of the subtree in which it was found.
    visited: Marks<NodeId>,
    /// The nodes that move, or may.
    movers: Vec<NodeId>,
    deepest_first: BinaryHeap<(u32, NodeId)>,
    stack: Vec<NodeId>,
    /// The targets of the edges that leave a region which has become reachable or unreachable.
    exits: Vec<NodeId>,
}

/// The edited graph, and the tree that has yet to follow it.
pub(super) struct Repair<'a> {
    pub(super) graph: &'a DynamicGraph,
    pub(super) tree: &'a mut LinkedTree,
    pub(super) buffers: &'a mut Buffers,
}

impl Repair<'_> {
    /// Whether this edit has cost about as much as a rebuild would.
    pub(super) fn is_over_budget(&self) -> bool {
        self.buffers.work > 2 * (self.graph.node_bound() + self.graph.edge_count())
    }

    /// Makes the tree that of the graph, whatever it was.
    pub(super) fn rebuild(&mut self) {
        let fresh = self.buffers.workspace.compute(self.graph, self.tree.root());
        for node in self.graph.nodes().filter(|&node| !fresh.is_reachable(node)) {
            self.tree.detach(node);
        }
        for &node in fresh.preorder() {
            if let Some(idom) = fresh.idom(node) {
                self.tree.attach(node, idom);
            }
        }
    }
}
