//! From single statements to a gen/kill problem over blocks.
//!
//! A variable with `s` stores makes each of `s` blocks kill `s` facts, though few of them ever get
//! there. So for such a variable a small problem is solved first, on its sparse graph: the span of
//! the ids of its facts that may flow into each block. A block then kills only within that span,
//! which changes no answer.

use alloc::vec::Vec;
use core::ops::Range;

use elimflow_graph::{Direction, IdLists, IdMap, NodeId, NodeList, Reversed};
use elimflow_sparse::Form;
use hashbrown::HashMap;

use super::code::VariableId;
use super::transfers::{Step, Transfers};
use crate::genkill::{FactId, Problem};
use crate::monotone::{self, Options, SparseSolutionWorkspace};

/// How many facts can be killed in the time that a sparse solve spends on one node.
const KILLS_PER_NODE: usize = 64;

/// The problem of the blocks. In its solution the bottoms lack the phi operands.
pub(super) fn problem(transfers: &Transfers) -> Problem {
    Summaries::new(transfers).problem(transfers, &HashMap::new())
}

/// A [`problem`] with smaller kill sets, which has the same solution on `graph`.
pub(super) fn pruned_problem(
    graph: &impl NodeList,
    entry: NodeId,
    transfers: &Transfers,
) -> Problem {
    let summaries = Summaries::new(transfers);
    summaries.problem(transfers, &summaries.spans(graph, entry, transfers))
}

/// What each block does as a whole.
struct Summaries {
    /// The facts that no later step of the block kills.
    generated: IdLists<NodeId, FactId>,
    killed: IdLists<NodeId, VariableId>,
}

impl Summaries {
    fn new(transfers: &Transfers) -> Self {
        let dependences = transfers.dependences();
        let mut summaries = Self { generated: IdLists::new(), killed: IdLists::new() };
        let mut killed_in = IdMap::filled(dependences.variable_count(), None);
        let (mut generated, mut killed) = (Vec::new(), Vec::new());
        for node in transfers.steps().nodes() {
            for (_, step) in transfers.against_flow(node) {
                match step {
                    Step::Generate(fact) => {
                        let is_spared = |&variable| killed_in[variable] != Some(node);
                        let survives = dependences.variables(fact).iter().all(is_spared);
                        generated.extend(survives.then_some(fact));
                    }
                    Step::Kill(variable) => {
                        let is_first = killed_in[variable].replace(node) != Some(node);
                        killed.extend(is_first.then_some(variable));
                    }
                }
            }
            summaries.generated.push(generated.drain(..));
            summaries.killed.push(killed.drain(..));
        }
        summaries
    }

    /// A block kills all facts of a variable, unless `spans` limits that.
    fn problem(
        &self,
        transfers: &Transfers,
        spans: &HashMap<(VariableId, NodeId), Span>,
    ) -> Problem {
        let dependences = transfers.dependences();
        let mut problem =
            Problem::new(transfers.direction(), transfers.meet(), dependences.fact_count());
        for (node, generated) in self.generated.iter() {
            let killed = self.killed.get(node).iter().flat_map(|&variable| {
                let span = spans.get(&(variable, node)).copied().unwrap_or(Span::ALL);
                dependences.runs(variable).flat_map(move |run| span.clip(run))
            });
            problem.set_transfer(node, generated.iter().copied(), killed.map(FactId::new));
        }
        problem
    }

    /// For each variable where it pays, the span that flows into each block that kills it.
    fn spans(
        &self,
        graph: &impl NodeList,
        entry: NodeId,
        transfers: &Transfers,
    ) -> HashMap<(VariableId, NodeId), Span> {
        let (mut spans, direction) = (HashMap::new(), transfers.direction());
        let heavy = self.heavy_variables(transfers);
        // Backwards, facts that nothing generates come out of an endless loop, and must be killed.
        let has_endless_loop = || !Reversed::new(graph).endless().is_empty();
        if heavy.is_empty() || direction == Direction::Backward && has_endless_loop() {
            return spans;
        }
        if entry.index() >= graph.node_bound() {
            // The solver reports it.
            return spans;
        }
        let mut workspace = SparseSolutionWorkspace::new();
        let mut flow = workspace.prepare(graph, entry, direction);
        for (variable, mut problem) in heavy {
            let modifying = Vec::from_iter(problem.effects.keys().copied());
            let options =
                Options::default().with_budget((self.killed.len() * KILLS_PER_NODE) as u64);
            // Past the budget, the variable's blocks kill all of its facts.
            if let Ok(solution) = flow.solve(&mut problem, Form::Compact, modifying, &options) {
                let input = |node| solution.input(node).copied().unwrap_or(Span::EMPTY);
                spans.extend(problem.effects.keys().map(|&node| ((variable, node), input(node))));
            }
        }
        spans
    }

    fn heavy_variables(&self, transfers: &Transfers) -> HashMap<VariableId, SpanProblem> {
        let dependences = transfers.dependences();
        let mut killer_counts = IdMap::filled(dependences.variable_count(), 0_usize);
        self.killed.values().iter().for_each(|&variable| killer_counts[variable] += 1);
        let is_heavy = |&variable: &VariableId| {
            let fact_count: usize = dependences.runs(variable).map(|run| run.len()).sum();
            fact_count.saturating_mul(killer_counts[variable]) / KILLS_PER_NODE > self.killed.len()
        };
        let blank = || SpanProblem { direction: transfers.direction(), effects: HashMap::new() };
        let mut heavy: HashMap<_, _> =
            killer_counts.keys().filter(is_heavy).map(|id| (id, blank())).collect();

        for (node, generated) in self.generated.iter() {
            let kills = self.killed.get(node).iter().map(|variable| (variable, None));
            let gens = generated.iter().flat_map(|&fact| {
                dependences.variables(fact).iter().map(move |variable| (variable, Some(fact)))
            });
            for (variable, fact) in kills.chain(gens) {
                let Some(problem) = heavy.get_mut(variable) else { continue };
                let (kills, added) = problem.effects.entry(node).or_insert((false, Span::EMPTY));
                *kills |= fact.is_none();
                *added = added.hull(fact.map_or(Span::EMPTY, Span::of));
            }
        }
        heavy
    }
}

/// The fact indexes from `start` to just before `end`.
#[derive(Clone, Copy, PartialEq, Eq)]
struct Span {
    start: usize,
    end: usize,
}

impl Span {
    const EMPTY: Self = Self { start: usize::MAX, end: 0 };
    const ALL: Self = Self { start: 0, end: usize::MAX };

    fn of(fact: FactId) -> Self {
        Self { start: fact.index(), end: fact.index() + 1 }
    }

    fn hull(self, other: Self) -> Self {
        Self { start: self.start.min(other.start), end: self.end.max(other.end) }
    }

    fn clip(self, run: Range<usize>) -> Range<usize> {
        self.start.max(run.start)..self.end.min(run.end)
    }
}

/// The span of one variable's facts that may hold.
struct SpanProblem {
    direction: Direction,
    /// Whether a block kills the variable's facts, and the span of those that it generates.
    effects: HashMap<NodeId, (bool, Span)>,
}

impl monotone::Problem for SpanProblem {
    type Value = Span;

    fn direction(&self) -> Direction {
        self.direction
    }

    fn least(&mut self) -> Span {
        Span::EMPTY
    }

    fn boundary(&mut self) -> Span {
        Span::EMPTY
    }

    fn join(&mut self, span: &mut Span, other: &Span) -> bool {
        core::mem::replace(span, span.hull(*other)) != *span
    }

    fn transfer(&mut self, node: NodeId, span: &mut Span) {
        if let Some(&(kills, added)) = self.effects.get(&node) {
            *span = if kills { added } else { span.hull(added) };
        }
    }
}
