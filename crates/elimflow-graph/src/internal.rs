//! Helpers that the elimflow crates share. They are no part of the public API, and may change in any
//! release, which is why the crates' versions are pinned together.

mod buffer;
mod lazy;
mod ordered;
mod sort;
mod sparse;
mod union_find;
mod walk;

pub use self::buffer::{clear_for, push_sparingly, refill, resize_stale, stale};
pub use self::lazy::Lazy;
pub use self::ordered::OrderedSet;
pub use self::sort::sort_compactly;
pub use self::sparse::{NodeSet, SparseMap, SparseSet};
pub use self::union_find::UnionFind;
pub use self::walk::Walk;
pub use crate::lists::list_members;
pub use crate::map::{values_of, values_of_mut};
