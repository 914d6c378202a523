//! One loop of a forest.

use core::fmt;

use elimflow_graph::{Edge, NodeId};

use super::{LoopForest, LoopId};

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
        self.forest.headers[self.id]
    }

    /// The smallest loop around this one. O(1).
    pub fn parent(self) -> Option<Self> {
        self.forest.innermost(self.forest.nest.idom(self.header())?)
    }

    /// The loops directly inside this one. It steps over the loop's own nodes to find them.
    pub fn children(self) -> impl Iterator<Item = Loop<'a>> + Clone {
        self.forest.loops_under(self.header())
    }

    /// 1 for an outermost loop, and one more for each loop around it. O(1).
    #[inline]
    pub fn depth(self) -> usize {
        self.forest.nest.level(self.header()).unwrap_or_default()
    }

    /// The loop's nodes, with those of its inner loops. The header is first, each inner loop is
    /// contiguous, and only the edges from a latch to its header lead backwards. O(1).
    #[inline]
    pub fn nodes(self) -> &'a [NodeId] {
        self.forest.nest.subtree(self.header())
    }

    /// Whether `node` is in the loop or an inner one. A loop holds another if it holds its header.
    /// O(1).
    #[inline]
    pub fn contains(self, node: NodeId) -> bool {
        self.forest.nest.dominates(self.header(), node)
    }

    /// The loop's nodes that have a reachable predecessor outside it or are the graph's entry, the
    /// header first. O(log n) each, at most.
    pub fn entries(self) -> impl Iterator<Item = NodeId> + Clone {
        self.forest.entries.through(&self.forest.nest, self.header())
    }

    /// The loop's nodes that have an edge to its header, ascending. O(1).
    pub fn latches(self) -> &'a [NodeId] {
        self.forest.latches.get(self.header())
    }

    /// The edges that leave the loop. O(log m) each, at most.
    pub fn exits(self) -> impl Iterator<Item = Edge> + Clone {
        self.forest.exits.through(&self.forest.nest, self.header())
    }

    /// Whether the header is the only entry, and so dominates the loop. An inner loop may still have
    /// several. O(log n).
    pub fn is_reducible(self) -> bool {
        self.entries().nth(1).is_none()
    }
}

impl fmt::Debug for Loop<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Loop").field("id", &self.id).field("nodes", &self.nodes()).finish()
    }
}
