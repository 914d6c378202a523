//! What this crate shares with the other elimflow crates. It is no part of the public API, and may
//! change in any release.

mod schedule;

pub use schedule::{Schedule, Visit};
