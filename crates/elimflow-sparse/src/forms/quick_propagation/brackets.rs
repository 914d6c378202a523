//! Lists of brackets that push, remove and concatenate in O(1).

use elimflow_graph::{EdgeId, EdgeMap};

/// A bracket's neighbours in the one list that holds it.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Links {
    newer: Option<EdgeId>,
    older: Option<EdgeId>,
}

/// A doubly linked list, whose links all lists keep in one table.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct BracketList {
    pub(super) newest: Option<EdgeId>,
    oldest: Option<EdgeId>,
    pub(super) len: u32,
}

impl BracketList {
    pub(super) fn push(&mut self, bracket: EdgeId, links: &mut EdgeMap<Links>) {
        self.append(Self { newest: Some(bracket), oldest: Some(bracket), len: 1 }, links);
    }

    /// Puts `other` at the newer end of this list.
    pub(super) fn append(&mut self, other: Self, links: &mut EdgeMap<Links>) {
        let Some(seam) = other.oldest else { return };
        links[seam].older = self.newest;
        match self.newest {
            Some(newest) => links[newest].newer = Some(seam),
            None => self.oldest = Some(seam),
        }
        self.newest = other.newest;
        self.len += other.len;
    }

    pub(super) fn remove(&mut self, bracket: EdgeId, links: &mut EdgeMap<Links>) {
        let Links { newer, older } = links[bracket];
        debug_assert!(newer.is_some() || self.newest == Some(bracket), "it is in another list");
        *newer.map_or(&mut self.newest, |newer| &mut links[newer].older) = older;
        *older.map_or(&mut self.oldest, |older| &mut links[older].newer) = newer;
        self.len -= 1;
    }
}
