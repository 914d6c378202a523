//! How an evaluator reads its operands, and how the solver learns what to ask again.

use elimflow_graph::{IdMap, define_id};

use super::wiring::{ArrivalId, Cell, cell_of};
use crate::{Ssa, UseId, ValueId};

/// A question for the evaluator.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Task {
    Evaluate(ValueId),
    Branch(ArrivalId),
}

define_id! {
    /// An entry in a list of watchers.
    struct WatcherId;
}

/// For each cell, the tasks that have read it since it last changed.
#[derive(Clone, Debug, Default)]
pub(super) struct Watchers {
    first: IdMap<Cell, Option<WatcherId>>,
    /// A task, the use through which it read, and the next entry of the list.
    entries: IdMap<WatcherId, (Task, UseId, Option<WatcherId>)>,
    /// The list of entries that are free for reuse.
    spare: Option<WatcherId>,
    /// The latest task to watch through each use, so that asking it again adds no second entry.
    latest: IdMap<UseId, Option<Task>>,
}

impl Watchers {
    pub(super) fn reset(&mut self, cell_count: usize, use_count: usize) {
        self.first.refill(cell_count, None);
        self.entries.clear();
        self.spare = None;
        self.latest.refill(use_count, None);
    }

    #[inline]
    fn add(&mut self, cell: Cell, id: UseId, task: Task) {
        if self.latest[id].replace(task) == Some(task) {
            return;
        }
        let entry = (task, id, self.first[cell]);
        self.first[cell] = Some(match self.spare {
            Some(spare) => {
                self.spare = core::mem::replace(&mut self.entries[spare], entry).2;
                spare
            }
            None => self.entries.push(entry),
        });
    }

    /// Removes and returns one watcher of `cell`.
    #[inline]
    pub(super) fn pop(&mut self, cell: Cell) -> Option<Task> {
        let first = self.first[cell]?;
        let (task, id, next) = self.entries[first];
        self.first[cell] = next;
        self.entries[first].2 = self.spare.replace(first);
        self.latest[id] = None;
        Some(task)
    }
}

/// The results so far, as an [`Evaluator`](crate::Evaluator) sees them.
#[derive(Debug)]
pub struct Operands<'a, V> {
    pub(super) ssa: &'a Ssa,
    pub(super) cells: &'a IdMap<Cell, V>,
    pub(super) least: &'a V,
    pub(super) watchers: &'a mut Watchers,
    pub(super) task: Task,
}

impl<'a, V> Operands<'a, V> {
    /// The result of the value that a use reads. The current question is asked again if it changes.
    ///
    /// An [operand of your own phi](crate::BlockAccesses::phi_uses) gives the least element until
    /// its edge can be taken, so evaluate such a phi as the join of its operands.
    ///
    /// # Panics
    ///
    /// If the use is not from the form.
    #[inline]
    #[track_caller]
    pub fn get(&mut self, id: UseId) -> &'a V {
        let Some(cell) = cell_of(self.ssa, id) else { return self.least };
        self.watchers.add(cell, id, self.task);
        &self.cells[cell]
    }
}
