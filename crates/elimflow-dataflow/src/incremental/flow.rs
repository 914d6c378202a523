//! The graph as the facts travel it.

use elimflow_graph::dynamic::{DynamicGraph, IncidentEdges};
use elimflow_graph::{Graph, NodeId};

/// A graph with its edges turned the way that facts flow.
#[derive(Clone, Copy)]
pub(super) struct Flow<'a> {
    pub(super) graph: &'a DynamicGraph,
    pub(super) entry: NodeId,
    pub(super) is_forward: bool,
}

impl<'a> Flow<'a> {
    pub(super) fn node_bound(self) -> usize {
        self.graph.node_bound()
    }

    /// The edges along which facts flow into `node`, each with its other end.
    #[inline]
    pub(super) fn upstream(self, node: NodeId) -> IncidentEdges<'a> {
        if self.is_forward { self.graph.incoming(node) } else { self.graph.outgoing(node) }
    }

    /// The nodes into which the output of `node` flows.
    #[inline]
    pub(super) fn downstream(self, node: NodeId) -> impl Iterator<Item = NodeId> {
        let edges =
            if self.is_forward { self.graph.outgoing(node) } else { self.graph.incoming(node) };
        edges.map(|(_, other)| other)
    }

    /// Whether the boundary flows into `node`.
    #[inline]
    pub(super) fn is_start(self, node: NodeId) -> bool {
        if self.is_forward { node == self.entry } else { self.graph.outgoing(node).len() == 0 }
    }
}
