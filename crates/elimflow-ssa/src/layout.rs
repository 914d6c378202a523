//! The reachable parts of a function in the preorder of their dominator tree, with their edges.

use core::ops::Range;

use elimflow_graph::{Edge, IdLists, IdMap, NodeId, NodeMap, define_id};

use crate::ExitId;
use crate::accesses::Span;

define_id! {
    /// A part's place in the preorder. A part dominates a contiguous run that starts at its own.
    pub(crate) struct Position;
}

impl Position {
    /// An empty part before the entry, so that the entry may have phis like any other block.
    pub(crate) const START: Self = Self::new(0);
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

    /// The indexes, among all arrivals, of the edges from the block `source` into `target`.
    pub(crate) fn arrivals_from(&self, source: NodeId, target: Position) -> Range<usize> {
        let (first, arrivals) = (self.arrivals.range(target).start, self.arrivals.get(target));
        let node = |arrival: &Arrival| self.places[arrival.source].node;
        first + arrivals.partition_point(|arrival| node(arrival) < Some(source))
            ..first + arrivals.partition_point(|arrival| node(arrival) <= Some(source))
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
