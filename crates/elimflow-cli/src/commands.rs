//! The commands. Each has its own arguments, calls the library, and prints the result.

mod adt;
mod analyze;
mod convert;
mod dom;
mod frontiers;
mod loops;
mod paths;
mod phis;
mod solver;
mod sparse;

use anyhow::Result;
use clap::Subcommand;
use clap_complete::Shell;

use crate::args::{Call, Format, WrongCall};
use crate::request::Request;

/// What a command does to each function.
pub(crate) trait Task: Sync {
    /// Refuses a call that cannot work, before any input is read.
    fn check(&self, _format: Format) -> Result<(), WrongCall> {
        Ok(())
    }

    /// Solves and prints one function. Whatever can fail comes before the first word of the answer.
    fn answer(&self, request: Request<'_, '_>) -> Result<()>;
}

#[derive(Subcommand)]
pub(crate) enum Command {
    /// The flowgraph itself: as a list of blocks, as flowgraph JSON or as a picture
    #[command(after_help = convert::EXAMPLES)]
    Convert(Call<convert::Convert>),

    /// The dominator tree or the post-dominator tree
    #[command(after_help = dom::EXAMPLES)]
    Dom(Call<dom::Dom>),

    /// Dominance frontiers; the picture is the DJ graph
    #[command(after_help = frontiers::EXAMPLES)]
    Frontiers(Call<frontiers::ShowFrontiers>),

    /// The loop forest, irreducible loops included
    #[command(after_help = loops::EXAMPLES)]
    Loops(Call<loops::Loops>),

    /// The blocks where each variable of LLVM IR needs a phi in pruned SSA
    #[command(after_help = phis::EXAMPLES)]
    Phis(Call<phis::Phis>),

    /// The annotated decomposition tree, with its F and B sets
    #[command(after_help = adt::EXAMPLES)]
    Adt(Call<adt::Adt>),

    /// The regular expression of all paths from the entry to each block
    #[command(after_help = paths::EXAMPLES)]
    Paths(Call<paths::Paths>),

    /// Data flow: live variables, reaching definitions, expressions, block frequency
    #[command(after_help = analyze::EXAMPLES)]
    Analyze(Call<analyze::Analyze>),

    /// A smaller graph on which an analysis has the same answer
    #[command(after_help = sparse::EXAMPLES)]
    Sparse(Call<sparse::Sparse>),

    /// A completion script for a shell
    #[command(after_help = "Examples:\n  source <(elimflow completions bash)")]
    Completions {
        /// The shell
        shell: Shell,
    },
}
