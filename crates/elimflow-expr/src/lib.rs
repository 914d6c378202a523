//! Path algebras and path expressions.
#![no_std]

mod algebra;

pub use algebra::Algebra;
