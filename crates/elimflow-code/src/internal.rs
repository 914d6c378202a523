//! The record by its dense ids, for the elimflow crates that stand on it. It is no part of the public
//! API, and may change in any release, which is why the crates' versions are pinned together.

pub use crate::assignments::Assignments;
pub use crate::edge_reads::{EdgeRead, EdgeReads};
pub use crate::ids::{PartId, StatementId};
pub use crate::joins::{Joins, PhiEntry};
pub use crate::names::Names;
pub use crate::numbering::Numbering;
pub use crate::reading::{Reader, Reading};
pub use crate::record::{
    Arguments, Computation, Definition, DefinitionKind, EdgeUse, Exit, Part, Record, Role, Source,
    StatementEntry, Use, UseKind,
};
pub use crate::recycled::{Recycled, unshared};
pub use crate::segments::Segments;
pub use crate::shared::Shared;
