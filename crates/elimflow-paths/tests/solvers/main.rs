//! The exhaustive solvers, held to the definition of a sum over paths.

mod counts;
mod exactness;
mod growth;

use elimflow_paths::{Options, Solver};

fn options(solver: Solver) -> Options {
    Options::default().with_solver(solver)
}
