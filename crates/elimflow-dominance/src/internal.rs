//! What the other elimflow crates need beyond the public API. It may change in any release, which is why
//! the crates' versions are pinned together.

pub use crate::cfg::post_dominators_to_latches;
pub use crate::dj_graph::DjBuilder;
pub use crate::loops::Nesting;
