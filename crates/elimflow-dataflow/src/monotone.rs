//! Monotone frameworks: your own lattice, with transfer functions on nodes, statements and edges.
//!
//! Implement [`Problem`], and solve it on a graph:
//!
//! | Call | For |
//! | --- | --- |
//! | [`solve`] | the common case |
//! | [`try_solve`] | a problem whose transfer functions can fail |
//! | [`solve_backward`] | a backward problem, which needs no entry |
//! | [`SolutionWorkspace`] | many functions, without allocating |
//! | [`solve_sparse`] | a value that few nodes change, as when you follow one variable |
//! | [`SparseSolutionWorkspace`] | many such problems on one graph |
//!
//! The [`Solution`] has the values at both ends of each node, and a [`Cursor`] for single
//! statements. To iterate by yourself, take the [`WeakTopologicalOrder`] that the solver follows.

mod cursor;
mod equations;
mod error;
mod options;
mod order;
mod pending;
mod problem;
mod solution;
mod sparse;
mod strategy;
mod trial;
mod values;
mod visit;
mod workspace;

pub use cursor::Cursor;
pub use elimflow_sparse::Form;
pub use error::SolveError;
pub use options::Options;
pub use order::WeakTopologicalOrder;
pub use problem::{Crossing, Problem};
pub use solution::Solution;
pub use sparse::{PreparedFlow, SparseSolutionWorkspace, solve_sparse};
pub use workspace::{SolutionWorkspace, solve, solve_backward, try_solve};
