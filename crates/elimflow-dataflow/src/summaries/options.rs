//! The limit of the iteration.

/// How to [`solve`](super::solve) a problem.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Options {
    pub(super) budget: u64,
}

impl Options {
    /// The default options.
    pub fn new() -> Self {
        Self { budget: 1000 }
    }

    /// Limits how often the summaries of a recursive component are computed, to this many visits
    /// for each of its procedures on average. The default is 1,000.
    #[must_use]
    pub fn with_budget(self, visits: u64) -> Self {
        Self { budget: visits }
    }
}

impl Default for Options {
    fn default() -> Self {
        Self::new()
    }
}
