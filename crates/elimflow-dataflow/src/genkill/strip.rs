//! One strip of a solution: an input row and an output row for each node.
//!
//! A row's *slot* is its node's index for an input; the outputs' slots follow those of the inputs.
//! A strip is stored in one of three ways, so that a solution is not much larger than its sets:
//!
//! - *dense*: a row for each slot;
//! - *shared*: each distinct row once, and the number of its row for each slot;
//! - *thin*: each distinct row once, and a list of the few slots whose row is not empty.

use alloc::vec::Vec;
use core::hash::BuildHasher;

use hashbrown::hash_table::Entry;
use hashbrown::{DefaultHashBuilder, HashTable};

use super::SolveError;
use super::memory::Allowance;
use super::rows::AlignedWords;
use crate::words::{Word, count_ones};

/// A strip is thin if at most one slot in this many has a fact. A listed slot takes 16 bytes, with
/// its place in the solution's index, so a thin strip is never larger than a shared one.
pub(super) const SLOTS_PER_LISTED_SLOT: usize = 4;

/// The rows of one strip.
#[derive(Clone, Debug, Default)]
pub(super) struct Strip {
    lanes: usize,
    rows: AlignedWords,
    /// The row in each slot of a shared strip.
    row_of_slot: Vec<u32>,
    /// The number of facts in each row of a shared strip, which many slots ask for.
    row_lens: Vec<u16>,
    is_thin: bool,
    /// Each slot of a thin strip that has a fact, with its row.
    listed: Vec<(u32, u32)>,
}

impl Strip {
    /// Makes the strip dense, and returns its rows, which hold whatever an earlier use left.
    #[inline]
    pub(super) fn make_dense(&mut self, slot_count: usize, lanes: usize) -> &mut [Word] {
        (self.lanes, self.is_thin) = (lanes, false);
        self.row_of_slot.clear();
        self.listed.clear();
        self.rows.reuse(slot_count * lanes)
    }

    /// Makes each slot stand for one of `rows`.
    pub(super) fn make_shared(
        &mut self,
        rows: &[Word],
        lanes: usize,
        row_of_slot: &[u32],
        allowance: &mut Allowance,
    ) -> Result<(), SolveError> {
        allowance.take::<Word>(rows.len(), 1)?;
        allowance.take::<u16>(rows.len() / lanes, 1)?;
        allowance.take::<u32>(row_of_slot.len(), 1)?;
        self.make_dense(rows.len() / lanes, lanes).copy_from_slice(rows);
        self.row_of_slot.extend(row_of_slot);
        self.row_lens.clear();
        self.row_lens.extend(rows.chunks_exact(lanes).map(|row| count_ones(row) as u16));
        Ok(())
    }

    /// Makes the `listed` slots stand for some of `rows`, and all others empty.
    pub(super) fn make_thin(
        &mut self,
        rows: &[Word],
        lanes: usize,
        listed: impl Iterator<Item = (u32, u32)> + Clone,
        allowance: &mut Allowance,
    ) -> Result<(), SolveError> {
        let count = listed.clone().count();
        allowance.take::<Word>(rows.len(), 1)?;
        allowance.take::<(u32, u32)>(count, 2)?;
        self.make_dense(rows.len() / lanes, lanes).copy_from_slice(rows);
        self.is_thin = true;
        self.listed.reserve_exact(count);
        self.listed.extend(listed);
        Ok(())
    }

    pub(super) fn is_thin(&self) -> bool {
        self.is_thin
    }

    pub(super) fn listed(&self) -> &[(u32, u32)] {
        &self.listed
    }

    /// The row in a slot of a strip that is not thin.
    #[inline]
    pub(super) fn row_in(&self, slot: usize) -> &[Word] {
        debug_assert!(!self.is_thin);
        self.row(self.row_of_slot.get(slot).map_or(slot, |&row| row as usize))
    }

    /// The number of facts in a slot of a strip that is not thin.
    #[inline]
    pub(super) fn len_in(&self, slot: usize) -> usize {
        match self.row_of_slot.get(slot) {
            Some(&row) => self.row_lens[row as usize].into(),
            None => count_ones(self.row(slot)),
        }
    }

    #[inline]
    pub(super) fn row(&self, row: usize) -> &[Word] {
        &self.rows.as_slice()[row * self.lanes..][..self.lanes]
    }
}

#[inline]
pub(super) fn has_facts(row: &[Word]) -> bool {
    row.iter().fold(0, |all, word| all | word) != 0
}

/// Finds the distinct rows of a table.
#[derive(Clone, Debug, Default)]
pub(super) struct Interner {
    known: HashTable<u32>,
    new_indexes: Vec<u32>,
}

impl Interner {
    /// Moves the distinct rows to the front. Returns them, and each former row's index among them.
    pub(super) fn intern<'a>(
        &'a mut self,
        words: &'a mut [Word],
        lanes: usize,
    ) -> (&'a [Word], &'a [u32]) {
        self.known.clear();
        self.new_indexes.clear();
        let hasher = DefaultHashBuilder::default();
        for former in 0..words.len() / lanes {
            let row = |index: u32| &words[index as usize * lanes..][..lanes];
            let (wanted, count) = (&words[former * lanes..][..lanes], self.known.len());
            let is_wanted = |&index: &u32| row(index) == wanted;
            let hash = |&index: &u32| hasher.hash_one(row(index));
            // Neighbours are often equal, which saves the hash.
            let index = match self.new_indexes.last().copied().filter(is_wanted) {
                Some(index) => index,
                None => match self.known.entry(hasher.hash_one(wanted), is_wanted, hash) {
                    Entry::Occupied(known) => *known.get(),
                    Entry::Vacant(free) => {
                        free.insert(count as u32);
                        words.copy_within(former * lanes..(former + 1) * lanes, count * lanes);
                        count as u32
                    }
                },
            };
            self.new_indexes.push(index);
        }
        (&words[..self.known.len() * lanes], &self.new_indexes)
    }
}
