//! The choice of how to store each strip of a wide problem, within the memory limit.

use alloc::vec::Vec;

use elimflow_graph::NodeMap;

use super::SolveError;
use super::memory::Allowance;
use super::strip::{Interner, SLOTS_PER_LISTED_SLOT, Strip, has_facts};
use crate::words::Word;

/// A strip that awaits its rows, and what it takes to store them.
pub(super) struct Store<'a> {
    pub(super) strip: &'a mut Strip,
    pub(super) lanes: usize,
    /// Which nodes have sets. The rows of the others hold anything.
    pub(super) covered: &'a NodeMap<bool>,
    pub(super) may_be_dense: bool,
    pub(super) may_be_thin: bool,
    pub(super) allowance: &'a mut Allowance,
}

impl Store<'_> {
    /// Stores a row for each slot.
    pub(super) fn all_rows(
        self,
        words: &mut [Word],
        interner: &mut Interner,
    ) -> Result<(), SolveError> {
        let Self { lanes, covered, .. } = self;
        let rows = covered_slots(covered, words.chunks_exact(lanes));
        let is_full = rows.filter(|&(_, row)| has_facts(row)).nth(most_listed(covered)).is_some();
        if is_full && self.may_be_dense && self.allowance.take::<Word>(words.len(), 1).is_ok() {
            self.strip.make_dense(2 * covered.len(), lanes).copy_from_slice(words);
            return Ok(());
        }
        // The rows of nodes without sets must not add distinct rows.
        for (row, _) in words.chunks_exact_mut(lanes).zip(slots(covered)).filter(|slot| !slot.1) {
            row.fill(0);
        }
        let (rows, row_of_slot) = interner.intern(words, lanes);
        self.shared_rows(rows, row_of_slot)
    }

    /// Stores some rows, and the number of the row in each slot.
    pub(super) fn shared_rows(self, rows: &[Word], row_of_slot: &[u32]) -> Result<(), SolveError> {
        let lanes = self.lanes;
        let occupied = covered_slots(self.covered, row_of_slot.iter().copied())
            .filter(|&(_, row)| has_facts(&rows[row as usize * lanes..][..lanes]));
        if self.may_be_thin && occupied.clone().nth(most_listed(self.covered)).is_none() {
            self.strip.make_thin(rows, lanes, occupied, self.allowance)
        } else {
            self.strip.make_shared(rows, lanes, row_of_slot, self.allowance)
        }
    }

    /// Stores the rows of the few slots that have a fact.
    pub(super) fn listed_rows(
        self,
        listed: &mut ListedRows,
        interner: &mut Interner,
    ) -> Result<(), SolveError> {
        debug_assert!(self.may_be_thin && listed.slots.len() <= most_listed(self.covered));
        let (rows, indexes) = interner.intern(&mut listed.words, self.lanes);
        let slots = listed.slots.iter().copied().zip(indexes.iter().copied());
        self.strip.make_thin(rows, self.lanes, slots, self.allowance)
    }
}

/// Some slots, and their rows one after another.
#[derive(Clone, Debug, Default)]
pub(super) struct ListedRows {
    pub(super) slots: Vec<u32>,
    pub(super) words: Vec<Word>,
}

fn most_listed(covered: &NodeMap<bool>) -> usize {
    2 * covered.len() / SLOTS_PER_LISTED_SLOT
}

/// Whether each slot belongs to a node with sets.
fn slots(covered: &NodeMap<bool>) -> impl Iterator<Item = bool> + Clone {
    covered.as_slice().iter().chain(covered.as_slice()).copied()
}

/// Those of `items`, one for each slot, that belong to nodes with sets, each with its slot.
fn covered_slots<T>(
    covered: &NodeMap<bool>,
    items: impl Iterator<Item = T> + Clone,
) -> impl Iterator<Item = (u32, T)> + Clone {
    (0..).zip(items).zip(slots(covered)).filter_map(|(item, is_covered)| is_covered.then_some(item))
}
