//! Counting paths. A path from the entry of a reducible graph repeats a node just if it takes a
//! back edge (Hecht and Ullman 1973, lemma 12), so its acyclic paths are those without one.

use core::fmt;

use elimflow_expr::Algebra;
use elimflow_graph::{DepthFirst, Edge, Graph, NodeId, NodeMap};

use super::back_edges::back_edges;
use crate::{BudgetError, Options};

/// A number of paths. Smaller counts are ordered first.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Count {
    /// Just so many.
    Exact(u128),
    /// More than `u128::MAX`, perhaps infinitely many.
    TooMany,
}

impl fmt::Display for Count {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Exact(count) => count.fmt(f),
            Self::TooMany => f.pad("at least 2^128"),
        }
    }
}

/// The algebra of [`Count`]. An edge weighs 1, or 0 to leave it out. [`acyclic_path_counts`] is its
/// usual use.
#[derive(Clone, Copy, Debug, Default)]
pub struct PathCounts;

impl Algebra for PathCounts {
    type Value = Count;

    fn zero(&mut self) -> Count {
        Count::Exact(0)
    }

    fn one(&mut self) -> Count {
        Count::Exact(1)
    }

    fn seq(&mut self, first: &Count, second: &Count) -> Count {
        if *first.min(second) == self.zero() {
            return self.zero();
        }
        checked(*first, *second, u128::checked_mul)
    }

    fn alt(&mut self, left: &Count, right: &Count) -> Count {
        checked(*left, *right, u128::checked_add)
    }

    fn star(&mut self, body: &Count) -> Count {
        if *body == self.zero() { self.one() } else { Count::TooMany }
    }
}

fn checked(left: Count, right: Count, operation: fn(u128, u128) -> Option<u128>) -> Count {
    let (Count::Exact(left), Count::Exact(right)) = (left, right) else { return Count::TooMany };
    operation(left, right).map_or(Count::TooMany, Count::Exact)
}

/// Counts the paths from `entry` to each node that visit no node twice. Parallel edges make
/// distinct paths, and an unreachable node has none. It costs one [`solve`](crate::solve).
///
/// ```
/// use elimflow_graph::{Flowgraph, NodeId};
/// use elimflow_paths::algebras::{Count, acyclic_path_counts};
///
/// let graph = Flowgraph::from_edges(4, [(0, 1), (0, 2), (1, 3), (2, 3), (3, 0)])?;
/// let counts = acyclic_path_counts(&graph, graph.entry(), &Default::default())?;
/// assert_eq!(counts[NodeId::new(3)], Count::Exact(2));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
///
/// # Errors
///
/// If the graph is irreducible: in general graphs the question is #P-complete.
pub fn acyclic_path_counts(
    graph: &impl Graph,
    entry: NodeId,
    options: &Options,
) -> Result<NodeMap<Count>, CountError> {
    let is_back = back_edges(graph, entry, &DepthFirst::new(graph, entry))
        .map_err(|edge| CountError::Irreducible { edge })?;
    let weight = |_: &mut _, edge| Count::Exact(u128::from(!is_back(edge)));
    let counts = crate::solve(graph, entry, &mut PathCounts, weight, options)?;
    let nodes = (0..graph.node_bound()).map(NodeId::new);
    Ok(nodes.map(|node| counts.get(node).copied().unwrap_or(Count::Exact(0))).collect())
}

/// Why acyclic paths were not counted.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum CountError {
    /// The graph is irreducible.
    #[error("acyclic paths cannot be counted: the cycle that edge {edge} closes has two ways in")]
    #[non_exhaustive]
    Irreducible {
        /// A retreating edge whose target does not dominate its source.
        edge: Edge,
    },
    /// Solving would pass the budget.
    #[error(transparent)]
    Budget(#[from] BudgetError),
}
