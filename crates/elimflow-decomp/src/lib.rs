//! Decomposition.
#![no_std]

extern crate alloc;

pub mod reduction;
