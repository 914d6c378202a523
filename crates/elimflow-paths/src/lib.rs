//! Elimination.
#![no_std]

extern crate alloc;

pub mod algebras;
pub mod incremental;
pub mod interprocedural;
