#![doc = include_str!("../README.md")]
#![no_std]

extern crate alloc;

mod algebra;
mod counts;
mod dag;
mod display;
mod evaluate;
mod expr;
mod interner;
mod simplifier;

pub use algebra::Algebra;
pub use counts::OperatorCounts;
pub use dag::Dag;
pub use expr::{Expr, ExprId};
pub use interner::Interner;
pub use simplifier::Simplifier;
