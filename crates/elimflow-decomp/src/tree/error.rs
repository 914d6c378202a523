//! Why a graph, or an order of it, has no decomposition tree.

use elimflow_graph::{Edge, NodeId, NodeMap};

use crate::Decomposition;

/// The graph has a cycle with several entries.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("the graph is irreducible: the edge {edge} closes a cycle that has another entry than node {}", edge.target())]
pub struct IrreducibleError {
    edge: Edge,
}

impl IrreducibleError {
    /// The witness: a retreating edge of the depth-first search whose target does not dominate its
    /// source.
    pub fn edge(&self) -> Edge {
        self.edge
    }
}

/// Why [`DecompositionTree::with_order`](crate::DecompositionTree::with_order) has no result.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum OrderError {
    /// No order is topological.
    #[error(transparent)]
    Irreducible(#[from] IrreducibleError),
    /// A reachable node is not in the order.
    #[error("the order lacks node {node}")]
    #[non_exhaustive]
    Missing {
        /// One such node.
        node: NodeId,
    },
    /// A reachable node is in the order twice.
    #[error("the order has node {node} twice")]
    #[non_exhaustive]
    Repeated {
        /// The first such node.
        node: NodeId,
    },
    /// A forward edge leads to an earlier node.
    #[error("the order is not topological: the forward edge {edge} leads to an earlier node")]
    #[non_exhaustive]
    NotTopological {
        /// One such edge.
        edge: Edge,
    },
}

pub(super) fn check_reducible(decomposition: &Decomposition) -> Result<(), IrreducibleError> {
    decomposition.witnesses.first().map_or(Ok(()), |&edge| Err(IrreducibleError { edge }))
}

pub(super) fn check_order(
    decomposition: &Decomposition,
    order: &[NodeId],
) -> Result<(), OrderError> {
    let mut places = NodeMap::filled(decomposition.node_bound(), None);
    for (place, &node) in order.iter().enumerate() {
        if decomposition.level(node).is_some() && places[node].replace(place).is_some() {
            return Err(OrderError::Repeated { node });
        }
    }
    let nodes = decomposition.groups().flatten().copied();
    if let Some(node) = nodes.clone().find(|&node| places[node].is_none()) {
        return Err(OrderError::Missing { node });
    }
    let mut edges =
        nodes.flat_map(|node| decomposition.forward_edges(node)).map(|forward| forward.edge);
    let against = edges.find(|edge| places[edge.target()] < places[edge.source()]);
    against.map_or(Ok(()), |edge| Err(OrderError::NotTopological { edge }))
}
