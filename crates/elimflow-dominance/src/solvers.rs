//! The methods that find immediate dominators on a spanning tree.

pub(crate) mod semi_nca;
