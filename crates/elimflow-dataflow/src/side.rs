//! The two ends of a node.

use elimflow_graph::Direction;

/// An end of a node, whichever way facts flow.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Side {
    /// Before the node's first statement: its `in` set.
    Top,
    /// After its last statement: its `out` set.
    Bottom,
}

impl Side {
    /// The side at which facts flow into a node.
    pub(crate) fn inflow(direction: Direction) -> Self {
        match direction {
            Direction::Forward => Self::Top,
            Direction::Backward => Self::Bottom,
        }
    }
}
