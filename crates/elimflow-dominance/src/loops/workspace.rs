//! The construction of a loop forest: search, find the headers, number the loops, list the crossings.

use alloc::vec::Vec;

use elimflow_graph::{Graph, NodeId};

use super::crossings::Crossing;
use super::headers::{Headers, is_under};
use super::{Loop, LoopForest, LoopId, Record};
use crate::buffer::{clear_for, refill, set_len};
use crate::spanning::{Extents, NONE, Number, SpanningTree};

/// The buffers of [`LoopForest::new`], kept so that a run allocates nothing once they are warm.
///
/// ```
/// use elimflow_dominance::{Flowgraph, LoopWorkspace};
///
/// let mut workspace = LoopWorkspace::new();
/// for length in 1..10 {
///     let ring = Flowgraph::from_edges(length, (0..length).map(|node| (node, (node + 1) % length)))?;
///     assert_eq!(workspace.compute(&ring, ring.entry()).loops().len(), 1);
/// }
/// # Ok::<(), elimflow_dominance::graph::BuildError>(())
/// ```
#[derive(Clone, Debug)]
pub struct LoopWorkspace {
    spanning: SpanningTree,
    extents: Extents,
    headers: Headers,
    /// The loops around the one whose exits are being listed, outermost first.
    nest: Vec<LoopId>,
    pub(super) forest: LoopForest,
}

impl LoopWorkspace {
    /// Empty buffers.
    #[inline]
    pub fn new() -> Self {
        Self {
            spanning: SpanningTree::default(),
            extents: Extents::default(),
            headers: Headers::default(),
            nest: Vec::new(),
            forest: LoopForest::empty(),
        }
    }

    /// As [`LoopForest::new`].
    pub fn compute(&mut self, graph: &impl Graph, entry: NodeId) -> &LoopForest {
        self.spanning.search(graph, entry);
        if self.find_loops(graph.node_bound()) {
            self.list_exits(graph);
        }
        &self.forest
    }

    /// Fills in all but the exits, and tells whether there is a loop.
    fn find_loops(&mut self, node_bound: usize) -> bool {
        self.forest.clear();
        if self.spanning.edges.is_empty() {
            return false;
        }
        self.extents.measure(&self.spanning.vertices);
        let loop_count = self.headers.find(&self.spanning, &self.extents.extents);
        if loop_count == 0 {
            return false;
        }
        self.extents.order(&self.spanning.vertices);
        self.number_loops(node_bound, loop_count);
        self.list_latches();
        self.list_side_entries();
        true
    }

    /// Gives each loop its id and its range of `nodes`, and each node its innermost loop.
    ///
    /// In reverse postorder a header comes before the rest of its loop. So each node or inner loop can
    /// take the next free part of its enclosing loop's ranges, whose ends grow until all are placed.
    fn number_loops(&mut self, node_bound: usize, loop_count: usize) {
        let (vertices, members) = (&self.spanning.vertices, &self.headers.members);
        let filler = vertices[0].node;
        let innermost = refill(&mut self.forest.innermost, node_bound, None);
        let nodes = set_len(&mut self.forest.nodes, vertices.len(), filler);
        // The whole graph serves as the loop around the outermost ones.
        let mut graph = Record::empty(filler);
        clear_for(&mut self.forest.records, loop_count);
        self.forest.records.resize(loop_count, graph.clone());
        let records = self.forest.records.as_mut_slice();

        for &number in &self.extents.reverse_postorder {
            let (node, member) = (vertices[number as usize].node, members[number as usize]);
            if member.enclosing == NONE && member.loop_count == 0 {
                continue;
            }
            let header = vertices.get(member.enclosing as usize);
            let parent: Option<LoopId> = header.and_then(|header| innermost[header.node.index()]);
            let outer = parent.map_or(&mut graph, |id| &mut records[id.index()]);
            let (place, index, depth) = (outer.nodes.end, outer.inner_end, outer.depth + 1);
            outer.nodes.end += member.node_count;
            outer.inner_end += member.loop_count;
            nodes[place as usize] = node;
            innermost[node.index()] = parent;
            if member.loop_count > 0 {
                innermost[node.index()] = Some(LoopId::new(index as usize));
                let (nodes, inner_end) = (place..place + 1, index + 1);
                records[index as usize] =
                    Record { parent, depth, nodes, inner_end, ..Record::empty(node) };
            }
        }
        debug_assert_eq!(graph.inner_end as usize, loop_count);
        self.forest.nodes.truncate(graph.nodes.end as usize);
    }

    fn list_latches(&mut self) {
        let (tree, latches) = (&self.spanning, &mut self.forest.latches);
        clear_for(latches, 2 * self.forest.records.len());
        for record in &mut self.forest.records {
            let (header, start) = (tree.number(record.header), latches.len());
            let sources = tree.edges.sources(&tree.vertices[header as usize]);
            for source in sources.filter(|&source| is_under(&self.extents.extents, source, header))
            {
                latches.push(tree.vertices[source as usize].node);
            }
            latches[start..].sort_unstable();
            // Parallel edges give the same latch several times.
            let mut end = start + 1;
            for place in start + 1..latches.len() {
                latches[end] = latches[place];
                end += usize::from(latches[end] != latches[end - 1]);
            }
            latches.truncate(end);
            record.latches = start as u32..end as u32;
        }
    }

    /// Lists each target of a side entry once, with the outermost loop that is entered there.
    fn list_side_entries(&mut self) {
        let LoopForest { records, innermost, side_entries, .. } = &mut self.forest;
        let (tree, extents) = (&self.spanning, &self.extents.extents);
        let loop_of = |number: Number| innermost[tree.vertices.get(number as usize)?.node.index()];
        side_entries.list.extend(self.headers.side_entries.iter().map(|entry| Crossing {
            innermost: loop_of(entry.target).expect("a side entry enters a loop").index() as u32,
            depth: loop_of(entry.within).map_or(0, |id| records[id.index()].depth) + 1,
            value: tree.vertices[entry.target as usize].node,
        }));
        side_entries.list.sort_unstable_by_key(|entry| {
            (entry.innermost, extents[tree.number(entry.value) as usize].rank, entry.depth)
        });
        side_entries.list.dedup_by_key(|entry| entry.value);
        side_entries.index();
    }

    fn list_exits(&mut self, graph: &impl Graph) {
        let mut exits = core::mem::take(&mut self.forest.exits.list);
        let forest = &self.forest;
        clear_for(&mut exits, forest.nodes.len() / 2 + 4);
        self.nest.clear();
        for current in forest.loops() {
            self.nest.truncate(current.depth() - 1);
            for node in current.own_nodes() {
                for edge in graph.out_edges(node) {
                    if !current.contains(edge.target()) {
                        let stays_in = |&id: &LoopId| Loop::new(forest, id).contains(edge.target());
                        let depth = self.nest.partition_point(stays_in) as u32 + 1;
                        exits.push(Crossing {
                            innermost: current.id().index() as u32,
                            depth,
                            value: edge,
                        });
                    }
                }
            }
            if current.children().next().is_some() {
                self.nest.push(current.id());
            }
        }
        self.forest.exits.list = exits;
        self.forest.exits.index();
    }
}

impl Default for LoopWorkspace {
    fn default() -> Self {
        Self::new()
    }
}
