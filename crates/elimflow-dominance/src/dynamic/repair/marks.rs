//! Which [wide joins](super::joins) have a mark on their predecessors.

use elimflow_graph::NodeId;

/// The joins whose predecessors are marked, by the index of their mark.
#[derive(Clone, Debug, Default)]
pub(super) struct WideJoins {
    watched: [Option<NodeId>; u32::BITS as usize],
    /// The mark that is given out next. They take turns, so the oldest join loses its mark.
    next: usize,
}

impl WideJoins {
    pub(super) fn forget(&mut self) {
        self.watched.fill(None);
    }

    pub(super) fn mark_of(&self, join: NodeId) -> Option<u32> {
        self.watched.iter().position(|&watched| watched == Some(join)).map(|index| 1 << index)
    }

    /// Gives `join` the next mark. Returns that, and the join that had it.
    pub(super) fn give_mark(&mut self, join: NodeId) -> (u32, Option<NodeId>) {
        let index = self.next;
        self.next = (index + 1) % self.watched.len();
        (1 << index, self.watched[index].replace(join))
    }
}
