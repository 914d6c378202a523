//! The graph traits for petgraph's directed graphs.
//!
//! Successors come in petgraph's order, the newest edge first, so an edge's slot is its place in
//! `graph.edges(source)`.

use petgraph::graph::{DiGraph, IndexType, NodeIndex};
use petgraph::stable_graph::StableDiGraph;
use petgraph::visit::NodeIndexable;

use crate::{Graph, NodeId, NodeList, Predecessors};

impl<Ix: IndexType> From<NodeIndex<Ix>> for NodeId {
    fn from(node: NodeIndex<Ix>) -> Self {
        Self::new(node.index())
    }
}

impl<Ix: IndexType> From<NodeId> for NodeIndex<Ix> {
    fn from(node: NodeId) -> Self {
        Self::new(node.index())
    }
}

macro_rules! adapt {
    ($graph:ident) => {
        impl<N, E, Ix: IndexType> Graph for $graph<N, E, Ix> {
            fn node_bound(&self) -> usize {
                NodeIndexable::node_bound(self)
            }

            fn successors(&self, node: NodeId) -> impl Iterator<Item = NodeId> {
                self.neighbors(node.into()).map(NodeId::from)
            }
        }

        impl<N, E, Ix: IndexType> NodeList for $graph<N, E, Ix> {
            fn nodes(&self) -> impl Iterator<Item = NodeId> {
                self.node_indices().map(NodeId::from)
            }
        }

        impl<N, E, Ix: IndexType> Predecessors for $graph<N, E, Ix> {
            fn predecessors(&self, node: NodeId) -> impl Iterator<Item = NodeId> {
                self.neighbors_directed(node.into(), petgraph::Incoming).map(NodeId::from)
            }
        }
    };
}

adapt!(DiGraph);
adapt!(StableDiGraph);
