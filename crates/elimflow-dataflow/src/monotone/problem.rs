//! The trait that a user's analysis implements.

use elimflow_graph::{Direction, Edge, NodeId};

/// A lattice and its transfer functions: Kam and Ullman, "Monotone data flow analysis frameworks"
/// (1977). Values start at [`least`](Self::least) and grow by [`join`](Self::join); for a "must"
/// analysis, the least value is the one that claims everything.
///
/// The operations take `&mut self`, so values can be handles into an arena or a BDD manager.
///
/// # Laws
///
/// - `join` is associative, commutative and idempotent, and `least` is its unit.
/// - The transfer functions are monotone: a larger input never gives a smaller output.
/// - No value can grow for ever through [`widen`](Self::widen).
///
/// A problem that breaks the last one runs out of [budget](super::Options::with_budget).
/// [`solve`](super::solve) has an example.
pub trait Problem {
    /// What is known at one point.
    type Value: Clone;

    /// The way that values flow.
    fn direction(&self) -> Direction;

    /// The value of a point that nothing has reached yet. Transfer functions are applied to it too.
    fn least(&mut self) -> Self::Value;

    /// The value that flows into the entry or, backwards, into each node without successors.
    fn boundary(&mut self) -> Self::Value;

    /// Raises `value` to its least upper bound with `other`, and tells whether it changed.
    fn join(&mut self, value: &mut Self::Value, other: &Self::Value) -> bool;

    /// Takes the place of `join` on the edges that close cycles: raises `value` to any upper bound
    /// of itself and `other`, and tells whether it changed. The default, `join`, suits a lattice of
    /// finite height.
    fn widen(&mut self, value: &mut Self::Value, other: &Self::Value) -> bool {
        self.join(value, other)
    }

    /// Turns the value that flows into `node` into the one that flows out.
    fn transfer(&mut self, node: NodeId, value: &mut Self::Value);

    /// What `value` becomes as it crosses `edge`, or `None` if it stays the same, which is the
    /// default. The edge is the graph's own in both directions.
    fn transfer_edge(&mut self, edge: Edge, value: &Self::Value) -> Option<Self::Value> {
        let _ = (edge, value);
        None
    }
}
