//! Why a problem was not solved.

use elimflow_graph::{Direction, Graph, NodeId};
use elimflow_paths::BudgetError;

/// Why a gen/kill problem was not solved.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum SolveError {
    /// The entry, or a node that generates or kills a fact, lies beyond the graph.
    #[error("the problem names node {node}, but the graph's nodes lie below {node_bound}")]
    #[non_exhaustive]
    NoSuchNode {
        /// The node that is missing.
        node: NodeId,
        /// The graph's node bound.
        node_bound: usize,
    },
    /// The fact sets would pass [`Options::with_memory_limit`](super::Options::with_memory_limit).
    #[error("the fact sets need at least {needed} bytes, which passes the limit of {limit}")]
    #[non_exhaustive]
    TooLarge {
        /// The bytes that the solver would have held after its next allocation.
        needed: usize,
        /// The limit, in bytes.
        limit: usize,
    },
    /// An elimination solver would pass [`Options::with_budget`](super::Options::with_budget).
    #[error(transparent)]
    Budget(#[from] BudgetError),
    /// An [`Elimination`](super::Elimination) was given a problem of the other direction.
    #[error("the graph was eliminated for problems whose direction is {prepared:?}")]
    #[non_exhaustive]
    WrongDirection {
        /// The direction that the graph was eliminated for.
        prepared: Direction,
    },
}

pub(crate) fn check_entry(graph: &impl Graph, entry: NodeId) -> Result<(), SolveError> {
    match graph.node_bound() {
        node_bound if entry.index() < node_bound => Ok(()),
        node_bound => Err(SolveError::NoSuchNode { node: entry, node_bound }),
    }
}
