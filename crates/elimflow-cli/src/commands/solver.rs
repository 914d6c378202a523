//! The `--solver` flag.

use clap::ValueEnum;
use clap::builder::{PossibleValuesParser, TypedValueParser};
use elimflow::dataflow::genkill;
use elimflow::paths;

#[derive(Clone, Copy, ValueEnum)]
pub(super) enum Solver {
    /// The fastest for the graph
    Auto,
    /// Elimination over the decomposition tree, delayed
    Adt,
    /// Elimination over the decomposition tree, simple
    AdtSimple,
    /// Eager elimination on the DJ graph
    DjEager,
    /// Delayed elimination on the DJ graph
    DjDelayed,
    /// Passes in depth-first order; not for frequency
    RoundRobin,
    /// A worklist in flow order; not for frequency
    Worklist,
    /// Iteration on sparse graphs; not for frequency
    Sparse,
}

impl Solver {
    /// Parses only the solvers that work in any algebra.
    pub(super) fn elimination_parser() -> impl TypedValueParser<Value = Self> {
        let solvers = Self::value_variants().iter().filter(|it| it.elimination().is_some());
        PossibleValuesParser::new(solvers.filter_map(Self::to_possible_value))
            .try_map(|name| Self::from_str(&name, false))
    }

    /// The options of this solver for any algebra, or `None` if it only iterates over sets.
    pub(super) fn path_options(self, budget: Option<u64>) -> Option<paths::Options> {
        let options = paths::Options::default().with_solver(self.elimination()?);
        Some(budget.into_iter().fold(options, paths::Options::with_budget))
    }

    pub(super) fn gen_kill(self) -> genkill::Solver {
        match self {
            Self::Auto => genkill::Solver::Auto,
            Self::Adt => genkill::Solver::AdtDelayed,
            Self::AdtSimple => genkill::Solver::AdtSimple,
            Self::DjEager => genkill::Solver::DjEager,
            Self::DjDelayed => genkill::Solver::DjDelayed,
            Self::RoundRobin => genkill::Solver::RoundRobin,
            Self::Worklist => genkill::Solver::Worklist,
            Self::Sparse => genkill::Solver::Sparse,
        }
    }

    fn elimination(self) -> Option<paths::Solver> {
        match self {
            Self::Auto => Some(paths::Solver::Auto),
            Self::Adt => Some(paths::Solver::AdtDelayed),
            Self::AdtSimple => Some(paths::Solver::AdtSimple),
            Self::DjEager => Some(paths::Solver::DjEager),
            Self::DjDelayed => Some(paths::Solver::DjDelayed),
            Self::RoundRobin | Self::Worklist | Self::Sparse => None,
        }
    }
}
