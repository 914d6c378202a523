//! The exits and the reads of each edge, so that a question about one costs nothing for its siblings.

use alloc::vec::Vec;

use elimflow_code::VariableId;
use elimflow_code::internal::Reading;
use elimflow_graph::{Edge, NodeId};

/// A source, a target, and one slot or all.
type Edges = (NodeId, NodeId, Option<u32>);

#[derive(Clone, Debug)]
pub(super) struct Ways {
    /// Each exit's block and slot, with the segment on its edge. Ascending.
    exits: Vec<((NodeId, usize), NodeId)>,
    /// Each variable that is read on edges. Ascending.
    reads: Vec<(Edges, VariableId)>,
}

/// The values of a sorted list that have `key`.
fn filed_under<K: Ord + Copy, T: Copy>(
    list: &[(K, T)],
    key: K,
) -> impl ExactSizeIterator<Item = T> {
    let from = &list[list.partition_point(|&(at, _)| at < key)..];
    from[..from.partition_point(|&(at, _)| at == key)].iter().map(|&(_, value)| value)
}

impl Ways {
    pub(super) fn new(Reading { record, segments, edge_reads }: &Reading) -> Self {
        let exits =
            record.exits.iter().map(|(id, at)| ((at.node, at.slot), segments.around(id)[0]));
        let reads = edge_reads.distinct().iter().filter(|(_, reads)| !reads.is_empty()).flat_map(
            |(segment, reads)| {
                let source = segments.block(record, segment);
                reads.iter().map(move |read| ((source, read.target, read.slot), read.variable))
            },
        );
        let (mut exits, mut reads) = (Vec::from_iter(exits), Vec::from_iter(reads));
        exits.sort_unstable();
        reads.sort_unstable();
        reads.dedup();
        Self { exits, reads }
    }

    /// What the phis and the parameters of the edge's target read on it.
    pub(super) fn variables_read(&self, edge: Edge) -> impl Iterator<Item = VariableId> {
        let slots = [None, Some(edge.slot() as u32)].into_iter();
        slots.flat_map(move |slot| filed_under(&self.reads, (edge.source(), edge.target(), slot)))
    }

    /// The segments from which `edge` enters its target.
    pub(super) fn last_segments(
        &self,
        reading: &Reading,
        edge: Edge,
    ) -> impl Iterator<Item = NodeId> {
        let named = filed_under(&self.exits, (edge.source(), edge.slot()));
        let bottom =
            (named.len() == 0).then(|| reading.segments.bottom(&reading.record, edge.source()));
        named.chain(bottom)
    }
}
