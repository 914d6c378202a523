//! Dominance.
#![no_std]

extern crate alloc;

pub mod dynamic;
mod immediate;
mod solvers;
mod spanning;
mod tree;
mod workspace;

pub use immediate::ImmediateDominators;
pub use tree::DominatorTree;
pub use workspace::DominatorWorkspace;
