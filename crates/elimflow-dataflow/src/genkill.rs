//! The `genkill` module.
