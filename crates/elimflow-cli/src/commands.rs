//! The commands. Each has its own arguments, calls the library, and prints the result.

mod adt;
mod analyze;
mod calls;
mod control;
mod convert;
mod dom;
mod frontiers;
mod loops;
mod paths;
mod phis;
mod solver;
mod sparse;
mod ssa;

use std::io::{self, Write};

use anyhow::Result;
use clap::{CommandFactory, Parser, Subcommand};
use clap_complete::Shell;

use crate::args::Call;
use crate::run::{run, run_on_files};

const EXAMPLES: &str = "\
Examples:
  clang -g -S -emit-llvm sort.c
  elimflow dom sort.ll                      the dominator tree of each function
  elimflow analyze live sort.ll -f sort     the live variables of one function
  elimflow loops sort.ll -o loops.svg       a picture
  elimflow paths cfg.dot --format json      one JSON object for each function

`elimflow COMMAND --help` has more. Exit status: 0, or 1 for bad input, or 2 for a wrong call.";

/// Control-flow and data-flow analysis of LLVM IR, Graphviz DOT and flowgraph JSON.
#[derive(Parser)]
#[command(name = "elimflow", version, after_help = EXAMPLES)]
pub(crate) struct Cli {
    #[command(subcommand)]
    command: Command,
}

impl Cli {
    pub(crate) fn run(&self) -> Result<()> {
        match &self.command {
            Command::Convert(call) => run(&call.task, &call.common),
            Command::Dom(call) => run(&call.task, &call.common),
            Command::Frontiers(call) => run(&call.task, &call.common),
            Command::Control(call) => run(&call.task, &call.common),
            Command::Loops(call) => run(&call.task, &call.common),
            Command::Phis(call) => run(&call.task, &call.common),
            Command::Ssa(call) => run(&call.task, &call.common),
            Command::Adt(call) => run(&call.task, &call.common),
            Command::Paths(call) => run(&call.task, &call.common),
            Command::Analyze(call) => run(&call.task, &call.common),
            Command::Sparse(call) => run(&call.task, &call.common),
            Command::Calls(call) => run_on_files(&call.task, &call.common),
            Command::Completions { shell } => {
                // The generator panics if a write fails, so it writes to memory.
                let mut script = Vec::new();
                clap_complete::generate(*shell, &mut Self::command(), "elimflow", &mut script);
                Ok(io::stdout().write_all(&script)?)
            }
        }
    }
}

#[derive(Subcommand)]
enum Command {
    /// The flowgraph itself: as a list of blocks, as flowgraph JSON or as a picture
    #[command(after_help = convert::EXAMPLES)]
    Convert(Call<convert::Convert>),

    /// The dominator tree or the post-dominator tree
    #[command(after_help = dom::EXAMPLES)]
    Dom(Call<dom::Dom>),

    /// Dominance frontiers; the picture is the DJ graph
    #[command(after_help = frontiers::EXAMPLES)]
    Frontiers(Call<frontiers::ShowFrontiers>),

    /// Control dependence: the edges that decide whether each block runs
    #[command(after_help = control::EXAMPLES)]
    Control(Call<control::Control>),

    /// The loop forest, irreducible loops included
    #[command(after_help = loops::EXAMPLES)]
    Loops(Call<loops::Loops>),

    /// The blocks where each variable of LLVM IR needs a phi in pruned SSA
    #[command(after_help = phis::EXAMPLES)]
    Phis(Call<phis::Phis>),

    /// Pruned SSA form of the variables of LLVM IR: the phis, and what each load reads
    #[command(after_help = ssa::EXAMPLES)]
    Ssa(Call<ssa::ShowSsa>),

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

    /// The call graph of LLVM IR, with its recursion and the depth of its stacks
    #[command(after_help = calls::EXAMPLES)]
    Calls(Call<calls::Calls>),

    /// A completion script for a shell
    #[command(after_help = "Examples:\n  source <(elimflow completions bash)")]
    Completions {
        /// The shell
        shell: Shell,
    },
}
