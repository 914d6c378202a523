//! The steps of the last edit, from which the incremental objects learn what changed, and by which
//! a refused edit is taken back. All of this is for the other elimflow crates, and is no part of the
//! public API.

use alloc::vec::Vec;

use super::graph::Record;
use super::{DynamicGraph, EdgeKey, Edit, EditError};
use crate::NodeId;

#[derive(Clone, Default)]
pub(super) struct Journal {
    pub(super) steps: Vec<Step>,
    /// The graph's clock before the edit. An edge with an earlier time was there already.
    start: u64,
}

#[derive(Clone, Copy)]
pub(super) enum Step {
    AddedNode,
    Created(Record),
    Destroyed(Record),
    Moved { before: Record, after: Record },
}

/// An edge that the graph has gained or lost. One that has moved counts as both.
#[derive(Clone, Copy, Debug)]
pub struct Change {
    /// Whether the edge was gained.
    pub is_insertion: bool,
    /// Its key.
    pub key: EdgeKey,
    /// The node that it leaves.
    pub source: NodeId,
    /// The node that it enters.
    pub target: NodeId,
}

impl Change {
    fn of(Record { key, source, target, .. }: Record, is_insertion: bool) -> Self {
        Self { is_insertion, key, source, target }
    }
}

#[doc(hidden)]
impl DynamicGraph {
    /// Makes `edits` in order, as one edit. If one of them fails, it takes back those before.
    pub fn apply(&mut self, edits: &[Edit]) -> Result<(), EditError> {
        self.begin_edit();
        edits.iter().try_for_each(|&edit| self.make(edit)).inspect_err(|_| self.undo())
    }

    /// Takes the last edit back. Keys and slots are as they were, and so are the keys to come.
    pub fn undo(&mut self) {
        while let Some(step) = self.journal.steps.pop() {
            match step {
                Step::AddedNode => {
                    self.outgoing.pop();
                    self.incoming.pop();
                }
                Step::Created(record) => {
                    self.unlink(record);
                    self.records[record.key.index()] = None;
                    if record.key.is_first() {
                        self.records.pop();
                    } else {
                        self.spare_keys.push(record.key);
                    }
                }
                Step::Destroyed(record) => {
                    self.link(record);
                    self.records[record.key.index()] = Some(record);
                    if record.key.next_generation().is_some() {
                        self.spare_keys.pop();
                    }
                }
                Step::Moved { before, after } => {
                    self.unlink(after);
                    self.link(before);
                    self.records[before.key.index()] = Some(before);
                }
            }
        }
        self.clock = self.journal.start;
    }

    /// What the last edit came to: the edges gained, then those lost. An edge that one batch both
    /// inserted and deleted is in neither.
    pub fn changes(&self) -> impl Iterator<Item = Change> {
        let steps = || 0..self.journal.steps.len();
        let gained = steps().filter_map(|step| Some(Change::of(self.gained_at(step)?, true)));
        gained.chain(steps().filter_map(|step| Some(Change::of(self.lost_at(step)?, false))))
    }

    /// Goes through [`changes`](Self::changes), and shows `follow` the graph just after each. Only
    /// the lists of edges go back in time, so `follow` must not look edges up by their keys.
    ///
    /// Insertions come first, whatever the order of a batch. Otherwise a batch that deletes an edge
    /// before it inserts the way round would cut off the rest of the function, and find it again.
    pub fn replay(&mut self, mut follow: impl FnMut(&Self, Change)) {
        let steps = 0..self.journal.steps.len();
        for step in steps.clone() {
            if let Some(record) = self.gained_at(step) {
                self.unlink(record);
            }
            if let Some(record) = self.lost_at(step) {
                self.link(record);
            }
        }
        for step in steps.clone() {
            if let Some(record) = self.gained_at(step) {
                self.link(record);
                follow(self, Change::of(record, true));
            }
        }
        for step in steps {
            if let Some(record) = self.lost_at(step) {
                self.unlink(record);
                follow(self, Change::of(record, false));
            }
        }
    }
}

impl DynamicGraph {
    pub(super) fn begin_edit(&mut self) {
        self.journal.steps.clear();
        self.journal.start = self.clock;
    }

    fn make(&mut self, edit: Edit) -> Result<(), EditError> {
        match edit {
            Edit::AddNode => _ = self.push_node(),
            Edit::InsertEdge(source, target) => {
                self.check_node(source.max(target))?;
                self.push_edge(source, target);
            }
            Edit::DeleteEdge(edge) => self.destroy(self.find(edge)?),
        }
        Ok(())
    }

    /// The edge that this step brought, if no later step took it away.
    fn gained_at(&self, step: usize) -> Option<Record> {
        match self.journal.steps[step] {
            Step::Created(after) | Step::Moved { after, .. } => self.record(after.key),
            Step::AddedNode | Step::Destroyed(_) => None,
        }
    }

    /// The edge that this step took away, if no earlier step brought it.
    fn lost_at(&self, step: usize) -> Option<Record> {
        match self.journal.steps[step] {
            Step::Destroyed(before) | Step::Moved { before, .. } => {
                (before.time < self.journal.start).then_some(before)
            }
            Step::AddedNode | Step::Created(_) => None,
        }
    }
}
