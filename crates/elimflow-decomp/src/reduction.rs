//! The `reduction` module.
