//! The `monotone` module.
