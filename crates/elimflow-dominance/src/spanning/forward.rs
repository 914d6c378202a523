//! The spanning tree of the user's graph.
//!
//! It is the tree that [`DepthFirst`](elimflow_graph::DepthFirst) finds, but this search keeps no
//! frames and no postorder. `pending` holds the untried edges that leave the tree path to the newest
//! vertex, the next one last. O(n + m).

use alloc::vec::Vec;
use core::mem;

use elimflow_graph::{Graph, NodeId, assert_node};

use super::{NONE, NonTreeEdge, Number, SpanningTree, Vertex};
use crate::buffer::{Scratch, clear_for, push_sparingly};

#[derive(Clone, Debug, Default)]
pub(crate) struct ForwardSearch {
    pub(crate) vertices: Vec<Vertex>,
    edges: Vec<NonTreeEdge>,
    /// By node.
    numbers: Scratch<Number>,
    pending: Vec<(Number, NodeId)>,
}

impl ForwardSearch {
    /// A finished search, without the buffers that only the search needs.
    pub(crate) fn new(graph: &impl Graph, entry: NodeId) -> Self {
        let mut search = Self::default();
        search.run(graph, entry);
        Self { vertices: search.vertices, edges: search.edges, ..Self::default() }
    }

    /// What the last search found.
    #[inline]
    pub(crate) fn tree(&mut self) -> SpanningTree<'_> {
        SpanningTree { vertices: &mut self.vertices, edges: &self.edges }
    }

    pub(crate) fn run(&mut self, graph: &impl Graph, entry: NodeId) {
        assert_node(graph, entry);
        let mut small = None;
        let numbers = self.numbers.filled(&mut small, graph.node_bound(), NONE);
        let vertices = &mut self.vertices;
        clear_for(vertices, graph.node_bound());
        self.edges.clear();
        self.pending.clear();
        let (mut source, mut node) = (0, entry);
        loop {
            let number = &mut numbers[node.index()];
            if *number == NONE {
                *number = vertices.len() as Number;
                vertices.push(Vertex::new(node, source));
                let mut successors = graph.successors(node);
                if let Some(first) = successors.next() {
                    (source, node) = (*number, first);
                    postpone(&mut self.pending, source, &mut successors);
                    continue;
                }
            } else {
                let first_edge = &mut vertices[*number as usize].first_edge;
                let next = mem::replace(first_edge, self.edges.len() as u32);
                push_sparingly(&mut self.edges, NonTreeEdge { source, next });
            }
            let Some(next) = self.pending.pop() else { break };
            (source, node) = next;
        }
    }
}

/// Stacks the edges from `source` to `targets` so that the first comes off first.
///
/// The iterator is borrowed because moving a large one, such as Cranelift's, stalls on the stores
/// that have just advanced it.
#[inline]
fn postpone(
    pending: &mut Vec<(Number, NodeId)>,
    source: Number,
    targets: &mut impl Iterator<Item = NodeId>,
) {
    let Some(second) = targets.next() else { return };
    push_sparingly(pending, (source, second));
    // Only a switch has more than one edge to postpone, and needs their order reversed.
    if let Some(third) = targets.next() {
        let start = pending.len() - 1;
        push_sparingly(pending, (source, third));
        targets.for_each(|target| push_sparingly(pending, (source, target)));
        pending[start..].reverse();
    }
}
