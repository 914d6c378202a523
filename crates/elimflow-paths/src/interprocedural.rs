//! The `interprocedural` module.
