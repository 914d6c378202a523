//! The `llvm` module.
