//! One machine word of facts, at every node.
//!
//! A column is always a union problem: that of an intersection holds the complements.

use elimflow_graph::NodeMap;

use crate::words::Word;

/// What flows into one node, and what the node does to it. All zero for an unreachable node.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(super) struct Cell {
    pub(super) input: Word,
    pub(super) added: Word,
    /// Has no bit of `added`.
    pub(super) removed: Word,
}

impl Cell {
    #[inline]
    pub(super) fn output(self) -> Word {
        self.added | self.input & !self.removed
    }

    /// Those of `bits` that pass from the input to the output.
    #[inline]
    pub(super) fn passing(self, bits: Word) -> Word {
        bits & !(self.added | self.removed)
    }
}

/// The cells lie together because a changed fact travels through many nodes of one column.
#[derive(Clone, Debug)]
pub(super) struct Column {
    pub(super) cells: NodeMap<Cell>,
    pub(super) boundary: Word,
}

impl Column {
    pub(super) fn new(node_bound: usize, boundary: Word) -> Self {
        Self { cells: NodeMap::filled(node_bound, Cell::default()), boundary }
    }
}
