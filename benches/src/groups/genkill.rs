//! The `genkill` group.

use super::Group;

pub(super) const GROUP: Group = Group { name: "genkill", contests: None, studies: None };
