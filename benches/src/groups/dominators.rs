//! The `dominators` group.

use super::Group;

pub(super) const GROUP: Group = Group { name: "dominators", contests: None, studies: None };
