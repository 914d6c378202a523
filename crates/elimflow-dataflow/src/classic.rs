//! The `classic` module.
