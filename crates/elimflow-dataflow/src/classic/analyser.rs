//! The analyses of a function that has been read.

use core::fmt;
use core::hash::Hash;

use elimflow_code::internal::{Numbering, Recycled};
use elimflow_code::{Cfg, Code};
use elimflow_ssa::CodeSsa;

use super::analysis::Solved;
use super::rules::Coverage;
use super::solve::{Buffers, Job};
use super::{Analysis, AnalysisError, Chains, Definition};
use crate::genkill::{Engine, FactId, LocalSets, Options, Solution, SolveError};

/// A way to solve. It is a pointer, so that a program links only the solvers that it can choose.
type Solver =
    fn(&mut Engine, &Cfg, &LocalSets<'_>, &Options, &mut Solution) -> Result<(), SolveError>;

/// What a context keeps for the analyses.
#[derive(Default)]
struct Kept {
    buffers: Buffers,
    /// By [`Kind`], since a compiler often holds one result of each.
    results: [Recycled<Solved>; 4],
}

#[derive(Clone, Copy)]
enum Kind {
    Live,
    Reaching,
    Available,
    VeryBusy,
}

/// The classic analyses of a [`Code`], for all of its variables or for some.
///
/// It works in buffers that the context keeps. A result borrows nothing, and shares the context's
/// record, so several can be held at once and outlive the next [`read`](Code::read). Each takes time
/// linear in the function, and one gen/kill solve over the facts that leave their blocks.
///
/// ```
#[doc = include_str!("example_ir.md")]
/// use elimflow_dataflow::classic::{Analyser, Code, Location};
///
/// let mut code = Code::new();
/// code.read(&Function::new(&[&["i = n"], &["t = i + 1", "i = t"], &["r = n"]]), NodeId::new(0))?;
/// let live = Analyser::new(&code).live_variables()?;
/// let reaching = Analyser::new(&code).only(|&name| name == "i").reaching_definitions()?;
///
/// let body = NodeId::new(1);
/// assert!(live.top(body).unwrap().iter().eq(&["n", "i"]));
/// assert_eq!(reaching.top(body).unwrap().len(), 2);
/// let mut cursor = live.cursor();
/// let between = cursor.after(Location::new(body, 0)).unwrap();
/// assert!(between.contains(&"t") && !between.contains(&"i"));
/// # Ok::<(), elimflow_dataflow::classic::AnalysisError>(())
/// ```
pub struct Analyser<'a, V, E = ()> {
    code: &'a Code<V, E>,
    coverage: Coverage,
    options: Options,
    solver: Solver,
}

impl<'a, V, E> Analyser<'a, V, E> {
    /// Analyses all variables of `code`, by iteration, within the default memory limit.
    #[inline]
    pub fn new(code: &'a Code<V, E>) -> Self {
        let (coverage, options) = (Coverage::ALL, Options::default());
        Self { code, coverage, options, solver: Engine::iterate }
    }

    /// Covers just the variables for which `is_covered` holds, and the expressions over those. The
    /// answer for each is the same as in the analysis of all.
    #[must_use]
    pub fn only(mut self, is_covered: impl FnMut(&V) -> bool) -> Self {
        self.coverage.narrow(self.code.variables().iter().map(is_covered));
        self
    }

    /// Takes the solver and the limits from `options`. A program that calls this links every gen/kill
    /// solver. Elimination, which [`Solver::Auto`](crate::genkill::Solver::Auto) may then turn to, is
    /// faster where loops nest hundreds deep.
    #[must_use]
    pub fn with_options(self, options: &Options) -> Self {
        Self { options: options.clone(), solver: Engine::solve_on, ..self }
    }

    /// The variables whose value may still be read, in the order of [`Code::variables`]. Every block gets
    /// an answer, reachable or not. Nothing is live after an exit, so a return should use its result.
    ///
    /// # Errors
    ///
    /// If the solver passes a limit.
    pub fn live_variables(&self) -> Result<Analysis<V>, AnalysisError>
    where
        V: Clone,
    {
        self.analyse(Kind::Live, |job, facts| {
            let all = self.code.variables().iter();
            match self.coverage.table() {
                None => facts.list(all.cloned()),
                Some(covered) => facts
                    .list(all.zip(covered.as_slice()).filter(|at| *at.1).map(|at| at.0.clone())),
            }
            job.summarise_liveness(facts.len());
        })
    }

    /// The definitions whose value a variable may still have, ordered by variable and then by location.
    /// None reaches the entry from outside: to follow parameters or uninitialised values, let a first
    /// statement of the entry define them.
    ///
    /// # Errors
    ///
    /// If the solver passes a limit.
    pub fn reaching_definitions(&self) -> Result<Analysis<Definition<V>>, AnalysisError>
    where
        V: Clone,
    {
        self.analyse(Kind::Reaching, |job, facts| {
            job.summarise_reaching(self.code.numbering().values(), facts);
        })
    }

    /// The expressions that every path from the entry has computed since their operands last changed. To
    /// compute one of them again is redundant.
    ///
    /// # Errors
    ///
    /// If the solver passes a limit.
    pub fn available_expressions(&self) -> Result<Analysis<E>, AnalysisError>
    where
        E: Clone + Eq + Hash,
    {
        let computed = self.code.expressions().iter().cloned();
        self.analyse(Kind::Available, |job, facts| {
            job.summarise_expressions(false, computed, facts);
        })
    }

    /// The expressions that every path computes before their operands change. One of them can be hoisted
    /// to where it is very busy. A path that loops for ever and never changes an operand does not count
    /// against an expression.
    ///
    /// # Errors
    ///
    /// If the solver passes a limit.
    pub fn very_busy_expressions(&self) -> Result<Analysis<E>, AnalysisError>
    where
        E: Clone + Eq + Hash,
    {
        let computed = self.code.expressions().iter().cloned();
        self.analyse(Kind::VeryBusy, |job, facts| job.summarise_expressions(true, computed, facts))
    }

    /// The links between uses and definitions. It costs [`CodeSsa::new`], and time and space in step with
    /// the links, which can number uses times definitions.
    ///
    /// # Errors
    ///
    /// If the links would pass the memory limit.
    pub fn chains(&self) -> Result<Chains<V>, AnalysisError>
    where
        V: Clone,
    {
        let form = match self.coverage.table() {
            None => CodeSsa::new(self.code),
            Some(covered) => {
                // The form asks about the variables in their order.
                let mut answers = covered.as_slice().iter();
                CodeSsa::only(self.code, |_| answers.next() == Some(&true))
            }
        };
        Chains::of_form(form, &self.options)
    }

    #[inline]
    fn analyse<F>(
        &self,
        kind: Kind,
        summarise: impl FnOnce(&mut Job<'_>, &mut Numbering<FactId, F>),
    ) -> Result<Analysis<F>, AnalysisError> {
        let (reading, graph) = (self.code.reading(), self.code.segment_cfg());
        let mut facts = Numbering::default();
        let solved = self.code.with_buffers(|Kept { buffers, results }| {
            buffers.engine.name_graph(self.code.generation());
            results[kind as usize].fill(|solved| -> Result<usize, SolveError> {
                solved.entry = graph.entry();
                let mut job = Job { reading, coverage: &self.coverage, buffers, solved };
                summarise(&mut job, &mut facts);
                job.solve(|engine, sets, solution| {
                    if graph.layout().is_empty() {
                        solution.clear();
                        return Ok(());
                    }
                    (self.solver)(engine, graph, sets, &self.options, solution)
                })?;
                Ok(solved.size(reading))
            })
        })?;
        Ok(Analysis { facts, reading: self.code.share_reading(), solved })
    }
}

impl<V: fmt::Debug, E> fmt::Debug for Analyser<'_, V, E> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut fields = f.debug_struct("Analyser");
        fields.field("code", self.code).field("options", &self.options).finish_non_exhaustive()
    }
}
