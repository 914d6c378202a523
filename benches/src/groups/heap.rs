//! The `heap` group.

use super::Group;

pub(super) const GROUP: Group = Group { name: "heap", contests: None, studies: None };
