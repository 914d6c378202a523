//! The sharpest test of a path solver.
//!
//! Random 2×2 matrices modulo a prime neither commute nor absorb a repeat. With one on each edge, a
//! solver that misses, adds, repeats or reorders a path breaks the graph's linear equations.

use std::hash::{DefaultHasher, Hash, Hasher};

use elimflow_expr::Algebra;
use elimflow_graph::{Edge, Graph, NodeId, NodeMap};
use fastrand::Rng;

use crate::definitions::reachable;

const PRIME: u128 = (1 << 61) - 1;

/// A 2×2 matrix modulo a prime, row by row.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Matrix([u64; 4]);

impl Matrix {
    /// A random matrix.
    pub fn random(rng: &mut Rng) -> Self {
        Self([(); 4].map(|()| rng.u64(..1 << 60)))
    }

    /// A random matrix that depends on `key` alone, such as an [`Edge`].
    pub fn of(key: impl Hash) -> Self {
        let mut hasher = DefaultHasher::new();
        key.hash(&mut hasher);
        Self::random(&mut Rng::with_seed(hasher.finish()))
    }

    fn reduced(entries: [u128; 4]) -> Self {
        Self(entries.map(|entry| (entry % PRIME) as u64))
    }

    fn entries(self) -> [u128; 4] {
        self.0.map(u128::from)
    }
}

/// The algebra of [`Matrix`], with `a* = (1 − a)⁻¹`.
#[derive(Clone, Copy, Debug, Default)]
pub struct Matrices;

impl Algebra for Matrices {
    type Value = Matrix;

    fn zero(&mut self) -> Matrix {
        Matrix([0; 4])
    }

    fn one(&mut self) -> Matrix {
        Matrix([1, 0, 0, 1])
    }

    fn seq(&mut self, first: &Matrix, second: &Matrix) -> Matrix {
        let ([a, b, c, d], [e, f, g, h]) = (first.entries(), second.entries());
        Matrix::reduced([a * e + b * g, a * f + b * h, c * e + d * g, c * f + d * h])
    }

    fn alt(&mut self, left: &Matrix, right: &Matrix) -> Matrix {
        Matrix::reduced(std::array::from_fn(|at| left.entries()[at] + right.entries()[at]))
    }

    fn star(&mut self, body: &Matrix) -> Matrix {
        let [a, b, c, d] = body.entries();
        let (a, d) = (PRIME + 1 - a, PRIME + 1 - d);
        let scale = inverse((a * d + (PRIME - b) * c) % PRIME);
        Matrix::reduced([d, b, c, a].map(|entry| entry * scale))
    }
}

/// By Fermat's little theorem.
fn inverse(number: u128) -> u128 {
    (0..61).rev().fold(1, |power, bit| {
        let square = power * power % PRIME;
        if (PRIME - 2) >> bit & 1 == 1 { square * number % PRIME } else { square }
    })
}

/// The nodes whose `value` is not the sum of their paths from `entry`, where
/// `x(v) = [v is the entry] + Σ x(u)·w(u→v)` fails. Just the unreachable nodes must have no value.
pub fn wrong_nodes(
    graph: &impl Graph,
    entry: NodeId,
    weight: impl Fn(Edge) -> Matrix,
    value: impl Fn(NodeId) -> Option<Matrix>,
) -> Vec<NodeId> {
    let mut sums = NodeMap::filled(graph.node_bound(), None);
    sums[entry] = Some(Matrices.one());
    for edge in reachable(graph, entry).into_iter().flat_map(|node| graph.out_edges(node)) {
        let arriving =
            Matrices.seq(&value(edge.source()).unwrap_or(Matrices.zero()), &weight(edge));
        let sum = sums[edge.target()].get_or_insert(Matrices.zero());
        *sum = Matrices.alt(sum, &arriving);
    }
    sums.iter().filter(|&(node, &sum)| value(node) != sum).map(|(node, _)| node).collect()
}
