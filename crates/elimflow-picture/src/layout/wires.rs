//! The nodes and edges of a sheet, before they have places.

use super::geometry::Size;
use crate::{CardId, Stroke};

/// The two ends of a wire or of a link, and the two sides of a slot, as indexes.
pub(super) const UPPER: usize = 0;
pub(super) const LOWER: usize = 1;

/// A box to place.
#[derive(Clone, Copy, Default)]
pub(super) struct Item {
    pub(super) size: Size,
    /// Room to keep free on its right.
    pub(super) margin: i64,
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) struct End {
    pub(super) item: usize,
    /// Where the wire meets the item, as a distance from its middle. `None` while that is still free
    /// to be chosen.
    pub(super) port: Option<i64>,
}

/// A line downwards, which is the part of an arrow that lies on one sheet.
#[derive(Clone, Copy)]
pub(super) struct Wire {
    /// Where it lacks an end, it runs to the sheet's frame.
    pub(super) ends: [Option<End>; 2],
    /// At which ends the arrow has already been cut, inside the group that is there.
    pub(super) is_severed: [bool; 2],
    /// The cards at the two ends of the whole arrow.
    pub(super) cards: [CardId; 2],
    pub(super) look: Look,
    pub(super) label: Option<Size>,
    /// The boxes that its two halves end in, should it be cut.
    pub(super) connectors: [Size; 2],
}

impl Wire {
    /// Whether, once the wire is cut, a half of it is left at `end`. None is at the frame, so the
    /// sheets further out need not carry it on.
    pub(super) fn has_half(&self, end: usize) -> bool {
        self.ends[end].is_some() && !self.is_severed[end]
    }
}

/// How an arrow is drawn. Only arrows that look alike may share a line.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) struct Look {
    pub(super) stroke: Stroke,
    pub(super) is_back: bool,
    pub(super) is_upward: bool,
}
