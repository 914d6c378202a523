//! The `algebras` module.
