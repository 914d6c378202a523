//! The lasting names of edges.

use core::fmt;

use crate::EdgeId;

/// The lasting name of an edge of a [`DynamicGraph`](super::DynamicGraph).
///
/// An edge's [slot](crate::Edge::slot) shifts when an earlier edge of its source is deleted; its key
/// does not, nor does it change when a named edit moves an end of the edge. The key of a deleted
/// edge names no edge of that graph again.
///
/// A key belongs to the object that gave it out: another may refuse it, or take it for another edge.
/// But objects that were built from one graph, and given the same edits in the same order, give
/// equal keys, so one key serves them all.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct EdgeKey {
    id: EdgeId,
    /// How many edges had this id before.
    generation: u32,
}

impl EdgeKey {
    /// A small number for side tables, which no other present edge has. A later edge may get the
    /// number of a deleted one, so tables do not grow with the number of edits.
    #[inline]
    pub fn index(self) -> usize {
        self.id.index()
    }

    /// The first key with this index.
    pub(super) fn first(index: usize) -> Self {
        Self { id: EdgeId::new(index), generation: 0 }
    }

    pub(super) fn is_first(self) -> bool {
        self.generation == 0
    }

    /// The next key with this index. An index whose generations have run out is retired.
    pub(super) fn next_generation(self) -> Option<Self> {
        self.generation.checked_add(1).map(|generation| Self { generation, ..self })
    }
}

impl fmt::Display for EdgeKey {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}v{}", self.id, self.generation)
    }
}
