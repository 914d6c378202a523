//! From single statements to a gen/kill problem over segments.
//!
//! Most facts never leave the segment that generates them: a temporary is used just below its
//! definition. Such a fact is in no set at any segment's top or bottom, so the solver need not know
//! of it. Only the *survivors*, which no later step of their segment kills, get a bit. In
//! `t = a + b; a = t`, read backwards, `a` and `b` survive, and `t` gets no bit on this account.

use alloc::vec::Vec;

use elimflow_graph::{IdMap, NodeId};

use super::code::{Code, Purpose, Step, VariableId};
use super::dependences::Dependences;
use crate::genkill::{Effect, FactId, KillSetId, LocalSets, Problem, SharedKills};
use crate::words::{WORD_BITS, Word, facts_in, locate};

/// A variable whose facts lie in more words than this has its kill set shared.
const MOST_COPIED_WORDS: usize = 4;

/// The buffers for summarising.
#[derive(Clone, Debug, Default)]
pub(super) struct Summary {
    /// For each variable, the place of the kill that facts pass last.
    last_kills: Vec<u64>,
    /// For each variable, the latest predecessor of a phi that was seen to write it.
    writers: IdMap<VariableId, Option<NodeId>>,
    /// In no order, and with repeats.
    survivors: Vec<(NodeId, FactId)>,
    /// The facts that get a bit, themselves as bits.
    marks: Vec<Word>,
    bits: IdMap<FactId, Option<FactId>>,
    effects: Vec<Effect>,
    shared_kills: SharedKills,
    /// Each segment that kills a shared set, with that set.
    shared_killers: Vec<(NodeId, KillSetId)>,
}

impl Summary {
    /// The problem over the facts that get a bit. It takes time and space linear in the code.
    /// `exposed_uses` has the surviving steps, if the reader has found them already.
    pub(super) fn local_sets(
        &mut self,
        code: &Code,
        dependences: &Dependences,
        fact_count: usize,
        exposed_uses: Option<&mut Vec<(NodeId, FactId)>>,
        facts_of_bits: &mut Vec<FactId>,
    ) -> LocalSets<'_> {
        match exposed_uses {
            Some(uses) => core::mem::swap(&mut self.survivors, uses),
            None => self.find_survivors(code, dependences),
        }
        self.add_phi_operands(code, dependences);
        self.assign_bits(code.purpose, fact_count, facts_of_bits);

        self.effects.clear();
        self.shared_killers.clear();
        if dependences.is_identity() {
            self.add_kills_of_single_facts(&code.kills);
        } else if !facts_of_bits.is_empty() {
            self.add_kills_of_sets(code, dependences);
        }
        self.effects.extend(self.survivors.iter().map(|&(node, fact)| {
            let (word, generated) = self.bits[fact].map_or((0, 0), locate);
            Effect { node, word: word as u32, generated, killed: 0 }
        }));
        LocalSets {
            direction: code.purpose.direction(),
            meet: code.purpose.meet(),
            fact_count: facts_of_bits.len(),
            boundary: &[],
            effects: &self.effects,
            shared_kills: (!self.shared_killers.is_empty()).then_some(&self.shared_kills),
            may_have_unused_words: false,
        }
    }

    /// The problem over all facts, with each kill set written out.
    pub(super) fn problem(code: &Code, dependences: &Dependences, fact_count: usize) -> Problem {
        let mut summary = Self::default();
        summary.find_survivors(code, dependences);
        summary.add_phi_operands(code, dependences);
        summary.survivors.sort_unstable();
        let mut problem = Problem::new(code.purpose.direction(), code.purpose.meet(), fact_count);
        let (mut survivors, mut variables) = (summary.survivors.as_slice(), Vec::new());
        for segment in code.segments.keys() {
            let generated;
            (generated, survivors) =
                survivors.split_at(survivors.partition_point(|at| at.0 == segment));
            variables.clear();
            variables.extend(code.steps(segment).1.iter().map(|step| step.id));
            variables.sort_unstable();
            variables.dedup();
            let killed = variables.iter().flat_map(|variable| dependences.facts(variable));
            problem.set_transfer(segment, generated.iter().map(|&(_, fact)| fact), killed.copied());
        }
        problem
    }

    /// Lists what each segment generates and does not kill again.
    ///
    /// Segments are taken in ascending order. So a kill in an earlier one has a lower place than
    /// every step of this one, and `last_kills` need not be cleared in between.
    fn find_survivors(&mut self, code: &Code, dependences: &Dependences) {
        let Self { last_kills, survivors, .. } = self;
        // Whether a step survives is hard to predict, so each is written, and only kept if it does.
        survivors.resize(code.generates.len(), (NodeId::new(0), FactId::new(0)));
        if survivors.is_empty() {
            return;
        }
        last_kills.clear();
        last_kills.resize(dependences.variable_count(), 0);
        let (found, last_kills, mut count) = (&mut survivors[..], &mut last_kills[..], 0);
        for segment in code.segments.keys() {
            let (generates, kills) = code.steps(segment);
            if generates.is_empty() {
                continue;
            }
            for kill in kills {
                let last = &mut last_kills[kill.id.index()];
                *last = (*last).max(place(segment, code.purpose.rank(kill, true)));
            }
            for step in generates {
                let variables = dependences.variables(&step.id).iter();
                let last_kill = variables.fold(0, |last, at| last.max(last_kills[at.index()]));
                found[count] = (segment, step.id);
                count += usize::from(last_kill < place(segment, code.purpose.rank(step, false)));
            }
        }
        survivors.truncate(count);
    }

    /// A phi reads below the last statement of a segment, so in liveness its operand survives unless
    /// that segment writes it.
    fn add_phi_operands(&mut self, code: &Code, dependences: &Dependences) {
        if code.purpose != Purpose::Live || code.phi_uses.is_empty() {
            return;
        }
        let Self { writers, survivors, .. } = self;
        writers.refill(dependences.variable_count(), None);
        for operands in code.phi_uses.chunk_by(|one, next| one.source == next.source) {
            let source = operands[0].source;
            code.steps(source).1.iter().for_each(|kill| writers[kill.id] = Some(source));
            for used in operands {
                let count = survivors.len() + usize::from(writers[used.variable] != Some(source));
                survivors.push((source, used.variable));
                survivors.truncate(count);
            }
        }
    }

    /// Gives the survivors their bits, in the order of the facts.
    fn assign_bits(
        &mut self,
        purpose: Purpose,
        fact_count: usize,
        facts_of_bits: &mut Vec<FactId>,
    ) {
        let Self { survivors, marks, bits, .. } = self;
        facts_of_bits.clear();
        if purpose == Purpose::Busy {
            // In an endless loop, an expression is very busy without being generated anywhere.
            facts_of_bits.extend((0..fact_count).map(FactId::new));
        } else {
            marks.clear();
            marks.resize(fact_count.div_ceil(WORD_BITS), 0);
            survivors
                .iter()
                .map(|&(_, fact)| locate(fact))
                .for_each(|(word, bit)| marks[word] |= bit);
            for (word, &marked) in marks.iter().enumerate() {
                facts_of_bits.extend(facts_in(word, marked));
            }
        }
        bits.refill(fact_count, None);
        for (bit, &fact) in facts_of_bits.iter().enumerate() {
            bits[fact] = Some(FactId::new(bit));
        }
    }

    fn add_kills_of_single_facts(&mut self, kills: &[Step]) {
        let bits = self.bits.as_slice();
        // As with the survivors, those kills that matter are gathered without a branch.
        for kills in kills.chunks(64) {
            let (mut gathered, mut count) = ([0; 64], 0);
            for (index, kill) in kills.iter().enumerate() {
                gathered[count % 64] = index as u8;
                count += usize::from(bits[kill.id.index()].is_some());
            }
            self.effects.extend(gathered[..count].iter().map(|&index| {
                let Step { segment: node, id, .. } = kills[usize::from(index)];
                let (word, killed) = bits[id.index()].map_or((0, 0), locate);
                Effect { node, word: word as u32, generated: 0, killed }
            }));
        }
    }

    fn add_kills_of_sets(&mut self, code: &Code, dependences: &Dependences) {
        let Self { bits, effects, shared_kills, shared_killers, .. } = self;
        shared_kills.sets.clear();
        for variable in (0..dependences.variable_count()).map(VariableId::new) {
            let own = dependences.facts(&variable).iter().filter_map(|&fact| bits[fact]);
            shared_kills.sets.push(words_of(own));
        }
        effects.reserve(code.kills.len() + self.survivors.len());
        for &Step { segment: node, id, .. } in &code.kills {
            let set = KillSetId::new(id.index());
            match shared_kills.sets.get(set) {
                words if words.len() > MOST_COPIED_WORDS => shared_killers.push((node, set)),
                words => effects.extend(words.iter().map(|&(word, killed)| Effect {
                    node,
                    word,
                    generated: 0,
                    killed,
                })),
            }
        }
        if !shared_killers.is_empty() {
            shared_killers.sort_unstable();
            shared_killers.dedup();
            shared_kills.of_node.regroup(code.segments.len(), shared_killers.iter().copied());
        }
    }
}

/// A place in the code, as one integer that orders by segment first.
#[inline(always)]
fn place(segment: NodeId, within: u32) -> u64 {
    (segment.index() as u64) << 32 | u64::from(within)
}

/// The words that hold some ascending bits, each with its index.
fn words_of(bits: impl Iterator<Item = FactId>) -> impl Iterator<Item = (u32, Word)> {
    let mut bits = bits.map(locate).peekable();
    core::iter::from_fn(move || {
        let (index, mut word) = bits.next()?;
        while let Some((_, bit)) = bits.next_if(|&(next, _)| next == index) {
            word |= bit;
        }
        Some((index as u32, word))
    })
}
