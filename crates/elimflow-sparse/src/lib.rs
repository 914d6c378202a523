#![doc = include_str!("../README.md")]
#![no_std]

extern crate alloc;

mod forms;
mod graph;
mod interprocedural;
mod partial;
mod quotient;
mod reachable;
mod workspace;

pub use forms::Form;
pub use graph::SparseGraph;
pub use interprocedural::{Procedure, SparseProgram, UnknownCallee};
pub use partial::Role;
pub use workspace::{PreparedGraph, SparseGraphWorkspace};
