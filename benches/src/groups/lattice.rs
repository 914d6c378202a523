//! The lattice solver.

use super::Group;

pub(super) const GROUP: Group = Group { name: "lattice", contests: None, studies: None };
