//! Decomposition.
#![no_std]

extern crate alloc;

mod decomposition;
pub mod reduction;

pub use decomposition::{Decomposition, DecompositionWorkspace};
