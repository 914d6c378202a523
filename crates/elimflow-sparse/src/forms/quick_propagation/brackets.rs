//! Lists of brackets that push, remove and concatenate in O(1).

use elimflow_graph::{EdgeId, EdgeMap};

/// A bracket's neighbours in the one list that holds it.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Links {
    above: Option<EdgeId>,
    below: Option<EdgeId>,
}

#[derive(Clone, Copy, Debug, Default)]
pub(super) struct BracketList {
    pub(super) top: Option<EdgeId>,
    bottom: Option<EdgeId>,
    pub(super) len: u32,
}

impl BracketList {
    pub(super) fn push(&mut self, bracket: EdgeId, links: &mut EdgeMap<Links>) {
        self.stack(Self { top: Some(bracket), bottom: Some(bracket), len: 1 }, links);
    }

    /// Puts `upper` on top of this list.
    pub(super) fn stack(&mut self, upper: Self, links: &mut EdgeMap<Links>) {
        let Some(seam) = upper.bottom else { return };
        links[seam].below = self.top;
        match self.top {
            Some(top) => links[top].above = Some(seam),
            None => self.bottom = Some(seam),
        }
        self.top = upper.top;
        self.len += upper.len;
    }

    pub(super) fn remove(&mut self, bracket: EdgeId, links: &mut EdgeMap<Links>) {
        let Links { above, below } = links[bracket];
        *above.map_or(&mut self.top, |above| &mut links[above].below) = below;
        *below.map_or(&mut self.bottom, |below| &mut links[below].above) = above;
        self.len -= 1;
    }
}
