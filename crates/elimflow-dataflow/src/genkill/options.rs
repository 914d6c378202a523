//! The choice of solver, and its limits.

use super::memory::Allowance;

/// A method for solving a gen/kill problem. All take any graph and give the same answer.
///
/// Solvers take the facts in strips of 512 (on 64-bit targets). The costs count steps on one strip's
/// rows, for n nodes and m edges. Those of elimination are for a graph that is reducible in the
/// problem's direction; on another it may run out of [budget](Options::with_budget).
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Solver {
    /// The fastest on real code. Where there are thousands of facts that each hold in few places, it
    /// visits only those places. Otherwise it sweeps over the nodes in the graph's own order, hands
    /// over to elimination if that crawls, as in a deep loop nest, and takes the worklist if the graph
    /// is too tangled for that. It needs no budget. Its method may change between releases.
    #[default]
    Auto,
    /// Elimination over the annotated decomposition tree, by the delayed algorithm. O(m log n).
    AdtDelayed,
    /// Elimination over the annotated decomposition tree, by the simple algorithm. O(n²).
    AdtSimple,
    /// Eager elimination on the DJ graph. O(m n).
    DjEager,
    /// Delayed elimination on the DJ graph. O(m log n).
    DjDelayed,
    /// Hecht and Ullman's passes over all nodes in depth-first order. O(m) for each of the
    /// [`passes`](super::Solution::passes).
    RoundRobin,
    /// Iteration in flow order that returns only to where a set has changed. It visits no more nodes
    /// than round robin, and none more than once for each fact that it gains or loses.
    Worklist,
    /// The worklist on a compact evaluation graph for each strip, which takes O(m) to build.
    Sparse,
}

impl Solver {
    /// Every solver.
    pub const ALL: &[Self] = &[
        Self::Auto,
        Self::AdtDelayed,
        Self::AdtSimple,
        Self::DjEager,
        Self::DjDelayed,
        Self::RoundRobin,
        Self::Worklist,
        Self::Sparse,
    ];
}

/// How to [`solve`](super::solve) a problem.
///
/// ```
/// use elimflow_dataflow::genkill::{Options, Solver};
///
/// let options = Options::default().with_solver(Solver::AdtDelayed).with_memory_limit(500 << 20);
/// assert_eq!(options.solver(), Solver::AdtDelayed);
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Options {
    pub(super) solver: Solver,
    memory_limit: usize,
    budget: Option<u64>,
}

impl Options {
    /// The default options.
    pub fn new() -> Self {
        Self::default()
    }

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

    /// Limits the work of the four elimination solvers that can grow faster than the graph.
    /// [`elimflow_paths::Options::with_budget`] defines the steps and the default.
    #[must_use]
    pub fn with_budget(self, steps: u64) -> Self {
        Self { budget: Some(steps), ..self }
    }

    /// The chosen solver.
    pub fn solver(&self) -> Solver {
        self.solver
    }

    /// The memory that one run may take.
    pub(crate) fn allowance(&self) -> Allowance {
        Allowance::new(self.memory_limit)
    }

    /// The options of the elimination.
    pub(super) fn for_paths(&self) -> elimflow_paths::Options {
        let options = elimflow_paths::Options::default().with_solver(match self.solver {
            Solver::AdtSimple => elimflow_paths::Solver::AdtSimple,
            Solver::DjEager => elimflow_paths::Solver::DjEager,
            Solver::DjDelayed => elimflow_paths::Solver::DjDelayed,
            _ => elimflow_paths::Solver::AdtDelayed,
        });
        self.budget.into_iter().fold(options, elimflow_paths::Options::with_budget)
    }
}

impl Default for Options {
    fn default() -> Self {
        Self { solver: Solver::Auto, memory_limit: 2 << 30, budget: None }
    }
}
