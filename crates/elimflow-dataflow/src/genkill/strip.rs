//! One strip of a solution: an input row and an output row for each node.
//!
//! A strip is solved dense. In a large solution it then keeps each distinct row once: few nodes
//! touch a given strip, so most rows repeat.

use alloc::vec::Vec;
use core::hash::BuildHasher;

use hashbrown::hash_table::Entry;
use hashbrown::{DefaultHashBuilder, HashTable};

use super::SolveError;
use super::memory::Allowance;
use super::rows::AlignedWords;
use crate::words::Word;

/// Rows by slot. A node's input has the node's index as its slot, and the outputs follow the inputs.
#[derive(Clone, Debug, Default)]
pub(super) struct Strip {
    lanes: usize,
    rows: AlignedWords,
    /// The row in each slot. Empty if each slot has a row of its own.
    shared: Vec<u32>,
}

impl Strip {
    /// Makes room for a row in each slot, and returns the rows, which hold anything.
    pub(super) fn dense(&mut self, slot_count: usize, lanes: usize) -> &mut [Word] {
        self.lanes = lanes;
        self.shared.clear();
        self.rows.reuse(slot_count * lanes)
    }

    /// Makes each slot stand for one of `rows`.
    pub(super) fn share(
        &mut self,
        rows: &[Word],
        lanes: usize,
        row_of_slot: impl IntoIterator<Item = u32>,
        allowance: &mut Allowance,
    ) -> Result<(), SolveError> {
        allowance.take::<Word>(rows.len(), 1)?;
        self.dense(rows.len() / lanes, lanes).copy_from_slice(rows);
        self.shared.extend(row_of_slot);
        Ok(())
    }

    #[inline]
    pub(super) fn row(&self, slot: usize) -> &[Word] {
        let row = self.shared.get(slot).map_or(slot, |&row| row as usize);
        &self.rows.as_slice()[row * self.lanes..][..self.lanes]
    }
}

/// Finds the distinct rows of a dense strip.
#[derive(Clone, Debug, Default)]
pub(super) struct Interner {
    known: HashTable<u32>,
    row_of_slot: Vec<u32>,
}

impl Interner {
    /// Moves the distinct rows to the front. Returns them, and each slot's row among them.
    pub(super) fn intern<'a>(
        &'a mut self,
        words: &'a mut [Word],
        lanes: usize,
    ) -> (&'a [Word], &'a [u32]) {
        self.known.clear();
        self.row_of_slot.clear();
        let hasher = DefaultHashBuilder::default();
        for slot in 0..words.len() / lanes {
            let row = |index: u32| &words[index as usize * lanes..][..lanes];
            let (wanted, count) = (&words[slot * lanes..][..lanes], self.known.len());
            let is_wanted = |&index: &u32| row(index) == wanted;
            let hash = |&index: &u32| hasher.hash_one(row(index));
            // Neighbours are often equal, which saves the hash.
            let index = match self.row_of_slot.last().copied().filter(is_wanted) {
                Some(index) => index,
                None => match self.known.entry(hasher.hash_one(wanted), is_wanted, hash) {
                    Entry::Occupied(known) => *known.get(),
                    Entry::Vacant(free) => {
                        free.insert(count as u32);
                        words.copy_within(slot * lanes..(slot + 1) * lanes, count * lanes);
                        count as u32
                    }
                },
            };
            self.row_of_slot.push(index);
        }
        (&words[..self.known.len() * lanes], &self.row_of_slot)
    }
}
