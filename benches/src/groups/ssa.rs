//! SSA construction.

use super::Group;

pub(super) const GROUP: Group = Group { name: "ssa", contests: None, studies: None };
