//! A small graph cut from the large one, for the static algorithm to solve.

use alloc::vec::Vec;

use elimflow_graph::internal::SparseMap;
use elimflow_graph::{FnGraph, IdLists, NodeId};

use crate::DominatorWorkspace;

/// Some nodes and edges. The nodes are numbered afresh, so a solve costs only the region's size.
#[derive(Clone, Debug, Default)]
pub(super) struct Region {
    numbers: SparseMap<NodeId, NodeId>,
    edges: Vec<(NodeId, NodeId)>,
    successors: IdLists<NodeId, NodeId>,
}

impl Region {
    /// Makes this the region of `root` alone.
    pub(super) fn start(&mut self, root: NodeId) {
        self.numbers.clear();
        self.edges.clear();
        self.number(root);
    }

    /// The nodes, in the order in which they joined.
    pub(super) fn nodes(&self) -> &[NodeId] {
        self.numbers.keys()
    }

    /// The number of nodes and edges.
    pub(super) fn size(&self) -> usize {
        self.nodes().len() + self.edges.len()
    }

    #[inline]
    pub(super) fn contains(&self, node: NodeId) -> bool {
        self.numbers.get(node).is_some()
    }

    /// Adds an edge, and any of its ends that is new.
    pub(super) fn add_edge(&mut self, source: NodeId, target: NodeId) {
        let edge = (self.number(source), self.number(target));
        self.edges.push(edge);
    }

    /// Each node but the root, with its immediate dominator in the region, parents first.
    pub(super) fn solve<'a>(
        &'a mut self,
        workspace: &'a mut DominatorWorkspace,
    ) -> impl Iterator<Item = (NodeId, NodeId)> + use<'a> {
        let nodes = self.numbers.keys();
        self.successors.regroup(nodes.len(), self.edges.iter().copied());
        let graph = FnGraph::new(nodes.len(), |node| self.successors.get(node).iter().copied());
        let tree = workspace.compute(&graph, NodeId::new(0));
        let named =
            move |&node: &NodeId| Some((nodes[node.index()], nodes[tree.idom(node)?.index()]));
        tree.preorder().iter().filter_map(named)
    }

    /// The number of `node`, which joins the region if it is new.
    pub(super) fn number(&mut self, node: NodeId) -> NodeId {
        let next = NodeId::new(self.nodes().len());
        self.numbers.insert_if_absent(node, next);
        self.numbers.get(node).unwrap_or(next)
    }
}
