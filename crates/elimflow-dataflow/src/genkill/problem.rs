//! A problem's local sets, stored as the machine words in which they have a fact.

use alloc::vec::Vec;
use core::fmt;
use core::ops::Range;

use elimflow_graph::{Direction, Meet, NodeId, NodeMap};

use super::local::{Effect, LocalSets};
use super::{FactId, SolveError};
use crate::words::{WORD_BITS, Word, facts_in, locate};

/// A gen/kill problem: its direction, its meet, the facts at its boundary, and what each node
/// generates and kills. It takes memory only for the facts that those sets hold.
///
/// ```
/// use elimflow_dataflow::genkill::{FactId, Meet, Problem};
/// use elimflow_graph::{Direction, NodeId};
///
/// // Liveness in block 0, `y = x + 1`.
/// let [x, y] = [0, 1].map(FactId::new);
/// let mut live = Problem::new(Direction::Backward, Meet::Union, 2);
/// live.set_transfer(NodeId::new(0), [x], [y]);
/// assert!(live.killed(NodeId::new(0)).eq([y]));
/// ```
#[derive(Clone)]
pub struct Problem {
    direction: Direction,
    meet: Meet,
    fact_count: usize,
    /// Ascending, each once.
    boundary: Vec<FactId>,
    /// Each node's effects lie together, ascending by word. Replaced ones stay, emptied.
    effects: Vec<Effect>,
    spans: NodeMap<Range<usize>>,
    replaced_count: usize,
}

impl Problem {
    /// A problem over the facts below `fact_count`, whose boundary is empty and whose nodes change
    /// nothing.
    pub fn new(direction: Direction, meet: Meet, fact_count: usize) -> Self {
        Self {
            direction,
            meet,
            fact_count,
            boundary: Vec::new(),
            effects: Vec::new(),
            spans: NodeMap::new(),
            replaced_count: 0,
        }
    }

    /// Sets the facts that flow into the entry or, backwards, into each node without successors.
    ///
    /// # Panics
    ///
    /// If a fact is not below [`fact_count`](Self::fact_count).
    #[track_caller]
    pub fn set_boundary(&mut self, facts: impl IntoIterator<Item = FactId>) {
        let mut boundary = Vec::from_iter(facts);
        boundary.sort_unstable();
        boundary.dedup();
        if let Some(&highest) = boundary.last() {
            self.assert_known(highest);
        }
        self.boundary = boundary;
    }

    /// Makes `node` map a set `x` to `generated ∪ (x − killed)`, in place of what it did before.
    /// Facts may come in any order, and repeat. O(k log k) for k facts, amortised.
    ///
    /// # Panics
    ///
    /// If a fact is not below [`fact_count`](Self::fact_count).
    #[track_caller]
    pub fn set_transfer(
        &mut self,
        node: NodeId,
        generated: impl IntoIterator<Item = FactId>,
        killed: impl IntoIterator<Item = FactId>,
    ) {
        self.clear_transfer(node);
        let start = self.effects.len();
        let generated = generated.into_iter().map(|fact| (fact, true));
        for (fact, is_generated) in generated.chain(killed.into_iter().map(|fact| (fact, false))) {
            self.assert_known(fact);
            let (word, bit) = locate(fact);
            let (generated, killed) = if is_generated { (bit, 0) } else { (0, bit) };
            let effect = Effect { node, word: word as u32, generated, killed };
            if !self.effects[start..].last_mut().is_some_and(|last| last.absorb(effect)) {
                self.effects.push(effect);
            }
        }
        self.merge_effects_from(start);
        if self.effects.len() > start {
            self.spans.extend((self.spans.len()..=node.index()).map(|_| 0..0));
            self.spans[node] = start..self.effects.len();
        }
    }

    /// The way that facts flow.
    pub fn direction(&self) -> Direction {
        self.direction
    }

    /// How paths combine.
    pub fn meet(&self) -> Meet {
        self.meet
    }

    /// The number of facts.
    pub fn fact_count(&self) -> usize {
        self.fact_count
    }

    /// The facts at the boundary, ascending.
    pub fn boundary(&self) -> impl Iterator<Item = FactId> + Clone {
        self.boundary.iter().copied()
    }

    /// The facts that `node` generates, ascending.
    pub fn generated(&self, node: NodeId) -> impl Iterator<Item = FactId> + Clone {
        let effects = self.effects_of(node).iter();
        effects.flat_map(|effect| facts_in(effect.word as usize, effect.generated))
    }

    /// The facts that `node` kills, ascending. It may generate some of them again.
    pub fn killed(&self, node: NodeId) -> impl Iterator<Item = FactId> + Clone {
        let effects = self.effects_of(node).iter();
        effects.flat_map(|effect| facts_in(effect.word as usize, effect.killed))
    }

    /// Whether `node` generates `fact`. It takes a binary search.
    pub fn generates(&self, node: NodeId, fact: FactId) -> bool {
        self.effect_on(node, fact).is_some_and(|(effect, bit)| effect.generated & bit != 0)
    }

    /// Whether `node` kills `fact`, which it may generate again. It takes a binary search.
    pub fn kills(&self, node: NodeId, fact: FactId) -> bool {
        self.effect_on(node, fact).is_some_and(|(effect, bit)| effect.killed & bit != 0)
    }

    pub(crate) fn word_count(&self) -> usize {
        self.fact_count.div_ceil(WORD_BITS)
    }

    pub(super) fn local_sets(&self) -> LocalSets<'_> {
        LocalSets {
            direction: self.direction,
            meet: self.meet,
            fact_count: self.fact_count,
            boundary: &self.boundary,
            effects: &self.effects,
            shared_kills: None,
            may_have_unused_words: true,
        }
    }

    fn effect_on(&self, node: NodeId, fact: FactId) -> Option<(&Effect, Word)> {
        let (effects, (word, bit)) = (self.effects_of(node), locate(fact));
        let index = effects.binary_search_by_key(&word, |effect| effect.word as usize).ok()?;
        Some((&effects[index], bit))
    }

    fn effects_of(&self, node: NodeId) -> &[Effect] {
        self.spans.get(node).map_or(&[], |span| &self.effects[span.clone()])
    }

    /// Checks that each node that generates or kills a fact lies below `node_bound`.
    pub(super) fn check_nodes(&self, node_bound: usize) -> Result<(), SolveError> {
        let mut beyond = (node_bound..self.spans.len()).map(NodeId::new);
        let highest = beyond.rfind(|&node| !self.spans[node].is_empty());
        highest.map_or(Ok(()), |node| Err(SolveError::NoSuchNode { node, node_bound }))
    }

    #[track_caller]
    fn assert_known(&self, fact: FactId) {
        let count = self.fact_count;
        assert!(fact.index() < count, "there is no fact {fact} in a problem of {count} facts");
    }

    fn clear_transfer(&mut self, node: NodeId) {
        let span = self.spans.get_mut(node).map(core::mem::take).unwrap_or_default();
        self.replaced_count += span.len();
        for effect in &mut self.effects[span] {
            (effect.generated, effect.killed) = (0, 0);
        }
        if self.replaced_count > self.effects.len() / 2 {
            self.drop_replaced_effects();
        }
    }

    fn drop_replaced_effects(&mut self) {
        self.effects.retain(|effect| effect.generated | effect.killed != 0);
        self.replaced_count = 0;
        let mut start = 0;
        for run in self.effects.chunk_by(|first, second| first.node == second.node) {
            self.spans[run[0].node] = start..start + run.len();
            start += run.len();
        }
    }

    /// Sorts the effects from `start` on, and leaves one for each word.
    fn merge_effects_from(&mut self, start: usize) {
        self.effects[start..].sort_unstable_by_key(|effect| effect.word);
        let mut end = start;
        for index in start..self.effects.len() {
            let effect = self.effects[index];
            if !self.effects[start..end].last_mut().is_some_and(|last| last.absorb(effect)) {
                self.effects[end] = effect;
                end += 1;
            }
        }
        self.effects.truncate(end);
    }
}

impl Effect {
    /// Adds the facts of `other` if it is about the same word, and tells whether it was.
    fn absorb(&mut self, other: Effect) -> bool {
        let is_same_word = self.word == other.word;
        if is_same_word {
            self.generated |= other.generated;
            self.killed |= other.killed;
        }
        is_same_word
    }
}

impl fmt::Debug for Problem {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let sets = |node| (Vec::from_iter(self.generated(node)), Vec::from_iter(self.killed(node)));
        f.debug_struct("Problem")
            .field("direction", &self.direction)
            .field("meet", &self.meet)
            .field("fact_count", &self.fact_count)
            .field("boundary", &self.boundary)
            .field("transfers", &NodeMap::from_iter(self.spans.keys().map(sets)))
            .finish()
    }
}
