//! The `scaling` group.

use super::Group;

pub(super) const GROUP: Group = Group { name: "scaling", contests: None, studies: None };
