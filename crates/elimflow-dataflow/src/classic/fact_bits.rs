//! A set of facts that a cursor can change, and read in time that follows its members.

use alloc::vec::Vec;

use crate::genkill::FactId;
use crate::words::{WORD_BITS, Word, locate};

/// A bit for each fact, and above those a bit for each word that is not zero. A search thus passes
/// over 4,096 absent facts in one step.
#[derive(Clone, Debug)]
pub(super) struct FactBits {
    words: Vec<Word>,
    occupied: Vec<Word>,
    len: usize,
}

impl FactBits {
    pub(super) fn new(fact_count: usize) -> Self {
        let words = alloc::vec![0; fact_count.div_ceil(WORD_BITS)];
        Self { occupied: alloc::vec![0; words.len().div_ceil(WORD_BITS)], words, len: 0 }
    }

    pub(super) fn len(&self) -> usize {
        self.len
    }

    #[inline]
    pub(super) fn contains(&self, fact: FactId) -> bool {
        let (word, bit) = locate(fact);
        self.words[word] & bit != 0
    }

    /// Adds `fact` if it is absent, and removes it if it is present.
    #[inline]
    pub(super) fn flip(&mut self, fact: FactId) {
        let (word, bit) = locate(fact);
        self.words[word] ^= bit;
        self.len = if self.words[word] & bit != 0 { self.len + 1 } else { self.len - 1 };
        let (above, place) = (&mut self.occupied[word / WORD_BITS], word % WORD_BITS);
        *above = *above & !(1 << place) | Word::from(self.words[word] != 0) << place;
    }

    pub(super) fn clear(&mut self) {
        let mut next = 0;
        while let Some((index, _)) = self.word_from(next) {
            (self.words[index], next) = (0, index + 1);
        }
        self.occupied.fill(0);
        self.len = 0;
    }

    /// The first word from `index` on that is not zero, with its index.
    #[inline]
    pub(super) fn word_from(&self, index: usize) -> Option<(usize, Word)> {
        let (mut group, skipped) = (index / WORD_BITS, index % WORD_BITS);
        let mut above = *self.occupied.get(group)? >> skipped << skipped;
        while above == 0 {
            group += 1;
            above = *self.occupied.get(group)?;
        }
        let index = group * WORD_BITS + above.trailing_zeros() as usize;
        Some((index, self.words[index]))
    }

    /// The first member from `fact` on.
    #[inline]
    pub(super) fn first_from(&self, fact: FactId) -> Option<FactId> {
        let (word, bit) = locate(fact);
        let own =
            Some((word, self.words[word] & bit.wrapping_neg())).filter(|&(_, bits)| bits != 0);
        let (word, bits) = own.or_else(|| self.word_from(word + 1))?;
        Some(FactId::new(word * WORD_BITS + bits.trailing_zeros() as usize))
    }
}
