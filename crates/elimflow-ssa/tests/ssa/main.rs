//! SSA form against its definition, and against an interpreter.

mod builder;
mod construction;
mod language;
mod large;
mod leaving;
mod misuse;
mod promotion;
mod propagation;
