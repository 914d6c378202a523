//! Matched paths in two phases: the functional approach of Sharir and Pnueli, "Two approaches to
//! interprocedural data flow analysis" (1981), on path expressions.
//!
//! The first phase goes from callees to callers. It evaluates each procedure's expressions, with the
//! callees' summaries at the leaves that are calls. That gives the paths inside the procedure, on
//! which every call has returned. The second phase goes from callers to callees, and finds the
//! contexts: the paths from the program's entries to each procedure's entry. A matched path splits
//! in exactly one way at its last call that is still open, so a node's value is its procedure's
//! context times the paths inside.
//!
//! For example, `main` takes the edge `a`, calls `f`, takes `b`, and calls `f` again, and `f` is the
//! single edge `c`. The summary of `f` is `c`, and its context is `a ∪ a·c·b`. So its exit has
//! `(a ∪ a·c·b)·c`, while the node after the first call has only `a·c`.
//!
//! Both phases follow a [`Schedule`], and repeat a recursive procedure until its value settles.

use alloc::vec::Vec;
use core::mem;

use elimflow_expr::{Algebra, Expr, ExprId};
use elimflow_graph::{FnGraph, IdLists, IdMap, NodeId};

use super::program::{CallId, Leaf};
use super::{Callee, ProcedureId, Program, ProgramError, ProgramPaths, Weights};
use crate::budget::{Budget, Work};
use crate::internal::{Schedule, Visit};
use crate::system::accumulate;
use crate::weighted::{Folded, Folding};

pub(super) struct Evaluation<'a, A: Algebra, W> {
    program: &'a Program,
    algebra: Folding<'a, A, (), false>,
    weights: &'a mut W,
    budget: Budget,
    /// The value of each expression, in the order of the program's.
    values: Vec<Folded<A::Value>>,
    summaries: IdMap<ProcedureId, Approximation<A::Value>>,
    /// Which expressions of the current procedure have been computed in this visit.
    is_fresh: Vec<bool>,
    /// The number of visits so far.
    clock: u64,
}

/// A summary or a context, as far as iteration has got.
#[derive(Clone)]
struct Approximation<V> {
    /// `None` until there is a path.
    value: Option<V>,
    /// How often the value has been replaced by another.
    round: usize,
    /// The clock at the procedure's latest visit, and at the latest one that changed the value.
    visited_at: u64,
    changed_at: u64,
}

impl<V> Approximation<V> {
    const ZERO: Self = Self { value: None, round: 0, visited_at: 0, changed_at: 0 };
}

impl<'a, A: Algebra<Value: PartialEq>, W: Weights<A>> Evaluation<'a, A, W> {
    pub(super) fn new(
        program: &'a Program,
        algebra: &'a mut A,
        weights: &'a mut W,
        budget: Budget,
    ) -> Self {
        Self {
            program,
            algebra: Folding { algebra, weight: () },
            weights,
            budget,
            values: alloc::vec![Folded::Zero; program.exprs.values().len()],
            summaries: IdMap::filled(program.procedure_count(), Approximation::ZERO),
            is_fresh: Vec::new(),
            clock: 0,
        }
    }

    pub(super) fn run(
        mut self,
        entries: &[ProcedureId],
    ) -> Result<ProgramPaths<A::Value>, ProgramError> {
        self.find_summaries(entries)?;
        let contexts = self.find_contexts(entries)?;
        let mut values = IdLists::new();
        for (procedure, context) in &contexts {
            let context = context.value.clone().map_or(Folded::Zero, Folded::Other);
            let inside = &self.values[self.program.exprs.range(procedure)];
            values.push(self.program.node_paths.get(procedure).iter().map(|id| {
                let paths = self.algebra.seq(&context, &inside[id.index()]);
                self.algebra.unfold(paths)
            }));
        }
        let summaries = Vec::from(self.summaries).into_iter().map(|it| it.value).collect();
        Ok(ProgramPaths { summaries, values })
    }

    /// The first phase. A procedure is visited after each change of a callee's summary, so in the end
    /// its expressions have their final values too.
    fn find_summaries(&mut self, entries: &[ProcedureId]) -> Result<(), ProgramError> {
        let program = self.program;
        let calls = program.known_calls().map(|(site, callee)| (site.caller(), callee));
        let callees = IdLists::grouped(program.procedure_count(), calls);
        let mut schedule = schedule(&callees, |&callee| callee, entries.iter().copied());
        while let Some(visit) = schedule.next() {
            let procedure = ProcedureId::new(visit.procedure.index());
            self.begin(visit, program.exprs.get(procedure).len() + callees.get(procedure).len())?;
            self.evaluate_expressions(procedure, visit.round == 0);
            let new = self.value(procedure, program.exit_paths[procedure]);
            let mut summary = mem::replace(&mut self.summaries[procedure], Approximation::ZERO);
            if self.improve(&mut summary, visit, new) {
                schedule.changed(visit.procedure);
            }
            self.summaries[procedure] = summary;
        }
        Ok(())
    }

    /// Computes all expressions of `procedure` in its first visit, and later only those that hold a
    /// call whose callee has changed.
    fn evaluate_expressions(&mut self, procedure: ProcedureId, is_first_visit: bool) {
        let start = self.program.exprs.range(procedure).start;
        self.is_fresh.clear();
        for (index, expr) in self.program.exprs.get(procedure).iter().enumerate() {
            let is_stale = match *expr {
                _ if is_first_visit => true,
                Expr::Leaf(Leaf::Call(call)) => self.has_changed_callee(procedure, call),
                _ => expr.operands().any(|operand| self.is_fresh[operand.index()]),
            };
            self.is_fresh.push(is_stale);
            if !is_stale {
                continue;
            }
            let value = |id: ExprId| &self.values[start + id.index()];
            self.values[start + index] = match *expr {
                Expr::Zero => Folded::Zero,
                Expr::One => Folded::One,
                Expr::Leaf(Leaf::Edge(edge)) => {
                    Folded::Other(self.weights.edge(self.algebra.algebra, procedure, edge))
                }
                Expr::Leaf(Leaf::Call(call)) => {
                    self.weigh(call).map_or(Folded::Zero, Folded::Other)
                }
                Expr::Seq(first, second) => self.algebra.seq(value(first), value(second)),
                Expr::Alt(left, right) => self.algebra.alt(value(left), value(right)),
                Expr::Star(body) => self.algebra.star(value(body)),
            };
        }
    }

    /// The two times are equal if the caller calls itself, and its latest visit changed its summary.
    fn has_changed_callee(&self, caller: ProcedureId, call: CallId) -> bool {
        let since = self.summaries[caller].visited_at;
        self.program.callees.get(call).iter().any(|callee| match *callee {
            Callee::Known(callee) => self.summaries[callee].changed_at >= since,
            Callee::Unknown => false,
        })
    }

    /// The weight of a call edge, or `None` if no callee returns.
    fn weigh(&mut self, call: CallId) -> Option<A::Value> {
        let (algebra, site) = (&mut *self.algebra.algebra, self.program.sites[call]);
        let mut sum = None;
        for &callee in self.program.callees.get(call) {
            let paths = match callee {
                Callee::Known(callee) => match &self.summaries[callee].value {
                    Some(summary) => self.weights.call(algebra, site, callee, summary),
                    None => continue,
                },
                Callee::Unknown => self.weights.unknown(algebra, site),
            };
            accumulate(algebra, &mut sum, paths);
        }
        sum
    }

    /// The second phase.
    fn find_contexts(
        &mut self,
        entries: &[ProcedureId],
    ) -> Result<IdMap<ProcedureId, Approximation<A::Value>>, ProgramError> {
        let arrivals = self.arrivals();
        let mut is_entry = IdMap::filled(arrivals.len(), false);
        entries.iter().for_each(|&entry| is_entry[entry] = true);
        let mut contexts: IdMap<_, _> = IdMap::filled(arrivals.len(), Approximation::ZERO);
        let mut schedule = schedule(&arrivals, |&(caller, _)| caller, contexts.keys());
        while let Some(visit) = schedule.next() {
            let procedure = ProcedureId::new(visit.procedure.index());
            self.begin(visit, arrivals.get(procedure).len())?;
            let algebra = &mut *self.algebra.algebra;
            let mut new = is_entry[procedure].then(|| algebra.one());
            for &(caller, ref arrival) in arrivals.get(procedure) {
                if let Some(context) = &contexts[caller].value {
                    let paths = algebra.seq(context, arrival);
                    accumulate(algebra, &mut new, paths);
                }
            }
            if self.improve(&mut contexts[procedure], visit, new) {
                schedule.changed(visit.procedure);
            }
        }
        Ok(contexts)
    }

    /// For each procedure, the calls of it that some path reaches: the caller, and the paths from the
    /// caller's entry through the call to the callee's entry.
    fn arrivals(&mut self) -> IdLists<ProcedureId, (ProcedureId, A::Value)> {
        let program = self.program;
        let calls = program.known_calls().map(|(site, callee)| (callee, site));
        let mut arrivals = IdLists::new();
        for (callee, sites) in IdLists::grouped(program.procedure_count(), calls).iter() {
            arrivals.push(sites.iter().filter_map(|&site| {
                let (caller, source) = (site.caller(), site.edge().source());
                let before = self.value(caller, program.node_paths.get(caller)[source.index()])?;
                let entering = self.weights.enter(self.algebra.algebra, site, callee);
                Some((caller, self.algebra.algebra.seq(&before, &entering)))
            }));
        }
        arrivals
    }

    fn value(&mut self, procedure: ProcedureId, id: ExprId) -> Option<A::Value> {
        self.algebra.unfold(self.values[self.program.exprs.range(procedure)][id.index()].clone())
    }

    /// Starts a visit that takes these `steps`. First visits are linear in the program, and free.
    fn begin(&mut self, visit: Visit, steps: usize) -> Result<(), ProgramError> {
        self.clock += 1;
        let steps = if visit.round == 0 { 0 } else { steps as u64 };
        self.budget.spend(steps, Work::Recursion).map_err(|error| ProgramError::OverBudget {
            procedure: ProcedureId::new(visit.procedure.index()),
            budget: error.budget(),
        })
    }

    /// Takes the `new` value that a visit has found, after widening. Returns whether it is a change.
    ///
    /// The new value replaces the old, and is not united with it. It already holds the old one's
    /// paths, and an algebra that counts would count them twice.
    fn improve(
        &mut self,
        current: &mut Approximation<A::Value>,
        visit: Visit,
        new: Option<A::Value>,
    ) -> bool {
        debug_assert!(new.is_some() || current.value.is_none(), "a path cannot be lost");
        current.visited_at = self.clock;
        let Some(mut new) = new.filter(|new| current.value.as_ref() != Some(new)) else {
            return false;
        };
        if let Some(old) = &current.value {
            debug_assert!(visit.is_recursive);
            let procedure = ProcedureId::new(visit.procedure.index());
            new = self.weights.widen(self.algebra.algebra, procedure, current.round, old, new);
            if new == *old {
                return false;
            }
            current.round += 1;
        }
        (current.value, current.changed_at) = (Some(new), self.clock);
        true
    }
}

/// Schedules the procedures that `roots` reach, where each reads the `source` of each of its `inputs`.
fn schedule<T>(
    inputs: &IdLists<ProcedureId, T>,
    source: impl Fn(&T) -> ProcedureId + Copy,
    roots: impl Iterator<Item = ProcedureId>,
) -> Schedule {
    let node = |procedure: ProcedureId| NodeId::new(procedure.index());
    let reads =
        |reader: NodeId| inputs.get(ProcedureId::new(reader.index())).iter().map(source).map(node);
    Schedule::new(&FnGraph::new(inputs.len(), reads), roots.map(node))
}
