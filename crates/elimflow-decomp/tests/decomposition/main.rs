//! The decomposition and its tree, held to their definitions.

mod flat;
mod tree;
