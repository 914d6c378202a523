//! SSA form against its definition, and against an interpreter.

mod construction;
mod large;
mod misuse;
