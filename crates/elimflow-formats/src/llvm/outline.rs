//! The top level of a file: where its functions are, and what they may refer to.

mod line;
mod scan;
mod search;
mod tables;

pub(super) use self::scan::read;
pub(super) use self::tables::{Outline, Place};
