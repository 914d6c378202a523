//! Flowgraph JSON.
//!
//! A first pass checks the syntax and notes where the value of each key lies. The values are parsed
//! later, in the order that the checks need: `nodes` before `edges`, wherever each stands in the
//! file. An error can then point at the very number that is wrong.

mod names;
mod read;
mod value;
mod write;

pub(crate) use read::{Object, outline};
pub(crate) use write::write;
