//! The `incremental` module.
