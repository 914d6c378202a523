//! The `sparse` group: what each form costs and saves for the variables of real programs.

mod accesses;
mod sample;
mod sizes;

use super::Group;

pub(super) const GROUP: Group =
    Group { name: "sparse", contests: Some(accesses::contests), studies: Some(sizes::studies) };
