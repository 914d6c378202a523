//! The limits of an iteration.

/// How to solve a problem.
///
/// ```
/// use elimflow_dataflow::monotone::Options;
///
/// let options = Options::default().with_budget(50_000).with_narrowing(2);
/// ```
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Options {
    pub(super) budget: Option<u64>,
    pub(super) narrowing: usize,
    pub(super) skips_trial: bool,
}

impl Options {
    /// The default options.
    pub fn new() -> Self {
        Self::default()
    }

    /// Limits the visits to nodes, in all, before the values settle. The default is 100,000, and
    /// 1,000 more for each node that gets values.
    #[must_use]
    pub fn with_budget(self, visits: u64) -> Self {
        Self { budget: Some(visits), ..self }
    }

    /// Once a loop has settled, and before the nodes after it see its values, computes each of them
    /// again from its neighbours, in up to this many passes over the loop. That wins back precision
    /// that widening gave away, and the result is sound after any number of passes. The default is
    /// none.
    ///
    /// Narrowing stops as soon as a pass changes nothing, and its passes do not count against the
    /// budget. If it lowers what enters an inner loop, that loop is solved afresh, which does count.
    #[must_use]
    pub fn with_narrowing(self, passes: usize) -> Self {
        Self { narrowing: passes, ..self }
    }

    /// Whether [`solve`](super::solve) and [`try_solve`](super::try_solve) first try a few sweeps
    /// that only join, if the values are small or need no widening. The default is yes. Turn them off
    /// if the answer of a forward problem that widens must not depend on ids or on the size of its
    /// values.
    ///
    /// [`solve_blocks`](super::solve_blocks) and [`solve_statements`](super::solve_statements) ignore
    /// this, and never sweep a problem that widens.
    #[must_use]
    pub fn with_trial_sweeps(self, tries_sweeps: bool) -> Self {
        Self { skips_trial: !tries_sweeps, ..self }
    }

    #[inline]
    pub(super) fn budget(&self, node_count: usize) -> u64 {
        self.budget.unwrap_or((node_count as u64).saturating_add(100).saturating_mul(1000))
    }
}
