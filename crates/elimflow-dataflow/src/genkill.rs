//! Gen/kill problems: each node maps a set of facts `x` to `gen ∪ (x − kill)`.
//!
//! Describe a [`Problem`], [`solve`] it on a graph, and read each node's sets from the
//! [`Solution`].

mod columns;
mod error;
mod facts;
mod flow;
mod memory;
mod options;
mod problem;
mod rows;
mod run;
mod solution;
mod solvers;
mod strip;
mod why;
mod workspace;

pub use error::SolveError;
pub use facts::{FactId, FactSet, Facts};
pub use options::{Options, Solver};
pub use problem::{Meet, Problem};
pub use solution::{Side, Solution};
pub use why::{Explanation, Reason, why};
pub use workspace::{SolutionWorkspace, solve};
