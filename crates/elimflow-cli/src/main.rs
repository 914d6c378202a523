//! The `elimflow` command: arguments and printing round the `elimflow` library.

mod args;
mod commands;
mod limits;
mod names;
mod print;
mod request;
mod run;

use std::io::{self, Write};
use std::process::ExitCode;

use clap::{CommandFactory, Parser};

use args::{Cli, WrongCall};
use commands::Command;

fn main() -> ExitCode {
    let Err(error) = dispatch(&Cli::parse().command) else { return ExitCode::SUCCESS };
    let is_closed_pipe = |cause: &io::Error| cause.kind() == io::ErrorKind::BrokenPipe;
    if error.downcast_ref().is_some_and(is_closed_pipe) {
        return ExitCode::SUCCESS;
    }
    print::error(&format!("{error:#}"));
    ExitCode::from(if error.is::<WrongCall>() { 2 } else { 1 })
}

fn dispatch(command: &Command) -> anyhow::Result<()> {
    match command {
        Command::Convert(call) => run::run(&call.task, &call.common),
        Command::Dom(call) => run::run(&call.task, &call.common),
        Command::Frontiers(call) => run::run(&call.task, &call.common),
        Command::Loops(call) => run::run(&call.task, &call.common),
        Command::Phis(call) => run::run(&call.task, &call.common),
        Command::Adt(call) => run::run(&call.task, &call.common),
        Command::Paths(call) => run::run(&call.task, &call.common),
        Command::Analyze(call) => run::run(&call.task, &call.common),
        Command::Sparse(call) => run::run(&call.task, &call.common),
        Command::Completions { shell } => {
            // The generator panics if a write fails, so it writes to memory.
            let mut script = Vec::new();
            clap_complete::generate(*shell, &mut Cli::command(), "elimflow", &mut script);
            Ok(io::stdout().write_all(&script)?)
        }
    }
}
