//! The classic analyses, from an IR to the sets read out.

use super::Group;

pub(super) const GROUP: Group = Group { name: "statements", contests: None, studies: None };
