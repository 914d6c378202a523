//! Flowgraph JSON. Objects are first cut into the unparsed values of their keys, so that keys may
//! come in any order and each value can still be checked, at its own place, as it is parsed.

mod names;
mod read;
mod value;
mod write;

pub(crate) use read::{Object, outline};
pub(crate) use write::write;
