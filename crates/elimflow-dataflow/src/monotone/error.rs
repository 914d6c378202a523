//! Why a problem was not solved.

use elimflow_graph::{Direction, Graph, NodeId};

/// Why a monotone problem was not solved.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum SolveError {
    /// The entry lies beyond the graph.
    #[error("the entry is node {node}, but the graph's nodes lie below {node_bound}")]
    #[non_exhaustive]
    NoSuchNode {
        /// The node that is missing.
        node: NodeId,
        /// The graph's node bound.
        node_bound: usize,
    },
    /// The values did not settle within [`Options::with_budget`](super::Options::with_budget).
    #[error(
        "the values near node {node} still change after the budget of {budget} visits; \
         a lattice of infinite height needs widening"
    )]
    #[non_exhaustive]
    OverBudget {
        /// The node that was visited last. If the values grow for ever, it lies in the strongly
        /// connected component where they do.
        node: NodeId,
        /// The number of visits that were allowed.
        budget: u64,
    },
    /// The problem flows one way, and the graph was prepared for the other.
    #[error("the graph was prepared for problems whose direction is {prepared:?}")]
    #[non_exhaustive]
    WrongDirection {
        /// The direction that the graph was prepared for.
        prepared: Direction,
    },
}

pub(super) fn check_entry(graph: &impl Graph, node: NodeId) -> Result<(), SolveError> {
    let node_bound = graph.node_bound();
    (node.index() < node_bound).then_some(()).ok_or(SolveError::NoSuchNode { node, node_bound })
}
