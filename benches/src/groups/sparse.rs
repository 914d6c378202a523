//! The `sparse` group.

use super::Group;

pub(super) const GROUP: Group = Group { name: "sparse", contests: None, studies: None };
