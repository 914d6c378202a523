//! The reachable parts of a function in the preorder of their dominator tree, with their edges.

use core::ops::Range;

use elimflow_dominance::DominatorTree;
use elimflow_graph::{Edge, IdLists, IdMap, NodeId, NodeMap, define_id};

use crate::ExitId;

define_id! {
    /// A part's place in the preorder. A part dominates a contiguous run that starts at its own.
    pub(crate) struct Position;
}

impl Position {
    /// An empty part before the entry, so that the entry may have phis like any other block.
    pub(crate) const START: Self = Self::new(0);

    /// The part at `index` in the preorder of the dominator tree.
    #[inline]
    pub(crate) fn of_preorder(index: usize) -> Self {
        Self::new(index + 1)
    }

    /// The part's node in `tree`. Only the start has none.
    #[inline]
    pub(crate) fn segment(self, tree: &DominatorTree) -> Option<NodeId> {
        Some(tree.preorder()[self.index().checked_sub(1)?])
    }
}

/// One way into a block. Each of the block's phis has an operand for it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Incoming {
    edge: Option<Edge>,
    exit: Option<ExitId>,
}

impl Incoming {
    /// The edge, or `None` for the start of the function, which leads into the entry.
    #[inline]
    pub fn edge(self) -> Option<Edge> {
        self.edge
    }

    /// The point at which the edge [leaves](crate::BlockAccesses::leaves) its source, or `None` if
    /// no point was named for it.
    #[inline]
    pub fn exit(self) -> Option<ExitId> {
        self.exit
    }
}

#[derive(Clone, Debug, Default)]
pub(crate) struct Layout {
    pub(crate) places: IdMap<Position, Place>,
    /// The edges into each part, ascending by their [`rank`](Self::rank).
    pub(crate) arrivals: IdLists<Position, Arrival>,
    /// The first part of each reachable block.
    pub(crate) blocks: NodeMap<Option<Position>>,
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct Place {
    /// The block that the part belongs to. Only the start has none.
    pub(crate) node: Option<NodeId>,
    /// Set if the part lies on the edge of an exit.
    pub(crate) exit: Option<ExitId>,
    /// The indexes of the part's uses.
    pub(crate) uses: Span,
    /// The indexes of the part's definitions.
    pub(crate) definitions: Span,
    /// The start is its own.
    pub(crate) idom: Position,
    /// The position after the last one that this part dominates.
    pub(crate) end: Position,
}

/// A range of ids that can be copied.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Span(u32, u32);

impl Span {
    #[inline]
    pub(crate) fn new(range: Range<usize>) -> Self {
        Self(range.start as u32, range.end as u32)
    }

    #[inline]
    pub(crate) fn range(self) -> Range<usize> {
        self.0 as usize..self.1 as usize
    }
}

/// An edge between parts, as its target sees it.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Arrival {
    pub(crate) source: Position,
    /// The slot in the user's graph. It means nothing on an edge within a block.
    pub(crate) slot: u32,
}

impl Layout {
    #[inline]
    pub(crate) fn position(&self, node: NodeId) -> Option<Position> {
        *self.blocks.get(node)?
    }

    /// The block that starts with `part`. A part that an exit adds starts none.
    #[inline]
    pub(crate) fn block_at(&self, part: Position) -> Option<NodeId> {
        self.places[part].node.filter(|&node| self.blocks[node] == Some(part))
    }

    /// The edges into the block `node`; none if it is unreachable.
    #[inline]
    pub(crate) fn arrivals_at(&self, node: NodeId) -> &[Arrival] {
        self.position(node).map_or(&[], |position| self.arrivals.get(position))
    }

    #[inline]
    pub(crate) fn incoming(&self, arrival: Arrival, target: NodeId) -> Incoming {
        let Place { node, exit, .. } = self.places[arrival.source];
        Incoming { edge: node.map(|node| Edge::new(node, arrival.slot as usize, target)), exit }
    }

    /// The indexes, among all arrivals, of the ways from the block `source` into `target`: those of the
    /// edge in one slot, or in any.
    #[inline]
    pub(crate) fn arrivals_from(
        &self,
        source: NodeId,
        slot: Option<usize>,
        target: Position,
    ) -> Range<usize> {
        let (first, arrivals) = (self.arrivals.range(target).start, self.arrivals.get(target));
        let edge = |arrival: &Arrival| (self.places[arrival.source].node, arrival.slot as usize);
        let [lowest, highest] = slot.map_or([0, usize::MAX], |slot| [slot; 2]);
        first + arrivals.partition_point(|arrival| edge(arrival) < (Some(source), lowest))
            ..first + arrivals.partition_point(|arrival| edge(arrival) <= (Some(source), highest))
    }

    /// What orders the edges into a block.
    #[inline]
    pub(crate) fn rank(
        places: &IdMap<Position, Place>,
        arrival: &Arrival,
    ) -> (Option<NodeId>, u32, Option<ExitId>) {
        let source = &places[arrival.source];
        (source.node, arrival.slot, source.exit)
    }
}
