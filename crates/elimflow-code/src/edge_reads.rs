//! Where phis read their operands, and edges their arguments.

use alloc::vec::Vec;

use elimflow_graph::internal::sort_compactly;
use elimflow_graph::{Graph, IdLists, NodeId, NodeMap};

use crate::CodeError;
use crate::ids::{UseId, VariableId};
use crate::record::{EdgeUse, Record, Source};
use crate::segments::Segments;

/// A use on an edge, as the segment that the edge leaves sees it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct EdgeRead {
    /// What is read.
    pub variable: VariableId,
    /// The block that the edge enters.
    pub target: NodeId,
    /// The use.
    pub id: UseId,
    /// For an argument, the edge's slot. A phi reads on each of some parallel edges.
    pub slot: Option<u32>,
}

/// What is read at the bottom of each segment.
///
/// Each of a block's `k` calls may leave to a handler with `k` phis. Those ways all read the same, so they
/// share the list of the first, and the lists stay linear in the code.
#[derive(Clone, Debug, Default)]
pub struct EdgeReads {
    lists: IdLists<NodeId, EdgeRead>,
    /// The segment whose list each one has. It is empty if no block was cut.
    owners: NodeMap<NodeId>,
}

impl EdgeReads {
    /// The reads at the bottom of `segment`, ascending.
    #[inline]
    pub fn get(&self, segment: NodeId) -> &[EdgeRead] {
        self.lists.get(self.owners.get(segment).copied().unwrap_or(segment))
    }

    /// The lists, each under one of the segments that share it.
    #[inline]
    pub fn distinct(&self) -> &IdLists<NodeId, EdgeRead> {
        &self.lists
    }

    #[inline]
    pub(crate) fn clear(&mut self) {
        self.lists.clear();
        self.owners.clear();
    }
}

/// A source, a target, and one slot or all.
type Edges = (NodeId, NodeId, Option<u32>);

/// The buffers for finding the reads.
#[derive(Clone, Debug, Default)]
pub(crate) struct EdgeReader {
    /// For each block, the latest predecessor whose edges were listed.
    latest_source: NodeMap<Option<NodeId>>,
    targets: Vec<NodeId>,
    takes_arguments: NodeMap<bool>,
    /// Each way between two blocks, with its last segment.
    crossings: Vec<(Edges, NodeId)>,
    moved: Vec<(NodeId, EdgeRead)>,
}

impl EdgeReader {
    /// Files each use on an edge under the block that the edge leaves, ascending. It checks the phis'
    /// predecessors, and leaves the arguments' slots for the caller to check.
    pub(crate) fn file_by_block(
        &mut self,
        record: &Record,
        segments: &Segments,
        graph: &impl Graph,
        EdgeReads { lists: reads, .. }: &mut EdgeReads,
    ) -> Result<(), CodeError> {
        // The last list takes the predecessors that lie beyond the graph.
        let beyond = NodeId::new(segments.block_bound());
        self.moved.clear();
        self.moved.extend(record.edge_uses.iter().map(|&EdgeUse { id, source }| {
            let (variable, own) =
                (record.uses[id].variable, record.node_of(record.uses[id].statement));
            let (block, slot) = match source {
                Source::Predecessor(block) => (block.min(beyond), None),
                Source::Argument { slot, .. } => (own, Some(slot.try_into().unwrap_or(u32::MAX))),
            };
            (block, EdgeRead { variable, target: own, id, slot })
        }));
        reads.regroup(beyond.index() + 1, self.moved.iter().copied());

        self.latest_source.refill(beyond.index(), None);
        let mut are_predecessors = reads.get(beyond).is_empty();
        for block in self.latest_source.keys() {
            let own = reads.get_mut(block);
            if own.is_empty() {
                continue;
            }
            self.list_targets(graph, segments, block);
            for read in own.iter_mut() {
                match read.slot {
                    Some(slot) => read.target = *self.targets.get(slot as usize).unwrap_or(&block),
                    None => are_predecessors &= self.latest_source[read.target] == Some(block),
                }
            }
            sort_compactly(own);
        }
        if are_predecessors { Ok(()) } else { Err(first_stranger(record, segments, graph)) }
    }

    #[inline]
    fn list_targets(&mut self, graph: &impl Graph, segments: &Segments, block: NodeId) {
        self.targets.clear();
        if segments.top(block).is_some() {
            for target in graph.successors(block) {
                self.targets.push(target);
                self.latest_source[target] = Some(block);
            }
        }
    }

    /// Moves each read from its block to the last segment of each way that its edges take.
    pub(crate) fn move_to_segments(
        &mut self,
        record: &Record,
        segments: &Segments,
        reads: &mut EdgeReads,
    ) {
        self.find_owners(record, segments, reads);
        let (Self { crossings, moved, .. }, EdgeReads { lists: reads, owners }) = (self, reads);
        crossings.clear();
        for (edge, last) in segments.crossings(record).filter(|&(_, last)| owners[last] == last) {
            // A phi reads on the edges in any slot, and once for those that share their last segment.
            let slots = [None, Some(edge.slot() as u32)];
            crossings.extend(slots.map(|slot| ((edge.source(), edge.target(), slot), last)));
        }
        sort_compactly(crossings);
        crossings.dedup();
        moved.clear();
        for (block, own) in reads.iter() {
            for &read in own {
                let edges = (block, read.target, read.slot);
                let from = &crossings[crossings.partition_point(|&(at, _)| at < edges)..];
                let ways = from.iter().take_while(|&&(at, _)| at == edges);
                moved.extend(ways.map(|&(_, last)| (last, read)));
            }
        }
        reads.regroup(segments.node_bound(), moved.iter().copied());
    }

    /// Exits of one block into one target read the same, unless their edges pass arguments of their own.
    fn find_owners(&mut self, record: &Record, segments: &Segments, reads: &mut EdgeReads) {
        let (Self { crossings: exits, takes_arguments, .. }, EdgeReads { lists, owners }) =
            (self, reads);
        takes_arguments.refill(segments.block_bound(), false);
        for read in lists.values().iter().filter(|read| read.slot.is_some()) {
            takes_arguments[read.target] = true;
        }
        exits.clear();
        for (edge, last) in segments.crossings(record).filter(|at| segments.exit(at.1).is_some()) {
            let slot = takes_arguments[edge.target()].then_some(edge.slot() as u32);
            exits.push(((edge.source(), edge.target(), slot), last));
        }
        sort_compactly(exits);
        owners.extend((0..segments.node_bound()).map(NodeId::new));
        for alike in exits.chunk_by(|one, next| one.0 == next.0) {
            alike.iter().for_each(|&(_, last)| owners[last] = alike[0].1);
        }
    }
}

/// The error for the first phi that names a block without an edge to its own.
#[cold]
fn first_stranger(record: &Record, segments: &Segments, graph: &impl Graph) -> CodeError {
    let blocks =
        (0..segments.block_bound()).map(NodeId::new).filter(|&at| segments.top(at).is_some());
    let mut edges =
        Vec::from_iter(blocks.flat_map(|from| graph.successors(from).map(move |to| (from, to))));
    sort_compactly(&mut edges);
    let named = record.edge_uses.iter().filter_map(|at| match at.source {
        Source::Predecessor(node) => Some((record.location(record.uses[at.id].statement), node)),
        Source::Argument { .. } => None,
    });
    let strangers = named.filter(|&(phi, node)| edges.binary_search(&(node, phi.node())).is_err());
    let (phi, node) = strangers.min().expect("a graph gives the same successors each time");
    CodeError::NotAPredecessor { phi, node }
}
