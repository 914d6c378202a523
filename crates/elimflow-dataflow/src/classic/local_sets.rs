//! The gen/kill problem over segments, as an analysis builds it.
//!
//! Most facts never leave the segment that generates them: a temporary is used just below its
//! definition. Such a fact is in no set at any segment's top or bottom, so the solver need not know
//! of it. Only the *survivors*, which no later step of their segment kills, get a bit. In
//! `t = a + b; a = t`, read backwards, `a` and `b` survive, and `t` gets no bit on this account.
//!
//! An analysis lists its survivors, has the bits assigned, and then lists its kills.

use alloc::vec::Vec;

use elimflow_graph::internal::{clear_for, sort_compactly};
use elimflow_graph::{Direction, IdMap, Meet, NodeId};

use crate::genkill::{Effect, FactId, KillSetId, LocalSets, SharedKills};
use crate::words::{WORD_BITS, Word, facts_in, locate};

/// A kill set that lies in more words than this is shared, and not copied to each segment.
const MOST_COPIED_WORDS: usize = 4;

/// A problem under construction.
#[derive(Clone, Debug, Default)]
pub(super) struct Builder {
    /// In no order, and with repeats.
    survivors: Vec<(NodeId, FactId)>,
    /// The facts that get a bit, themselves as bits.
    marks: Vec<Word>,
    bits: IdMap<FactId, Option<FactId>>,
    bit_count: usize,
    effects: Vec<Effect>,
    shared_kills: SharedKills,
    /// Each segment that kills a shared set, with that set.
    shared_killers: Vec<(NodeId, KillSetId)>,
}

impl Builder {
    /// Starts a problem over `fact_count` facts.
    #[inline]
    pub(super) fn start(&mut self, fact_count: usize) {
        self.survivors.clear();
        self.marks.clear();
        self.marks.resize(fact_count.div_ceil(WORD_BITS), 0);
        self.bits.refill(fact_count, None);
        self.effects.clear();
        self.shared_kills.sets.clear();
        self.shared_killers.clear();
    }

    /// `segment` generates `fact`, and does not kill it again.
    #[inline]
    pub(super) fn generate(&mut self, segment: NodeId, fact: FactId) {
        self.survivors.push((segment, fact));
        self.give_bit(fact);
    }

    /// Gives `fact` a bit, even if no segment generates it.
    #[inline]
    pub(super) fn give_bit(&mut self, fact: FactId) {
        let (word, bit) = locate(fact);
        self.marks[word] |= bit;
    }

    /// Assigns the bits in the order of the facts, and lists the fact of each.
    pub(super) fn assign_bits(&mut self, facts_of_bits: &mut Vec<FactId>) {
        self.bit_count = crate::words::count_ones(&self.marks);
        clear_for(facts_of_bits, self.bit_count);
        for (word, &marked) in self.marks.iter().enumerate() {
            for fact in facts_in(word, marked) {
                self.bits[fact] = Some(FactId::new(facts_of_bits.len()));
                facts_of_bits.push(fact);
            }
        }
    }

    /// `segment` kills `fact`.
    #[inline]
    pub(super) fn kill(&mut self, segment: NodeId, fact: FactId) {
        if let Some((word, killed)) = self.bits[fact].map(locate) {
            self.effects.push(Effect { node: segment, word: word as u32, generated: 0, killed });
        }
    }

    /// The next set for [`kill_set`](Self::kill_set), from ascending facts.
    #[inline]
    pub(super) fn add_set(&mut self, facts: impl Iterator<Item = FactId>) -> KillSetId {
        let mut bits = facts.filter_map(|fact| self.bits[fact]).map(locate).peekable();
        self.shared_kills.sets.push(core::iter::from_fn(move || {
            let (index, mut word) = bits.next()?;
            while let Some((_, bit)) = bits.next_if(|&(next, _)| next == index) {
                word |= bit;
            }
            Some((index as u32, word))
        }))
    }

    /// `segment` kills all facts of `set`.
    #[inline]
    pub(super) fn kill_set(&mut self, segment: NodeId, set: KillSetId) {
        match self.shared_kills.sets.get(set) {
            words if words.len() > MOST_COPIED_WORDS => self.shared_killers.push((segment, set)),
            words => {
                for &(word, killed) in words {
                    self.effects.push(Effect { node: segment, word, generated: 0, killed });
                }
            }
        }
    }

    /// The problem over the bits, on segments below `node_bound`.
    pub(super) fn finish(
        &mut self,
        direction: Direction,
        meet: Meet,
        node_bound: usize,
    ) -> LocalSets<'_> {
        self.effects.extend(self.survivors.iter().map(|&(node, fact)| {
            let (word, generated) = self.bits[fact].map_or((0, 0), locate);
            Effect { node, word: word as u32, generated, killed: 0 }
        }));
        if !self.shared_killers.is_empty() {
            sort_compactly(&mut self.shared_killers);
            self.shared_killers.dedup();
            self.shared_kills.of_node.regroup(node_bound, self.shared_killers.iter().copied());
        }
        LocalSets {
            direction,
            meet,
            fact_count: self.bit_count,
            boundary: &[],
            effects: &self.effects,
            shared_kills: (!self.shared_killers.is_empty()).then_some(&self.shared_kills),
            may_have_unused_words: false,
        }
    }
}

/// The indexes of the items for which a test holds, when that is hard to predict.
#[derive(Clone, Debug, Default)]
pub(super) struct Sieve(Vec<u32>);

impl Sieve {
    /// Each index is written, and kept only if the item passes. So there is no branch to mispredict.
    #[inline(always)]
    pub(super) fn select<T>(&mut self, items: &[T], passes: impl Fn(&T) -> bool) -> &[u32] {
        if self.0.len() < items.len() {
            self.0.resize(items.len(), 0);
        }
        let (indexes, mut count) = (&mut self.0[..items.len()], 0);
        for (item, index) in items.iter().zip(0..) {
            indexes[count] = index;
            count += usize::from(passes(item));
        }
        &indexes[..count]
    }
}
