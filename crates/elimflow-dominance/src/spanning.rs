//! The depth-first spanning tree that every solver starts from: step 1 of Lengauer and Tarjan, "A
//! fast algorithm for finding dominators in a flowgraph" (1979).
//!
//! The solvers never see the user's graph, only this tree. The search finds the same tree as
//! [`DepthFirst`](elimflow_graph::DepthFirst), but keeps no frames and no postorder, and it files
//! each non-tree edge under its target, so that no solver asks for predecessors.
//!
//! Invariant: `pending` holds the untried edges that leave the tree path to the newest vertex, the
//! next one last. O(n + m).

mod backward;
mod extents;

use alloc::vec::Vec;
use core::iter;

use elimflow_graph::{Graph, NodeId, assert_node};

pub(crate) use self::backward::BackwardSearch;
pub(crate) use self::extents::{Extent, Extents};
use crate::buffer::{Scratch, clear_for, push_sparingly};

/// A vertex's place in the preorder of the search. An ancestor has a lower one than its descendants.
pub(crate) type Number = u32;

/// Stands for no vertex, and for no edge.
pub(crate) const NONE: u32 = u32::MAX;

/// A reachable node. The root is vertex 0, and is its own parent and dominator.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Vertex {
    pub(crate) node: NodeId,
    pub(crate) parent: Number,
    /// The deepest ancestor that may be the immediate dominator. A solver raises it from the parent
    /// until it is exact.
    pub(crate) idom: Number,
    /// The newest of the non-tree edges that enter the vertex.
    first_edge: u32,
}

impl Vertex {
    #[inline]
    fn new(node: NodeId, parent: Number) -> Self {
        Self { node, parent, idom: parent, first_edge: NONE }
    }

    /// Whether a non-tree edge enters the vertex.
    #[inline]
    pub(crate) fn is_join(&self) -> bool {
        self.first_edge != NONE
    }
}

/// The non-tree edges, as a linked list for each target. Each has its source and the next edge.
#[derive(Clone, Debug, Default)]
pub(crate) struct NonTreeEdges(Vec<(Number, u32)>);

impl NonTreeEdges {
    pub(crate) fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    /// The predecessors of `vertex`, apart from the one edge from its parent.
    #[inline]
    pub(crate) fn sources(&self, vertex: &Vertex) -> impl Iterator<Item = Number> + use<'_> {
        let mut next = vertex.first_edge;
        iter::from_fn(move || {
            let source;
            (source, next) = *self.0.get(next as usize)?;
            Some(source)
        })
    }

    #[inline]
    fn add(&mut self, source: Number, target: &mut Vertex) {
        push_sparingly(&mut self.0, (source, target.first_edge));
        target.first_edge = self.0.len() as u32 - 1;
    }
}

/// The reachable part of a graph, renumbered in preorder.
#[derive(Clone, Debug, Default)]
pub(crate) struct SpanningTree {
    pub(crate) vertices: Vec<Vertex>,
    pub(crate) edges: NonTreeEdges,
    /// By node.
    numbers: Scratch<Number>,
    pending: Vec<(Number, NodeId)>,
}

impl SpanningTree {
    /// A tree without the buffers of its search.
    pub(crate) fn new(graph: &impl Graph, entry: NodeId) -> Self {
        let mut tree = Self::default();
        tree.search(graph, entry);
        Self { vertices: tree.vertices, edges: tree.edges, ..Self::default() }
    }

    pub(crate) fn search(&mut self, graph: &impl Graph, entry: NodeId) {
        assert_node(graph, entry);
        let mut small = None;
        let numbers = self.numbers.filled(&mut small, graph.node_bound(), NONE);
        let vertices = &mut self.vertices;
        clear_for(vertices, graph.node_bound());
        self.edges.0.clear();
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
                self.edges.add(source, &mut vertices[*number as usize]);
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
