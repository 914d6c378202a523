//! The ids in a set of facts, wherever they are stored.

use super::code::PhiUse;
use super::fact_bits::FactBits;
use crate::genkill::{FactId, SolvedSet, Words};
use crate::words::{WORD_BITS, Word, count_ones, locate, ones};

/// A set of facts. `facts` has the fact for which each of the solver's bits stands.
#[derive(Clone, Copy)]
pub(super) enum Members<'a> {
    /// A solved set that lies in one row. Nearly all do, so this case has loops of its own.
    Row {
        row: &'a [Word],
        facts: &'a [FactId],
    },
    /// Any solved set, and the operands that phis read there, ascending.
    Solved {
        set: SolvedSet<'a>,
        facts: &'a [FactId],
        phi_uses: &'a [PhiUse],
    },
    Replayed(&'a FactBits),
}

impl Members<'_> {
    pub(super) fn contains(self, fact: FactId) -> bool {
        let bit_in = |facts: &[FactId]| facts.binary_search(&fact).ok().map(FactId::new);
        match self {
            Self::Row { row, facts } => {
                bit_in(facts).map(locate).is_some_and(|(word, bit)| row[word] & bit != 0)
            }
            Self::Solved { set, facts, phi_uses } => {
                bit_in(facts).is_some_and(|bit| set.contains(bit))
                    || phi_uses.binary_search_by_key(&fact, |used| used.variable).is_ok()
            }
            Self::Replayed(facts) => facts.contains(fact),
        }
    }

    #[inline]
    pub(super) fn len(self) -> usize {
        match self {
            Self::Row { row, .. } => count_ones(row),
            Self::Solved { set, phi_uses: [], .. } => set.len(),
            Self::Solved { .. } => Ids::new(self).count(),
            Self::Replayed(facts) => facts.len(),
        }
    }
}

/// What is left of some [`Members`], ascending.
#[derive(Clone)]
pub(super) struct Ids<'a> {
    /// What is left of the current word, and the index of that word's first bit.
    word: Word,
    base: usize,
    later: LaterWords<'a>,
    /// The fact of each bit. Empty if the bits are the facts.
    facts: &'a [FactId],
    phi_uses: &'a [PhiUse],
}

#[derive(Clone)]
enum LaterWords<'a> {
    Row { row: &'a [Word], next: usize },
    Solved(Words<'a>),
    Replayed { facts: &'a FactBits, next: usize },
}

impl<'a> Ids<'a> {
    #[inline(always)]
    pub(super) fn new(members: Members<'a>) -> Self {
        let (later, facts, phi_uses): (_, &[_], &[_]) = match members {
            Members::Row { row, facts } => (LaterWords::Row { row, next: 0 }, facts, &[]),
            Members::Solved { set, facts, phi_uses } => {
                (LaterWords::Solved(set.words()), facts, phi_uses)
            }
            Members::Replayed(facts) => (LaterWords::Replayed { facts, next: 0 }, &[], &[]),
        };
        Self { word: 0, base: 0, later, facts, phi_uses }
    }

    /// The next fact among the bits, which stays in place.
    #[inline(always)]
    fn peek_bit(&mut self) -> Option<FactId> {
        while self.word == 0 {
            let (index, word) = match &mut self.later {
                LaterWords::Row { row, next } => (*next, *row.get(*next).inspect(|_| *next += 1)?),
                LaterWords::Solved(words) => words.next()?,
                LaterWords::Replayed { facts, next } => {
                    facts.word_from(*next).inspect(|&(index, _)| *next = index + 1)?
                }
            };
            (self.base, self.word) = (index * WORD_BITS, word);
        }
        let bit = self.base + self.word.trailing_zeros() as usize;
        Some(self.facts.get(bit).copied().unwrap_or_else(|| FactId::new(bit)))
    }
}

impl Iterator for Ids<'_> {
    type Item = FactId;

    #[inline]
    fn next(&mut self) -> Option<FactId> {
        let own = self.peek_bit();
        if let Some(operand) = self.phi_uses.first().map(|used| used.variable)
            && own.is_none_or(|own| operand <= own)
        {
            let repeats = self.phi_uses.iter().take_while(|used| used.variable == operand).count();
            self.phi_uses = &self.phi_uses[repeats..];
            if own != Some(operand) {
                return Some(operand);
            }
        }
        self.word &= self.word.wrapping_sub(1);
        own
    }

    #[inline(always)]
    fn fold<T, G: FnMut(T, FactId) -> T>(mut self, mut sum: T, mut add: G) -> T {
        if let LaterWords::Row { row, next: 0 } = self.later {
            for (&word, facts) in row.iter().zip(self.facts.chunks(WORD_BITS)) {
                sum = ones(word).fold(sum, |sum, bit| add(sum, facts[bit]));
            }
        } else if let (LaterWords::Solved(words), 0, []) =
            (&mut self.later, self.word, self.phi_uses)
        {
            for (index, word) in words {
                let facts = &self.facts[index * WORD_BITS..];
                sum = ones(word).fold(sum, |sum, bit| add(sum, facts[bit]));
            }
        } else {
            for fact in self {
                sum = add(sum, fact);
            }
        }
        sum
    }
}
