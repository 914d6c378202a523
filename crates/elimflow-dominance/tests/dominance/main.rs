//! Every result of the crate against its definition.

mod tree;
