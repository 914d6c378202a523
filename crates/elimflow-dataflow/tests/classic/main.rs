//! The classic analyses on random programs, against a graph with a node for each statement.

mod cases;
mod context;
mod memory;
mod program;
mod properties;
mod reference;
mod size;
