//! The `dynamic` module.
