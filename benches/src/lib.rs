//! The measurements behind `cargo xtask bench` and `cargo bench`.

pub mod report;
pub mod timing;
