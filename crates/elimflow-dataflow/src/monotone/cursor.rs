//! The values at single statements, by replaying a block.
//!
//! A transfer function cannot be undone. So the cursor starts with one value, which it carries along
//! the flow. The first move against the flow replays the block from its start, and from then on it
//! keeps the value at each point that it passes. Either way, no statement is replayed more than
//! twice while the cursor stays in a block.

use core::convert::Infallible;
use core::fmt;
use core::marker::PhantomData;

use elimflow_graph::{Direction, NodeId};

use super::problem::in_flow_order;
use super::values::{Slot, Values};
use super::{Problem, Solution, SolveError};
use crate::Side;
use crate::classic::Location;

/// Gives the value before and after any statement, "before" and "after" in program order.
///
/// Moving to another block copies one value. Walking a block takes linear time whichever way you
/// go; against the flow, it also keeps a copy of the value for each statement.
///
/// ```
/// use std::convert::Infallible;
///
/// use elimflow_dataflow::classic::Location;
/// use elimflow_dataflow::monotone::{self, Options, Problem};
/// use elimflow_graph::{Direction, Flowgraph, NodeId};
///
/// /// The most bytes that may be in use, given what each statement of each block allocates.
/// struct Bytes([&'static [i32]; 3]);
///
/// impl Problem for Bytes {
///     type Value = i32;
///     fn direction(&self) -> Direction { Direction::Forward }
///     fn least(&mut self) -> i32 { i32::MIN }
///     fn boundary(&mut self) -> i32 { 0 }
///     fn join(&mut self, bytes: &mut i32, other: &i32) -> bool {
///         std::mem::replace(bytes, *other.max(bytes)) < *other
///     }
///     fn count_statements(&self, node: NodeId) -> usize { self.0[node.index()].len() }
///     fn try_transfer_statement(&mut self, at: Location, bytes: &mut i32) -> Result<(), Infallible> {
///         *bytes += self.0[at.node().index()][at.index()];
///         Ok(())
///     }
/// }
///
/// let graph = Flowgraph::from_edges(3, [(0, 1), (0, 2), (1, 2)])?;
/// let mut bytes = Bytes([&[8], &[16], &[100, -100]]);
/// let solution = monotone::solve(&graph, graph.entry(), &mut bytes, &Options::new())?;
///
/// let (mut cursor, statement) = (solution.cursor(&mut bytes), Location::new(NodeId::new(2), 0));
/// assert_eq!(cursor.before(statement), Some(&24));
/// assert_eq!(cursor.after(statement), Some(&124));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
pub struct Cursor<'a, P: Problem<E>, E = Infallible> {
    solution: &'a Solution<P::Value>,
    problem: &'a mut P,
    /// The block that `values` belong to.
    node: Option<NodeId>,
    /// The number of its statements that have been replayed.
    passed: usize,
    /// Whether slot `i` holds the value after `i` statements. If not, slot 0 holds the latest one.
    keeps_all: bool,
    values: Values<P::Value>,
    error: PhantomData<fn() -> E>,
}

impl<P: Problem> Cursor<'_, P> {
    /// The value just before a statement. `None` if there is no such statement, or if its block is
    /// not [reached](Solution::is_reached).
    pub fn before(&mut self, statement: Location) -> Option<&P::Value> {
        self.try_before(statement).ok().flatten()
    }

    /// The value just after a statement. `None` where [`before`](Self::before) is.
    pub fn after(&mut self, statement: Location) -> Option<&P::Value> {
        self.try_after(statement).ok().flatten()
    }
}

impl<'a, P: Problem<E>, E> Cursor<'a, P, E> {
    pub(super) fn new(solution: &'a Solution<P::Value>, problem: &'a mut P) -> Self {
        let (values, error) = (Values::new(), PhantomData);
        Self { solution, problem, node: None, passed: 0, keeps_all: false, values, error }
    }

    /// As [`before`](Cursor::before), for a problem whose transfer functions can fail.
    ///
    /// # Errors
    ///
    /// If one fails. Each has succeeded on the same value before, so the problem must have changed.
    pub fn try_before(&mut self, statement: Location) -> Result<Option<&P::Value>, SolveError<E>> {
        self.seek(statement, Side::Top)
    }

    /// As [`after`](Cursor::after), for a problem whose transfer functions can fail.
    ///
    /// # Errors
    ///
    /// As [`try_before`](Self::try_before).
    pub fn try_after(&mut self, statement: Location) -> Result<Option<&P::Value>, SolveError<E>> {
        self.seek(statement, Side::Bottom)
    }

    fn seek(&mut self, at: Location, side: Side) -> Result<Option<&P::Value>, SolveError<E>> {
        let (node, direction) = (at.node(), self.solution.direction);
        let Some(input) = self.solution.input(node) else { return Ok(None) };
        let count = self.problem.count_statements(node);
        if at.index() >= count {
            return Ok(None);
        }
        let above = at.index() + usize::from(side == Side::Bottom);
        let wanted = if direction == Direction::Forward { above } else { count - above };

        // The node is taken out until the move is complete, so a failure leaves no half-done value.
        let is_same_block = self.node.take() == Some(node);
        if !is_same_block || wanted < self.passed && !self.keeps_all {
            (self.passed, self.keeps_all) = (0, is_same_block);
            let start = self.values.start_with(input);
            (self.problem.try_transfer(node, &mut self.values[start]))
                .map_err(|error| SolveError::in_node(node, error))?;
        }
        while self.passed < wanted {
            let mut slot = self.slot(self.passed);
            if self.keeps_all {
                slot = self.values.copy(&mut None, slot);
            }
            let statement = in_flow_order(direction, node, count, self.passed);
            (self.problem.try_transfer_statement(statement, &mut self.values[slot]))
                .map_err(|error| SolveError::in_statement(statement, error))?;
            self.passed += 1;
            debug_assert_eq!(slot, self.slot(self.passed));
        }
        self.node = Some(node);
        Ok(Some(&self.values[self.slot(wanted)]))
    }

    fn slot(&self, passed: usize) -> Slot {
        Slot::new(if self.keeps_all { passed } else { 0 })
    }
}

impl<P: Problem<E>, E> fmt::Debug for Cursor<'_, P, E> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut fields = f.debug_struct("Cursor");
        fields.field("node", &self.node).field("passed", &self.passed).finish_non_exhaustive()
    }
}
