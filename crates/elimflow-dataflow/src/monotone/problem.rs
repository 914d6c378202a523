//! The trait that a user's analysis implements.

use core::convert::Infallible;

use elimflow_graph::{Direction, Edge, NodeId};

use crate::classic::Location;

/// A lattice and its transfer functions: Kam and Ullman, "Monotone data flow analysis frameworks"
/// (1977). Values start at [`least`](Self::least) and grow by [`join`](Self::join); for a "must"
/// analysis, the least value is the one that claims everything.
///
/// The operations take `&mut self`, so values can be handles into an arena or a BDD manager.
/// [`solve`](super::solve) has an example.
///
/// # Transfer functions
///
/// Each is the identity unless you write it. Write at most one from each row.
///
/// | For | Plain | With an error `E` |
/// | --- | --- | --- |
/// | a node | [`transfer`](Self::transfer) | [`try_transfer`](Self::try_transfer) |
/// | a statement | | [`try_transfer_statement`](Self::try_transfer_statement) |
/// | an edge | [`transfer_edge`](Self::transfer_edge) | [`try_transfer_edge`](Self::try_transfer_edge) |
///
/// A value that flows into a node passes the node's own function, and then that of each statement.
///
/// To return errors, implement `Problem<YourError>` and call [`try_solve`](super::try_solve). The
/// first error ends the solve, even if it came from a widened value that narrowing would have
/// improved. So make checks that need precise values afterwards, with a [`Cursor`](super::Cursor).
///
/// # Laws
///
/// - `join` is associative, commutative and idempotent, and `least` is its unit.
/// - The transfer functions are monotone: a larger input never gives a smaller output, and never
///   makes a feasible edge infeasible.
/// - No value can grow for ever through [`widen`](Self::widen).
///
/// A problem that breaks the last one runs out of [budget](super::Options::with_budget).
pub trait Problem<E = Infallible> {
    /// What is known at one point. The solver copies by `clone_from` where it can, so a large value
    /// gains from an implementation that reuses its memory, which `#[derive(Clone)]` does not.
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

    /// As [`widen`](Self::widen), which is the default, for the value that flows into the loop head
    /// `node`. `round` counts the earlier visits in which widening changed that value, so you can
    /// join for the first few rounds, or try one threshold after another.
    ///
    /// The count starts again from 0 if narrowing solves the loop afresh. On a sparse graph `node`
    /// may be the first of several nodes that share a value.
    fn widen_at(
        &mut self,
        node: NodeId,
        round: usize,
        value: &mut Self::Value,
        other: &Self::Value,
    ) -> bool {
        let _ = (node, round);
        self.widen(value, other)
    }

    /// Lowers `value`, which flows into the loop head `node`, to anything between itself and
    /// `other`, and tells whether it changed. `other` is the join of all that the edges now bring,
    /// and the default takes it as it is.
    ///
    /// It is called only with [`Options::with_narrowing`](super::Options::with_narrowing).
    fn narrow_at(&mut self, node: NodeId, value: &mut Self::Value, other: &Self::Value) -> bool {
        let _ = node;
        let is_lower = self.join(&mut other.clone(), value);
        if is_lower {
            value.clone_from(other);
        }
        is_lower
    }

    /// Turns the value that flows into `node` into the one that flows out.
    fn transfer(&mut self, node: NodeId, value: &mut Self::Value) {
        let _ = (node, value);
    }

    /// As [`transfer`](Self::transfer), which is the default.
    ///
    /// # Errors
    ///
    /// Your own, which the solver returns as [`SolveError::Transfer`](super::SolveError::Transfer).
    fn try_transfer(&mut self, node: NodeId, value: &mut Self::Value) -> Result<(), E> {
        self.transfer(node, value);
        Ok(())
    }

    /// The number of statements in `node`. Write it together with
    /// [`try_transfer_statement`](Self::try_transfer_statement); the default is 0.
    fn count_statements(&self, node: NodeId) -> usize {
        let _ = node;
        0
    }

    /// Turns the value that flows into a statement into the one that flows out. Backwards, a node's
    /// statements come last to first. [`Cursor`](super::Cursor) has an example.
    ///
    /// # Errors
    ///
    /// As [`try_transfer`](Self::try_transfer).
    fn try_transfer_statement(
        &mut self,
        statement: Location,
        value: &mut Self::Value,
    ) -> Result<(), E> {
        let _ = (statement, value);
        Ok(())
    }

    /// What `value` becomes as it crosses `edge`, or `None` if it stays the same, which is the
    /// default. The edge is the graph's own in both directions.
    fn transfer_edge(&mut self, edge: Edge, value: &Self::Value) -> Option<Self::Value> {
        let _ = (edge, value);
        None
    }

    /// As [`transfer_edge`](Self::transfer_edge), which is the default, but it can also find the
    /// edge [infeasible](Crossing::Infeasible).
    ///
    /// # Errors
    ///
    /// Your own, which the solver returns as
    /// [`SolveError::EdgeTransfer`](super::SolveError::EdgeTransfer).
    fn try_transfer_edge(
        &mut self,
        edge: Edge,
        value: &Self::Value,
    ) -> Result<Crossing<Self::Value>, E> {
        Ok(self.transfer_edge(edge, value).map_or(Crossing::Unchanged, Crossing::Changed))
    }
}

/// What happens to a value on an edge, for [`Problem::try_transfer_edge`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Crossing<V> {
    /// It arrives as it is, and need not be copied.
    Unchanged,
    /// This arrives in its place.
    Changed(V),
    /// Nothing arrives, because control cannot take the edge. A node that only infeasible edges
    /// flow into is not [reached](super::Solution::is_reached), and its functions are not called.
    Infeasible,
}

/// The statement that a value meets after `passed` of the `count` statements of `node`.
pub(super) fn in_flow_order(
    direction: Direction,
    node: NodeId,
    count: usize,
    passed: usize,
) -> Location {
    Location::new(node, if direction == Direction::Forward { passed } else { count - 1 - passed })
}
