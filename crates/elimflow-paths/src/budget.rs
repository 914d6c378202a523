//! The limit on work that can grow faster than the graph.

/// Solving would pass the [budget](crate::Options::with_budget).
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("{work} would pass the budget of {budget} steps{}", work.remedy())]
pub struct BudgetError {
    budget: u64,
    work: Work,
}

impl BudgetError {
    /// The number of steps that were allowed.
    pub fn budget(&self) -> u64 {
        self.budget
    }

    /// Whether it was the elimination of an irreducible group that was refused.
    pub(crate) fn is_for_group(&self) -> bool {
        matches!(self.work, Work::Group { .. })
    }
}

/// What the steps are spent on.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
pub(crate) enum Work {
    #[error("eliminating an irreducible group of {node_count} nodes")]
    Group { node_count: usize },
    #[error("the simple algorithm's updates")]
    Updates,
    #[error("the eager method's derived edges")]
    DerivedEdges,
    #[error("iterating a recursion")]
    Recursion,
}

impl Work {
    fn remedy(self) -> &'static str {
        match self {
            Self::Group { .. } | Self::Recursion => "",
            Self::Updates | Self::DerivedEdges => " (a delayed solver avoids them)",
        }
    }
}

/// The steps that one run may still take.
#[derive(Clone, Debug)]
pub(crate) struct Budget {
    total: u64,
    left: u64,
    /// The most steps that one pivot of a sparse elimination may take.
    largest_pivot: u64,
}

impl Budget {
    pub(crate) fn new(total: u64) -> Self {
        Self { total, left: total, largest_pivot: u64::MAX }
    }

    pub(crate) fn with_largest_pivot(self, steps: u64) -> Self {
        Self { largest_pivot: steps, ..self }
    }

    /// As [`spend`](Self::spend), for the steps of one pivot.
    pub(crate) fn spend_on_pivot(&mut self, steps: u64, work: Work) -> Result<(), BudgetError> {
        if steps > self.largest_pivot {
            return Err(BudgetError { budget: self.total, work });
        }
        self.spend(steps, work)
    }

    /// Fails if `steps` could not be paid for.
    pub(crate) fn afford(&self, steps: u64, work: Work) -> Result<(), BudgetError> {
        self.clone().spend(steps, work)
    }

    /// Pays for `steps` before they are taken.
    #[inline]
    pub(crate) fn spend(&mut self, steps: u64, work: Work) -> Result<(), BudgetError> {
        self.left = self.left.checked_sub(steps).ok_or(BudgetError { budget: self.total, work })?;
        Ok(())
    }
}
