//! The words in which edits are given and refused.

use alloc::collections::BTreeMap;
use core::fmt;

use elimflow_graph::{Graph, NodeId};

use super::{DynamicGraph, EdgeKey};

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
    /// Deletes one edge from the first node to the second.
    DeleteEdge(NodeId, NodeId),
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

/// Finds the first of `edits` that would fail if they were made in order.
pub(super) fn check_batch(graph: &DynamicGraph, edits: &[Edit]) -> Result<(), EditError> {
    let mut node_bound = graph.node_bound();
    // How many more edges there are between two nodes than before the batch.
    let mut gains = BTreeMap::<_, isize>::new();
    for &edit in edits {
        match edit {
            Edit::AddNode => node_bound += 1,
            Edit::InsertEdge(source, target) => {
                check_node(source.max(target), node_bound)?;
                *gains.entry((source, target)).or_default() += 1;
            }
            Edit::DeleteEdge(source, target) => {
                let gain = gains.entry((source, target)).or_default();
                let mut originals = graph.successors(source).filter(|&end| end == target);
                if *gain <= 0 && originals.nth(gain.unsigned_abs()).is_none() {
                    return Err(EditError::NoSuchEdge { edge: EdgeName::Ends(source, target) });
                }
                *gain -= 1;
            }
        }
    }
    Ok(())
}
