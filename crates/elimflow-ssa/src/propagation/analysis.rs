//! Sparse analyses of an IR that is in SSA form, made from closures.

mod blocks;
mod cycles;
mod problem;
mod refinements;
mod run;
mod solution;
mod tasks;
mod values;

use alloc::vec::Vec;
use core::fmt;
use core::hash::Hash;
use core::marker::PhantomData;

use elimflow_code::{Code, Lattice, Location};
use elimflow_graph::{Direction, Edge};

use self::problem::Closures;
use self::run::Run;
pub use self::solution::{BudgetError, ValueSolution};
use self::values::Known;
pub use self::values::Values;
use super::solver::{Agenda, Cells, Solver};

const BASE_BUDGET: u64 = 100_000;
const BUDGET_PER_ITEM: u64 = 1000;

/// A sparse analysis of an IR that is in SSA form: one result of the type `T` for each variable `V`.
///
/// It runs on the IR's [`Code`], builds no second form, and handles phis and block parameters itself.
/// [Forwards](Self::forward), results flow from definitions to uses, and a block counts only once an
/// edge into it can be taken. [Backwards](Self::backward), they flow from uses to definitions.
///
/// The closures must be monotone, and may depend on other results only through their [`Values`]. The
/// other type parameters are those of the closures. The manual's page on SSA has examples.
///
/// # Cost
///
/// Each statement and edge is asked about once in flow order, and again only when something that it
/// has read changes. A phi joins just the operand that changed. So the time is linear in the code,
/// times the height of the lattice and the most operands of one statement.
#[derive(Clone)]
pub struct ValueAnalysis<
    V,
    T,
    J,
    W,
    S = fn(Location, &mut Values<'_, V, T>),
    B = fn(Edge, &mut Values<'_, V, T>) -> bool,
    I = fn(&V) -> T,
    C = fn(&V, Edge) -> T,
> {
    settings: Settings<V, T, J, W>,
    closures: Closures<S, B, I, C>,
}

#[derive(Clone)]
struct Settings<V, T, J, W> {
    direction: Direction,
    lattice: Lattice<T, J, W>,
    fallback: T,
    narrowing_passes: usize,
    budget: Option<u64>,
    variable: PhantomData<fn(&V)>,
}

/// What a [`Code`] keeps from one analysis to the next.
#[derive(Default)]
struct Buffers {
    agenda: Agenda,
    is_way_taken: Vec<bool>,
}

impl<V, T, J, W> ValueAnalysis<V, T, J, W> {
    /// An analysis from definitions to uses, such as constants or ranges.
    ///
    /// `unknown` is the lattice's greatest value. It stands for whatever the closures do not say, so
    /// they need handle only the statements that they understand. It is also the result of a variable
    /// that is not in SSA form, because it has several definitions or one that may not happen. Any other
    /// variable's definition must dominate its uses.
    pub fn forward(lattice: Lattice<T, J, W>, unknown: T) -> Self {
        Self::new(Direction::Forward, lattice, unknown)
    }

    /// An analysis from uses to definitions, such as demanded bits or dead arguments.
    ///
    /// `unused` is the lattice's least value, which [`Values::get`] gives for a variable that no use
    /// has set. Every block that the entry reaches counts, and a phi sets its operands to its own result.
    pub fn backward(lattice: Lattice<T, J, W>, unused: T) -> Self {
        Self::new(Direction::Backward, lattice, unused)
    }

    fn new(direction: Direction, lattice: Lattice<T, J, W>, fallback: T) -> Self {
        let (narrowing_passes, budget, variable) = Default::default();
        Self {
            settings: Settings { direction, lattice, fallback, narrowing_passes, budget, variable },
            closures: Closures { statement: None, edge: None, start: None, constant: None },
        }
    }
}

impl<V, T, J, W, S, B, I, C> ValueAnalysis<V, T, J, W, S, B, I, C> {
    /// Says what a statement does, unless it is a phi. Forwards, `evaluate` [gets](Values::get) its
    /// operands and [sets](Values::set) its results, all in one call, and a result that it does not set
    /// is unknown. Backwards, it gets the results and sets the operands.
    ///
    /// A list of [parameters](elimflow_code::Statement::parameters) is asked about too. Set nothing
    /// there, since its edges give it its values.
    pub fn on_statement<F>(self, evaluate: F) -> ValueAnalysis<V, T, J, W, F, B, I, C>
    where
        F: FnMut(Location, &mut Values<'_, V, T>),
    {
        let Closures { edge, start, constant, .. } = self.closures;
        let closures = Closures { statement: Some(evaluate), edge, start, constant };
        ValueAnalysis { settings: self.settings, closures }
    }

    /// Says whether control can take an edge, and what it then [refines](Values::refine). By default
    /// it can take every edge. Once the answer has been yes, the edge stays taken.
    ///
    /// Backwards, a no only keeps the phis of the target from setting their operands on that edge.
    pub fn on_edge<F>(self, can_take: F) -> ValueAnalysis<V, T, J, W, S, F, I, C>
    where
        F: FnMut(Edge, &mut Values<'_, V, T>) -> bool,
    {
        let Closures { statement, start, constant, .. } = self.closures;
        let closures = Closures { statement, edge: Some(can_take), start, constant };
        ValueAnalysis { settings: self.settings, closures }
    }

    /// Forwards, gives the value at the start of the function of each variable that no statement
    /// defines, and of each phi and parameter of the entry. Those are the arguments, the undefined
    /// values and, in some IRs, the constants. By default they are unknown.
    ///
    /// A least value lets a phi ignore an undefined operand. But then [`on_edge`](Self::on_edge) must
    /// say yes to a branch on it. Otherwise it takes neither arm, and all after it counts as dead.
    pub fn on_start<F>(self, value: F) -> ValueAnalysis<V, T, J, W, S, B, F, C>
    where
        F: FnMut(&V) -> T,
    {
        let Closures { statement, edge, constant, .. } = self.closures;
        let closures = Closures { statement, edge, start: Some(value), constant };
        ValueAnalysis { settings: self.settings, closures }
    }

    /// Forwards, gives the constant that an edge passes to a phi or parameter, where the description
    /// names no variable. By default it is unknown.
    pub fn on_constant<F>(self, value: F) -> ValueAnalysis<V, T, J, W, S, B, I, F>
    where
        F: FnMut(&V, Edge) -> T,
    {
        let Closures { statement, edge, start, .. } = self.closures;
        let closures = Closures { statement, edge, start, constant: Some(value) };
        ValueAnalysis { settings: self.settings, closures }
    }

    /// Follows widening by up to this many passes that narrow. The default is none. Each solves the
    /// function again, from what the last one brought round each loop.
    ///
    /// A [lattice widens](Lattice::with_widening) only what comes round a loop to a phi that its own
    /// operand depends on. Any other phi of a loop's header is first joined for 16 rounds.
    #[must_use]
    pub fn with_narrowing(mut self, passes: usize) -> Self {
        self.settings.narrowing_passes = passes;
        self
    }

    /// Limits the steps before the results settle. A step is to tell one reader of a change, or to
    /// read again. The default is 100,000, and 1,000 more for each statement, use and edge.
    #[must_use]
    pub fn with_budget(mut self, steps: u64) -> Self {
        self.settings.budget = Some(steps);
        self
    }

    /// Solves the analysis for the function that `code` has read.
    ///
    /// # Errors
    ///
    /// If the results do not settle within the [budget](Self::with_budget).
    pub fn solve<'a, E>(
        &mut self,
        code: &'a Code<V, E>,
    ) -> Result<ValueSolution<'a, V, T>, BudgetError>
    where
        V: Eq + Hash,
        T: Clone + PartialEq,
        J: Fn(&T, &T) -> T,
        W: Fn(usize, &T, &T) -> T,
        S: FnMut(Location, &mut Values<'_, V, T>),
        B: FnMut(Edge, &mut Values<'_, V, T>) -> bool,
        I: FnMut(&V) -> T,
        C: FnMut(&V, Edge) -> T,
    {
        let Settings { direction, ref lattice, ref fallback, narrowing_passes, budget, .. } =
            self.settings;
        let (cfg, record, variables) = (code.cfg(), code.record(), code.numbering());
        let size = record.statements.len() + record.uses.len() + cfg.edge_count();
        let budget = budget.unwrap_or(BASE_BUDGET + BUDGET_PER_ITEM * size as u64);
        code.with_buffers(|Buffers { agenda, is_way_taken }| {
            let (mut cells, is_taken, refinements) = <(Cells<T>, _, _)>::default();
            let mut run = Run {
                code,
                problem: &mut self.closures,
                direction,
                needs_widening: lattice.needs_widening(),
                solver: Solver { agenda, cells: &mut cells, lattice },
                known: Known { cfg, variables, fallback, is_taken, refinements },
                progress: Default::default(),
                is_way_taken,
                written: Vec::new(),
                is_reassigned: Vec::new(),
                cycles: None,
            };
            run.lay_out();
            for pass in 0..=narrowing_passes {
                if pass > 0 && !run.solver.prepare_to_narrow() {
                    break;
                }
                run.solve(budget).map_err(|node| BudgetError { node, budget })?;
            }
            let Run { progress, known: Known { is_taken, refinements, .. }, .. } = run;
            Ok(ValueSolution {
                cfg,
                variables,
                cells: cells.values,
                progress,
                is_taken,
                refinements,
            })
        })
    }
}

impl<V, T, J, W, S, B, I, C> fmt::Debug for ValueAnalysis<V, T, J, W, S, B, I, C> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut fields = f.debug_struct("ValueAnalysis");
        fields.field("direction", &self.settings.direction).finish_non_exhaustive()
    }
}
