//! The flags that raise limits, and which of them an error calls for.

use clap::Args;
use elimflow::dataflow::classic::AnalysisError;
use elimflow::dataflow::genkill::SolveError;
use elimflow::dominance::FrontierLimitError;
use elimflow::formats::picture::{SvgOptions, TooLargeError};
use elimflow::formats::{Limit, ReadError, ReadOptions};
use elimflow::paths::BudgetError;
use elimflow::paths::algebras::FrequencyError;

#[derive(Args)]
#[command(next_help_heading = "Limits, for each function")]
pub(crate) struct Limits {
    /// The most nodes
    #[arg(long, value_name = "N", default_value_t = default(Limit::Nodes), hide_short_help = true)]
    max_nodes: u64,

    /// The most edges
    #[arg(long, value_name = "N", default_value_t = default(Limit::Edges), hide_short_help = true)]
    max_edges: u64,

    /// The most facts
    #[arg(long, value_name = "N", default_value_t = default(Limit::Facts), hide_short_help = true)]
    max_facts: u64,

    /// The most nodes times facts
    #[arg(long, value_name = "N", default_value_t = default(Limit::Cells), hide_short_help = true)]
    max_cells: u64,

    /// The most DOT subgraphs inside each other
    #[arg(long, value_name = "N", default_value_t = default(Limit::Nesting), hide_short_help = true)]
    max_nesting: u64,

    /// The most boxes and bends in an SVG picture
    #[arg(long, value_name = "N", default_value_t = SvgOptions::default().size_limit(), hide_short_help = true)]
    max_picture: usize,
}

fn default(limit: Limit) -> u64 {
    ReadOptions::new().limit(limit)
}

impl Limits {
    pub(crate) fn read_options(&self) -> ReadOptions {
        ReadOptions::new()
            .with_limit(Limit::Nodes, self.max_nodes)
            .with_limit(Limit::Edges, self.max_edges)
            .with_limit(Limit::Facts, self.max_facts)
            .with_limit(Limit::Cells, self.max_cells)
            .with_limit(Limit::Nesting, self.max_nesting)
    }

    pub(crate) fn svg_options(&self) -> SvgOptions {
        SvgOptions::default().with_size_limit(self.max_picture)
    }
}

/// How to get past the limit that caused `error`, if one did.
pub(crate) fn advice(error: &anyhow::Error) -> Option<&'static str> {
    if let Some(error) = error.downcast_ref::<ReadError>() {
        return match error.limit()? {
            Limit::Nodes => Some("raise it with --max-nodes"),
            Limit::Edges => Some("raise it with --max-edges"),
            Limit::Facts => Some("raise it with --max-facts"),
            Limit::Cells => Some("raise it with --max-cells"),
            Limit::Nesting => Some("raise it with --max-nesting"),
            _ => None,
        };
    }
    if let Some(error) = error.downcast_ref::<FrontierLimitError>() {
        let can_be_held = u32::try_from(error.needed()).is_ok();
        return Some(if can_be_held {
            "raise it with --max-members"
        } else {
            "no --max-members can hold that many"
        });
    }
    let gen_kill = match error.downcast_ref() {
        Some(AnalysisError::Solve(error)) => Some(error),
        _ => error.downcast_ref(),
    };
    match (gen_kill, error.downcast_ref()) {
        (Some(SolveError::TooLarge { .. }), _) => Some("raise it with --max-memory"),
        (Some(SolveError::Budget { .. }), _) => {
            Some("raise it with --budget, or use --solver auto")
        }
        (_, Some(FrequencyError::Budget(_) | FrequencyError::OverBudget { .. })) => {
            Some("raise it with --budget")
        }
        _ if error.is::<BudgetError>() => Some("raise it with --budget"),
        _ if error.is::<TooLargeError>() => {
            Some("raise it with --max-picture, or use --format dot")
        }
        _ => None,
    }
}
