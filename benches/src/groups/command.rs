//! The `command` group.

use super::Group;

pub(super) const GROUP: Group = Group { name: "command", contests: None, studies: None };
