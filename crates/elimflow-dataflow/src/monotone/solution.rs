//! Each node's two values.

use alloc::vec::Vec;

use elimflow_graph::{Direction, NodeId, NodeMap};

use crate::Side;

/// The values at the top and the bottom of each node.
#[derive(Clone, Debug)]
pub struct Solution<V> {
    pub(super) direction: Direction,
    pub(super) values: Vec<V>,
    /// Where each node's input and output lie in `values`. In a sparse solution nodes share them.
    pub(super) places: NodeMap<Option<(usize, usize)>>,
    pub(super) visit_count: usize,
}

impl<V> Solution<V> {
    /// The value at the top of `node`. `None` if it is no node of the graph or, in a forward
    /// problem, the entry does not reach it.
    pub fn top(&self, node: NodeId) -> Option<&V> {
        self.at(node, Side::Top)
    }

    /// The value at the bottom of `node`. `None` where [`top`](Self::top) is.
    pub fn bottom(&self, node: NodeId) -> Option<&V> {
        self.at(node, Side::Bottom)
    }

    /// The [`top`](Self::top) or the [`bottom`](Self::bottom) of `node`. O(1).
    pub fn at(&self, node: NodeId, side: Side) -> Option<&V> {
        let (input, output) = (*self.places.get(node)?)?;
        let is_input = (side == Side::Top) == (self.direction == Direction::Forward);
        Some(&self.values[if is_input { input } else { output }])
    }

    /// The value that flows into `node`.
    pub(crate) fn input(&self, node: NodeId) -> Option<&V> {
        Some(&self.values[(*self.places.get(node)?)?.0])
    }

    /// The visits that counted against the [budget](super::Options::with_budget).
    pub fn visit_count(&self) -> usize {
        self.visit_count
    }
}
