//! One loop of a forest.

use core::ops::Range;
use core::{fmt, iter};

use elimflow_graph::{Edge, NodeId};

use super::{LoopForest, LoopId, Record};

/// A loop of a [`LoopForest`], which has an example.
#[derive(Clone, Copy)]
pub struct Loop<'a> {
    forest: &'a LoopForest,
    id: LoopId,
}

impl<'a> Loop<'a> {
    #[inline]
    pub(super) fn new(forest: &'a LoopForest, id: LoopId) -> Self {
        Self { forest, id }
    }

    /// The loop's place in [`LoopForest::loops`].
    #[inline]
    pub fn id(self) -> LoopId {
        self.id
    }

    /// The entry that stands for the loop. It is in no inner loop.
    #[inline]
    pub fn header(self) -> NodeId {
        self.record().header
    }

    /// The smallest loop around this one. O(1).
    pub fn parent(self) -> Option<Self> {
        Some(Self::new(self.forest, self.record().parent?))
    }

    /// The loops directly inside this one. O(1) each.
    pub fn children(self) -> impl Iterator<Item = Loop<'a>> + Clone {
        self.forest.outermost_among(self.indexes().start + 1..self.indexes().end)
    }

    /// 1 for an outermost loop, and one more for each loop around it. O(1).
    #[inline]
    pub fn depth(self) -> usize {
        self.record().depth as usize
    }

    /// The loop's nodes, with those of its inner loops. The header is first, each inner loop is
    /// contiguous, and only the edges from a latch to its header lead backwards. O(1).
    #[inline]
    pub fn nodes(self) -> &'a [NodeId] {
        slice(&self.forest.nodes, &self.record().nodes)
    }

    /// Whether `node` is in the loop or an inner one. A loop holds another if it holds its header.
    /// O(1).
    #[inline]
    pub fn contains(self, node: NodeId) -> bool {
        let innermost = self.forest.innermost(node);
        innermost.is_some_and(|inner| self.indexes().contains(&(inner.id.index() as u32)))
    }

    /// The loop's nodes that have a reachable predecessor outside it or are the graph's entry, the
    /// header first. O(log n) each, at most.
    pub fn entries(self) -> impl Iterator<Item = NodeId> + Clone {
        // The header is listed if it is a side entry of a loop around this one.
        let (header, others) =
            (self.header(), self.forest.side_entries.of(self.indexes(), self.depth()));
        iter::once(header).chain(others.filter(move |&node| node != header))
    }

    /// The loop's nodes that have an edge to its header, ascending. O(1).
    pub fn latches(self) -> &'a [NodeId] {
        slice(&self.forest.latches, &self.record().latches)
    }

    /// The edges that leave the loop. O(log m) each, at most.
    pub fn exits(self) -> impl Iterator<Item = Edge> + Clone {
        self.forest.exits.of(self.indexes(), self.depth())
    }

    /// Whether the header is the only entry, and so dominates the loop. An inner loop may still have
    /// several. O(log n).
    pub fn is_reducible(self) -> bool {
        self.entries().nth(1).is_none()
    }

    /// The loop's nodes that are in no inner loop. O(1) for each, and for each child.
    #[inline]
    pub(super) fn own_nodes(self) -> impl Iterator<Item = NodeId> {
        let mut rest = self.nodes();
        iter::from_fn(move || {
            loop {
                let node = *rest.first()?;
                match self.forest.innermost(node).filter(|inner| inner.id != self.id) {
                    Some(inner) => rest = &rest[inner.nodes().len()..],
                    None => return rest.split_off_first().copied(),
                }
            }
        })
    }

    /// The indexes of this loop and of those inside it.
    #[inline]
    fn indexes(self) -> Range<u32> {
        self.id.index() as u32..self.record().inner_end
    }

    #[inline]
    fn record(self) -> &'a Record {
        &self.forest.records[self.id.index()]
    }
}

#[inline]
fn slice<'a>(nodes: &'a [NodeId], range: &Range<u32>) -> &'a [NodeId] {
    &nodes[range.start as usize..range.end as usize]
}

impl fmt::Debug for Loop<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Loop").field("id", &self.id).field("nodes", &self.nodes()).finish()
    }
}
