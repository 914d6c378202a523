//! The choice of a solver, and its budget.

use crate::budget::Budget;

/// A method of elimination. All give the same answer on every graph, irreducible ones too.
///
/// The costs are for reducible graphs. Each group of dominator-tree siblings that form a cycle adds
/// a sparse elimination, which is about linear on real code and cubic at worst.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Solver {
    /// The fastest method for the graph, in O(m log n): Tarjan's interval analysis, which needs no
    /// dominators, if the graph is reducible, and otherwise [`AdtDelayed`](Self::AdtDelayed). The
    /// choice may change between releases.
    #[default]
    Auto,
    /// Scholz and Blieberger's simple algorithm, which updates every node of both intervals at each
    /// composition of the annotated decomposition tree. O(n²).
    AdtSimple,
    /// Scholz and Blieberger's delayed algorithm, which updates a node only when an edge leaves it.
    /// O(m log n).
    AdtDelayed,
    /// Sreedhar, Gao and Lee's eager method, which lifts the J edges of the DJ graph one level at a
    /// time. O(m n).
    DjEager,
    /// Sreedhar, Gao and Lee's delayed method, which lifts a J edge to its top node at once.
    /// O(m log n).
    DjDelayed,
}

impl Solver {
    /// Every solver.
    pub const ALL: &[Self] =
        &[Self::Auto, Self::AdtSimple, Self::AdtDelayed, Self::DjEager, Self::DjDelayed];
}

/// How to solve. The default takes [`Solver::Auto`] and a budget that grows with the graph.
///
/// ```
/// use elimflow_paths::{Options, Solver};
///
/// let options = Options::default().with_solver(Solver::DjEager).with_budget(1_000_000);
/// assert_eq!(options.solver(), Solver::DjEager);
/// ```
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Options {
    solver: Solver,
    budget: Option<u64>,
    largest_pivot: Option<u64>,
}

const DEFAULT_STEPS: u64 = 1 << 22;
const DEFAULT_STEPS_PER_EDGE: u64 = 4;
const DEFAULT_ROUNDS_OF_RECURSION: u64 = 64;

impl Options {
    /// The default options.
    pub fn new() -> Self {
        Self::default()
    }

    /// Chooses the solver.
    #[must_use]
    pub fn with_solver(self, solver: Solver) -> Self {
        Self { solver, ..self }
    }

    /// Limits the work that can grow faster than the graph to this many steps.
    ///
    /// A step is one product: in the elimination of an irreducible group, in an update of
    /// [`Solver::AdtSimple`], or in an E2b rule of [`Solver::DjEager`]. The other solvers spend
    /// nothing on a reducible graph. The default is 2²² steps and 4 more for each reachable edge.
    ///
    /// [`frequencies`](crate::algebras::frequencies) has a dense kernel that does 256 products in a
    /// step. [`Program::evaluate`](crate::interprocedural::Program::evaluate) has steps of its own.
    #[must_use]
    pub fn with_budget(self, steps: u64) -> Self {
        Self { budget: Some(steps), ..self }
    }

    /// The chosen solver.
    pub fn solver(&self) -> Solver {
        self.solver
    }

    /// Makes the solver give up on an irreducible group once its cheapest pivot takes more than
    /// this many steps, for a caller that has a better method for dense groups.
    pub(crate) fn with_largest_pivot(self, steps: u64) -> Self {
        Self { largest_pivot: Some(steps), ..self }
    }

    /// A fresh budget for the recursion of a program, one round of which takes `size` steps.
    pub(crate) fn budget_for_recursion(&self, size: usize) -> Budget {
        Budget::new(
            self.budget.unwrap_or(DEFAULT_STEPS + DEFAULT_ROUNDS_OF_RECURSION * size as u64),
        )
    }

    /// A fresh budget for a graph of `edge_count` edges.
    pub(crate) fn budget_for(&self, edge_count: usize) -> Budget {
        let default = DEFAULT_STEPS + DEFAULT_STEPS_PER_EDGE * edge_count as u64;
        Budget::new(self.budget.unwrap_or(default))
            .with_largest_pivot(self.largest_pivot.unwrap_or(u64::MAX))
    }
}
