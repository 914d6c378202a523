//! Sparse evaluation graphs.
#![no_std]

extern crate alloc;

mod forms;
mod graph;
mod quotient;
mod reachable;
mod workspace;

pub use forms::Form;
pub use graph::SparseGraph;
pub use workspace::{PreparedGraph, SparseGraphWorkspace};
