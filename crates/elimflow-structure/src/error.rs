//! Why a graph cannot be structured.

use elimflow_dominance::{Edge, NodeId};

/// Why a graph cannot be made reducible or structured. Its nodes are those of the user's graph.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum StructureError {
    /// The entry is beyond the node bound, or the context is empty.
    #[error("the entry is node {entry}, which the graph does not have")]
    #[non_exhaustive]
    NoSuchEntry {
        /// The entry that was given.
        entry: NodeId,
    },
    /// A reachable edge leads beyond the node bound.
    #[error(
        "successor {} of node {} is node {}, which the graph does not have",
        edge.slot(), edge.source(), edge.target()
    )]
    #[non_exhaustive]
    NoSuchSuccessor {
        /// The first such edge.
        edge: Edge,
    },
    /// Dispatch is forbidden, and the copies that a loop needs weigh too much.
    #[error(
        "the loop at node {node} has several entries, dispatch is forbidden, \
         and copying needs more than the budget of {budget}"
    )]
    #[non_exhaustive]
    OverBudget {
        /// An entry of the loop.
        node: NodeId,
        /// The whole budget.
        budget: usize,
    },
    /// Dispatch is forbidden, and no reducible graph has only one of each of two nodes.
    #[error(
        "nodes {first} and {second} are in a loop with several entries, dispatch is forbidden, \
         and neither may be copied"
    )]
    #[non_exhaustive]
    Uncopyable {
        /// A node that may not be copied.
        first: NodeId,
        /// Another, on a cycle with the first.
        second: NodeId,
    },
    /// There are more nodes or edges than 32-bit ids can name.
    #[error("the graph has more nodes or edges than 32-bit ids can name")]
    #[non_exhaustive]
    TooLarge,
}
