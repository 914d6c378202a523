//! Monotone frameworks: your own lattice, with transfer functions on nodes and edges.
//!
//! Implement [`Problem`], and [`solve`] it on a graph. If few nodes change the value, as when you
//! follow one variable, [`solve_sparse`] visits only those and some joins, and a
//! [`SparseSolutionWorkspace`] does so for many problems on one graph.

mod equations;
mod error;
mod iterate;
mod options;
mod problem;
mod solution;
mod sparse;

pub use elimflow_sparse::Form;
pub use error::SolveError;
pub use iterate::solve;
pub use options::Options;
pub use problem::Problem;
pub use solution::Solution;
pub use sparse::{PreparedFlow, SparseSolutionWorkspace, solve_sparse};
