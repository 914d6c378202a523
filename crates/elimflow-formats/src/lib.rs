//! Formats.

pub mod picture;
