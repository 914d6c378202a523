//! Each node's two values, and what was reached.

use alloc::vec::Vec;

use elimflow_graph::{Direction, Edge, NodeId, NodeMap};

use super::values::{Slots, Values};
use super::{Cursor, Problem};
use crate::Side;

/// The values at the top and the bottom of each node.
///
/// It holds one value for each node's output. Unless values fit in a machine word, a node has a
/// second one, for its input, only if several edges flow into it or its one edge changes the value.
#[derive(Clone, Debug)]
pub struct Solution<V> {
    pub(super) direction: Direction,
    pub(super) values: Values<V>,
    /// In a sparse solution many nodes name the same slots.
    pub(super) slots: NodeMap<Slots>,
    /// The edges whose transfer function let nothing through, ascending.
    pub(super) infeasible: Vec<Edge>,
    pub(super) visit_count: usize,
}

impl<V> Solution<V> {
    pub(super) fn empty() -> Self {
        Self {
            direction: Direction::Forward,
            values: Values::new(),
            slots: NodeMap::new(),
            infeasible: Vec::new(),
            visit_count: 0,
        }
    }

    /// The value at the top of `node`, or `None` if the node is not [reached](Self::is_reached).
    pub fn top(&self, node: NodeId) -> Option<&V> {
        self.at(node, Side::Top)
    }

    /// The value at the bottom of `node`. `None` where [`top`](Self::top) is.
    pub fn bottom(&self, node: NodeId) -> Option<&V> {
        self.at(node, Side::Bottom)
    }

    /// The [`top`](Self::top) or the [`bottom`](Self::bottom) of `node`. O(1).
    pub fn at(&self, node: NodeId, side: Side) -> Option<&V> {
        if side == Side::inflow(self.direction) {
            self.input(node)
        } else {
            Some(&self.values[self.slots.get(node)?.reached_output()?])
        }
    }

    /// The value that flows into `node`.
    pub(super) fn input(&self, node: NodeId) -> Option<&V> {
        Some(&self.values[self.slots.get(node)?.input?])
    }

    /// Whether a value flows into `node`. O(1).
    ///
    /// Forwards, that takes a path from the entry without an
    /// [infeasible](super::Crossing::Infeasible) edge. Backwards, it takes such a path to an exit,
    /// or to the node that [stands for](elimflow_graph::Reversed::endless) a loop without one. So
    /// backwards every node of the graph is reached, unless some edge is infeasible.
    pub fn is_reached(&self, node: NodeId) -> bool {
        self.input(node).is_some()
    }

    /// Whether a value crosses `edge`, which must be an edge of the graph: its ends are reached, and
    /// it is not infeasible. O(log k) for k infeasible edges.
    pub fn is_edge_reached(&self, edge: Edge) -> bool {
        self.is_reached(edge.source())
            && self.is_reached(edge.target())
            && self.infeasible.binary_search(&edge).is_err()
    }

    /// A cursor, for the values before and after single statements. It replays the transfer
    /// functions of `problem`, which should be the one that was solved.
    pub fn cursor<'a, P, E>(&'a self, problem: &'a mut P) -> Cursor<'a, P, E>
    where
        P: Problem<E, Value = V>,
    {
        Cursor::new(self, problem)
    }

    /// The visits that counted against the [budget](super::Options::with_budget).
    pub fn visit_count(&self) -> usize {
        self.visit_count
    }
}
