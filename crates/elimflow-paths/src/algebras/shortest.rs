//! Shortest paths as the (min, +) algebra: Tarjan, "A unified approach to path problems" (1981).

use elimflow_expr::Algebra;

/// The length of a shortest path. Shorter distances are ordered first.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Distance {
    /// No path is the shortest, since some pass a cycle of negative length.
    Unbounded,
    /// The length. It is wide enough for any path of `i64` edges.
    Finite(i128),
    /// There is no path.
    Unreachable,
}

impl From<i64> for Distance {
    fn from(length: i64) -> Self {
        Self::Finite(length.into())
    }
}

/// The algebra of [`Distance`]. Lengths may be negative, and the cost stays that of the solver.
///
/// ```
/// use elimflow_graph::{Flowgraph, NodeId};
/// use elimflow_paths::algebras::{Distance, ShortestPaths};
/// use elimflow_paths::{Options, solve};
///
/// let graph = Flowgraph::from_edges(3, [(0, 1), (0, 2), (1, 2), (2, 1)])?;
/// let length = |edge| [7, 1, 5, -2][graph.edge_id(edge).unwrap().index()];
/// let weight = |_: &mut _, edge| Distance::from(length(edge));
/// let distances = solve(&graph, graph.entry(), &mut ShortestPaths, weight, &Options::default())?;
/// assert_eq!(distances.get(NodeId::new(1)), Some(&Distance::Finite(-1)));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
///
/// # Panics
///
/// If a sum overflows, which takes an edge whose length lies far outside `i64`.
#[derive(Clone, Copy, Debug, Default)]
pub struct ShortestPaths;

impl Algebra for ShortestPaths {
    type Value = Distance;

    fn zero(&mut self) -> Distance {
        Distance::Unreachable
    }

    fn one(&mut self) -> Distance {
        Distance::Finite(0)
    }

    fn seq(&mut self, first: &Distance, second: &Distance) -> Distance {
        match (*first, *second) {
            (Distance::Unreachable, _) | (_, Distance::Unreachable) => Distance::Unreachable,
            (Distance::Unbounded, _) | (_, Distance::Unbounded) => Distance::Unbounded,
            (Distance::Finite(first), Distance::Finite(second)) => {
                Distance::Finite(first.strict_add(second))
            }
        }
    }

    fn alt(&mut self, left: &Distance, right: &Distance) -> Distance {
        *left.min(right)
    }

    fn star(&mut self, body: &Distance) -> Distance {
        if *body < self.one() { Distance::Unbounded } else { self.one() }
    }
}
