//! Why a transfer function was refused.

use elimflow_graph::NodeId;

use crate::genkill::FactId;

/// Why a transfer function was refused. The solution is as it was before.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum TransferError {
    /// The node lies beyond the graph.
    #[error("the edit names node {node}, but the graph's nodes lie below {node_bound}")]
    #[non_exhaustive]
    NoSuchNode {
        /// The node that is missing.
        node: NodeId,
        /// The graph's node bound.
        node_bound: usize,
    },
    /// A fact lies beyond the problem.
    #[error("the edit names fact {fact}, but the problem has {fact_count} facts")]
    #[non_exhaustive]
    NoSuchFact {
        /// The fact that is missing.
        fact: FactId,
        /// The number of facts.
        fact_count: usize,
    },
}
