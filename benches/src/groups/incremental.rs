//! The `incremental` group.

use super::Group;

pub(super) const GROUP: Group = Group { name: "incremental", contests: None, studies: None };
