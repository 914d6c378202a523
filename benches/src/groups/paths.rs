//! The `paths` group.

use super::Group;

pub(super) const GROUP: Group = Group { name: "paths", contests: None, studies: None };
