//! What a [search](super::search) has found, and what it has yet to scan.

use alloc::collections::BinaryHeap;
use alloc::vec::Vec;

use elimflow_graph::NodeId;
use elimflow_graph::internal::NodeSet;

/// The buffers of a search. Nodes come with their levels.
#[derive(Clone, Debug, Default)]
pub(super) struct Search {
    /// The result.
    pub(super) found: Vec<(u32, NodeId)>,
    /// The nodes that have been found or turned down.
    pub(super) judged: NodeSet,
    /// The found nodes whose subtrees have yet to be scanned.
    pub(super) deepest_first: BinaryHeap<(u32, NodeId)>,
    pub(super) scanned: NodeSet,
    /// The targets of the edges that leave the subtree which is being scanned.
    pub(super) exits: NodeSet,
    pub(super) candidates: Vec<(u32, NodeId)>,
    /// The edges into candidates, each as the position of its source, and its target.
    pub(super) edges: Vec<(u32, (u32, NodeId))>,
}

impl Search {
    pub(super) fn clear(&mut self) {
        self.found.clear();
        self.judged.clear();
        self.deepest_first.clear();
        self.scanned.clear();
    }

    pub(super) fn add(&mut self, level: u32, node: NodeId) {
        self.judged.insert(node);
        self.found.push((level, node));
        self.deepest_first.push((level, node));
    }
}
