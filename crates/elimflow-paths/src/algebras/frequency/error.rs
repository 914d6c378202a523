//! The error of block frequencies.

use elimflow_graph::{Edge, NodeId};

use crate::BudgetError;

/// Why there are no frequencies.
#[derive(Clone, Debug, PartialEq, thiserror::Error)]
#[non_exhaustive]
pub enum FrequencyError {
    /// A probability is below 0, above 1 or NaN.
    #[error("the probability of edge {edge} is {probability}, which is not between 0 and 1")]
    #[non_exhaustive]
    NotAProbability {
        /// The edge.
        edge: Edge,
        /// The number that it was given.
        probability: f64,
    },
    /// The probabilities of a node's edges do not sum to 1.
    #[error("the probabilities of the edges that leave node {node} sum to {sum}, not to 1")]
    #[non_exhaustive]
    BadSum {
        /// The node.
        node: NodeId,
        /// Their sum.
        sum: f64,
    },
    /// The loops are left so rarely that they need the elimination that never subtracts, and are so
    /// tangled that it passed the budget.
    #[error("accurate frequencies for the loop at node {node} pass the budget of {budget} steps")]
    #[non_exhaustive]
    OverBudget {
        /// A node of the loop.
        node: NodeId,
        /// The steps that were allowed.
        budget: u64,
    },
    /// Solving would pass the budget.
    #[error(transparent)]
    Budget(#[from] BudgetError),
}
