//! The `papers` group.

use super::Group;

pub(super) const GROUP: Group = Group { name: "papers", contests: None, studies: None };
