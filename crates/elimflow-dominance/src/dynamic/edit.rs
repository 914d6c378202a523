//! The words in which edits are given and refused.

use core::fmt;

use elimflow_graph::NodeId;

use super::EdgeKey;

/// An edge that an edit is about. It converts from an [`EdgeKey`] and from `(source, target)`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum EdgeName {
    /// Exactly this edge.
    Key(EdgeKey),
    /// The edge from the first node to the second; of parallel edges, the one inserted last.
    Ends(NodeId, NodeId),
}

impl From<EdgeKey> for EdgeName {
    fn from(key: EdgeKey) -> Self {
        Self::Key(key)
    }
}

impl From<(NodeId, NodeId)> for EdgeName {
    fn from((source, target): (NodeId, NodeId)) -> Self {
        Self::Ends(source, target)
    }
}

impl fmt::Display for EdgeName {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Key(key) => write!(f, "with key {key}"),
            Self::Ends(source, target) => write!(f, "{source}→{target}"),
        }
    }
}

/// One step of a [batch](super::DynamicDominators::apply).
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Edit {
    /// Adds a node. Its index is the node bound before this step.
    AddNode,
    /// Inserts an edge from the first node to the second.
    InsertEdge(NodeId, NodeId),
    /// Deletes one edge.
    DeleteEdge(EdgeName),
}

/// Why an edit was refused. The edited object is as it was before.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum EditError {
    /// A node lies beyond the graph.
    #[error("the edit names node {node}, but the graph's nodes lie below {node_bound}")]
    #[non_exhaustive]
    NoSuchNode {
        /// The node that is missing.
        node: NodeId,
        /// The graph's node bound.
        node_bound: usize,
    },
    /// An edge was never in the graph, or has been deleted.
    #[error("the graph has no edge {edge}")]
    #[non_exhaustive]
    NoSuchEdge {
        /// The edge that is missing.
        edge: EdgeName,
    },
}

pub(super) fn check_node(node: NodeId, node_bound: usize) -> Result<(), EditError> {
    if node.index() < node_bound { Ok(()) } else { Err(EditError::NoSuchNode { node, node_bound }) }
}
