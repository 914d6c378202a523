//! The choice of solver, and its limits.

/// A method for solving a gen/kill problem. All take any graph and give the same answer.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Solver {
    /// A worklist that hands over to elimination when it crawls, as it does in deep loop nests.
    /// It never runs out of budget.
    #[default]
    Auto,
    /// Elimination over the annotated decomposition tree, by the delayed algorithm.
    Adt,
    /// Elimination over the annotated decomposition tree, by the simple algorithm.
    AdtSimple,
    /// Eager elimination on the DJ graph.
    DjEager,
    /// Delayed elimination on the DJ graph.
    DjDelayed,
    /// Hecht and Ullman's passes over all nodes in depth-first order.
    RoundRobin,
    /// Iteration in flow order that returns only to where a set has changed.
    Worklist,
    /// Iteration on a sparse evaluation graph for each strip of facts.
    Sparse,
}

/// How to [`solve`](super::solve) a problem.
///
/// ```
/// use elimflow_dataflow::genkill::{Options, Solver};
///
/// let options = Options::default().with_solver(Solver::Adt).with_memory_limit(500 << 20);
/// assert_eq!(options.solver(), Solver::Adt);
/// ```
#[derive(Clone, Debug)]
pub struct Options {
    pub(super) solver: Solver,
    pub(super) memory_limit: usize,
}

impl Options {
    /// Chooses the solver. The default is [`Solver::Auto`].
    #[must_use]
    pub fn with_solver(self, solver: Solver) -> Self {
        Self { solver, ..self }
    }

    /// Limits the bytes that hold fact sets, in the solution and while solving. The default is
    /// 2 GiB. Tables that only describe the graph are linear in its size, and do not count.
    #[must_use]
    pub fn with_memory_limit(self, bytes: usize) -> Self {
        Self { memory_limit: bytes, ..self }
    }

    /// The chosen solver.
    pub fn solver(&self) -> Solver {
        self.solver
    }
}

impl Default for Options {
    fn default() -> Self {
        Self { solver: Solver::Auto, memory_limit: 2 << 30 }
    }
}
