//! The equations of a problem on a [`Code`], which has cut its blocks into segments at their exits.
//!
//! A statement that leaves has not yet had its effect, so the cut lies just above it. In
//!
//! ```text
//! 0: x = 1     1: call, which may leave to the handler     2: x = 2
//! ```
//!
//! one segment holds statement 0, and leads to the handler and to a segment with statements 1 and 2.

use alloc::vec::Vec;

use elimflow_code::internal::Reading;
use elimflow_code::{Code, ExitId, Location};
use elimflow_graph::{Direction, Edge, Graph, NodeId, NodeMap};

use super::equations::{Equations, Role, Stretch, Via, Way};

/// Where a solution's segments lie in the user's blocks. It is empty unless that was found on a
/// `Code`. A block's first segment has the block's id.
#[derive(Clone, Debug, Default)]
pub(super) struct Cuts {
    /// The statements of each segment. One on an edge has none.
    stretches: NodeMap<Option<Stretch>>,
    /// Each segment that follows an exit, with the statement at which it starts. Ascending.
    rests: Vec<(Location, NodeId)>,
    /// The way of each exit, ascending.
    exits: Vec<Way>,
}

impl Cuts {
    #[inline]
    pub(super) fn clear(&mut self) {
        self.stretches.clear();
        self.rests.clear();
        self.exits.clear();
    }

    pub(super) fn read<V, E>(&mut self, code: &Code<V, E>, direction: Direction) {
        let (cfg, Reading { record, segments, .. }) = (code.cfg(), code.reading());
        self.clear();
        self.stretches.refill(code.segment_cfg().node_bound(), None);
        for &block in cfg.layout() {
            let (mut segment, mut start) = (block, 0);
            let mut is_first = direction == Direction::Forward;
            for exit in segments.exits(record, block).map(ExitId::new) {
                let (slot, leaves_at) = (record.exits[exit].slot, record.leaves_at(exit));
                let edge = Edge::new(block, slot, cfg.successors_of(block)[slot]);
                self.exits.push((edge, leaves_at.map(Location::index)));
                if let Some(statement) = leaves_at {
                    let end = statement.index();
                    self.stretches[segment] = Some(Stretch { block, start, end, is_first });
                    (segment, start, is_first) = (segments.around(exit)[1], end, false);
                    self.rests.push((statement, segment));
                }
            }
            let end = code.statements(block).len();
            is_first |= direction == Direction::Backward;
            self.stretches[segment] = Some(Stretch { block, start, end, is_first });
        }
        self.rests.sort_unstable();
        self.exits.sort_unstable();
    }

    /// The segment that holds the point of `block` above statement `index`. If that statement leaves,
    /// it is the segment that ends there.
    #[inline]
    pub(super) fn segment_at(&self, block: NodeId, index: usize) -> NodeId {
        let point = Location::new(block, index);
        let started = &self.rests[..self.rests.partition_point(|&(start, _)| start < point)];
        started.last().filter(|(start, _)| start.node() == block).map_or(block, |rest| rest.1)
    }

    #[inline]
    pub(super) fn stretch(&self, segment: NodeId) -> Option<Stretch> {
        *self.stretches.get(segment)?
    }

    pub(super) fn has_exit(&self, way: Way) -> bool {
        self.exits.binary_search(&way).is_ok()
    }

    /// Each way in which control can take `edge`.
    pub(super) fn ways(&self, edge: Edge) -> impl Iterator<Item = Way> {
        let from = &self.exits[self.exits.partition_point(|way| way.0 < edge)..];
        let exits = &from[..from.partition_point(|way| way.0 == edge)];
        exits.iter().copied().chain(exits.is_empty().then_some((edge, None)))
    }
}

/// The graph of the segments, as control runs through it.
pub(super) struct Segmented<'a> {
    pub(super) cuts: &'a Cuts,
    pub(super) reading: &'a Reading,
}

impl Equations for Segmented<'_> {
    #[inline]
    fn direction(&self) -> Direction {
        Direction::Forward
    }

    #[inline]
    fn role(&self, segment: NodeId) -> Role {
        let Reading { record, segments, .. } = self.reading;
        let on_edge = || Role::Join(segments.block(record, segment));
        self.cuts.stretch(segment).map_or_else(on_edge, Role::Stretch)
    }

    #[inline]
    fn via(&self, link: Edge) -> Via {
        let Reading { record, segments, .. } = self.reading;
        if !segments.is_cut() {
            return Via::Way((link, None));
        }
        if link.target().index() >= segments.block_bound() {
            return Via::Identity;
        }
        let segment = link.source();
        let slot = segments.edges(segment)[link.slot()].1 as usize;
        let edge = Edge::new(segments.block(record, segment), slot, link.target());
        let leaves_at = segments.exit(segment).and_then(|exit| record.leaves_at(exit));
        Via::Way((edge, leaves_at.map(Location::index)))
    }
}
