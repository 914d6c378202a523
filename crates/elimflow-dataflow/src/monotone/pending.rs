//! The nodes that wait for a visit, as a set of positions in the order.
//!
//! It is a bit set with a second level that marks the words in use. So finding the next member skips
//! 4,096 positions in a step, and a sweep over a large loop in which little changes is cheap.

use alloc::vec::Vec;
use core::ops::Range;

const WORD: usize = u64::BITS as usize;
const GROUP: usize = WORD * WORD;

#[derive(Clone, Debug)]
struct Group {
    /// Bit `i` is set exactly if `words[i]` is not zero.
    in_use: u64,
    words: [u64; WORD],
}

#[derive(Clone, Debug, Default)]
pub(super) struct Pending {
    groups: Vec<Group>,
}

impl Pending {
    /// Empties the set, and makes room for the positions below `bound`.
    pub(super) fn reset(&mut self, bound: usize) {
        self.groups.clear();
        self.groups.reserve_exact(bound / GROUP + 1);
        self.groups.resize(bound / GROUP + 1, Group { in_use: 0, words: [0; WORD] });
    }

    #[inline]
    pub(super) fn insert(&mut self, position: usize) {
        let (group, word) = (&mut self.groups[position / GROUP], position / WORD % WORD);
        group.words[word] |= 1 << (position % WORD);
        group.in_use |= 1 << word;
    }

    #[inline]
    pub(super) fn insert_all(&mut self, positions: Range<usize>) {
        positions.for_each(|position| self.insert(position));
    }

    /// The least member in `range`.
    #[inline]
    pub(super) fn first(&self, range: Range<usize>) -> Option<usize> {
        let Range { start, end } = range;
        let bits = self.groups[start / GROUP].words[start / WORD % WORD] >> (start % WORD);
        let found = if bits != 0 {
            start + bits.trailing_zeros() as usize
        } else {
            self.first_from_word(start / WORD + 1, end)?
        };
        (found < end).then_some(found)
    }

    /// The least member in this word or a later one. It gives up at `end`.
    #[inline]
    fn first_from_word(&self, mut word: usize, end: usize) -> Option<usize> {
        while word * WORD < end {
            let group = &self.groups[word / WORD];
            let in_use = group.in_use >> (word % WORD);
            if in_use != 0 {
                word += in_use.trailing_zeros() as usize;
                return Some(word * WORD + group.words[word % WORD].trailing_zeros() as usize);
            }
            word = (word / WORD + 1) * WORD;
        }
        None
    }

    /// Removes the least member in `range`, and returns it.
    #[inline]
    pub(super) fn take_first(&mut self, range: Range<usize>) -> Option<usize> {
        let position = self.first(range)?;
        let (group, word) = (&mut self.groups[position / GROUP], position / WORD % WORD);
        group.words[word] &= !(1 << (position % WORD));
        group.in_use &= !(u64::from(group.words[word] == 0) << word);
        Some(position)
    }
}
