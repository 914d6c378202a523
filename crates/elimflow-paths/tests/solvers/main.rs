//! The exhaustive solvers, held to the definition of a sum over paths.

mod exactness;

use elimflow_paths::{Options, Solver};

fn options(solver: Solver) -> Options {
    Options::default().with_solver(solver)
}
