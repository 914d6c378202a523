//! The depth-first spanning tree that every solver starts from: step 1 of Lengauer and Tarjan, "A
//! fast algorithm for finding dominators in a flowgraph" (1979).
//!
//! This is the only code of the construction that sees the user's graph. It finds the same tree as
//! [`DepthFirst`](elimflow_graph::DepthFirst), but keeps no frames and no postorder, and it files
//! each non-tree edge under its target, so that no solver asks for predecessors.
//!
//! Invariant: `pending` holds the untried edges that leave the tree path to the newest vertex, the
//! next one last. O(n + m).

use alloc::vec::Vec;
use core::iter;

use elimflow_graph::{Graph, NodeId, NodeMap, assert_node};

/// A vertex's place in the preorder of the search. An ancestor has a lower one than its descendants.
pub(crate) type Number = u32;

/// Stands for no vertex, and for no edge.
pub(crate) const NONE: u32 = u32::MAX;

/// A reachable node. The root is vertex 0, and is its own parent and dominator.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Vertex {
    pub(crate) node: NodeId,
    pub(crate) parent: Number,
    /// The parent, until a solver finds the immediate dominator.
    pub(crate) idom: Number,
    /// The newest of the non-tree edges that enter the vertex.
    first_edge: u32,
}

impl Vertex {
    /// Whether a non-tree edge enters the vertex.
    #[inline]
    pub(crate) fn is_join(&self) -> bool {
        self.first_edge != NONE
    }
}

/// The non-tree edges, as a linked list for each target.
#[derive(Clone, Debug, Default)]
pub(crate) struct NonTreeEdges(Vec<(Number, u32)>);

impl NonTreeEdges {
    pub(crate) fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    /// The predecessors of `vertex`, apart from the one edge from its parent.
    #[inline]
    pub(crate) fn sources(&self, vertex: &Vertex) -> impl Iterator<Item = Number> + use<'_> {
        linked(&self.0, vertex.first_edge)
    }
}

/// The list from `first`, in a buffer of items that each name the next, or [`NONE`].
#[inline]
pub(crate) fn linked<T: Copy>(items: &[(T, u32)], first: u32) -> impl Iterator<Item = T> {
    let mut next = first;
    iter::from_fn(move || {
        let item;
        (item, next) = *items.get(next as usize)?;
        Some(item)
    })
}

/// The reachable part of a graph, renumbered in preorder.
#[derive(Clone, Debug, Default)]
pub(crate) struct SpanningTree {
    pub(crate) vertices: Vec<Vertex>,
    pub(crate) edges: NonTreeEdges,
    numbers: NodeMap<Number>,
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
        self.numbers.refill(graph.node_bound(), NONE);
        self.vertices.clear();
        self.vertices.reserve_exact(graph.node_bound());
        self.edges.0.clear();
        self.pending.clear();
        let (numbers, vertices) = (self.numbers.as_mut_slice(), &mut self.vertices);
        let (mut source, mut node) = (0, entry);
        loop {
            let number = &mut numbers[node.index()];
            if *number == NONE {
                *number = vertices.len() as Number;
                vertices.push(Vertex { node, parent: source, idom: source, first_edge: NONE });
                let mut successors = graph.successors(node);
                if let Some(first) = successors.next() {
                    (source, node) = (*number, first);
                    postpone(&mut self.pending, source, successors);
                    continue;
                }
            } else {
                let first_edge = &mut vertices[*number as usize].first_edge;
                push_sparingly(&mut self.edges.0, (source, *first_edge));
                *first_edge = self.edges.0.len() as u32 - 1;
            }
            let Some(next) = self.pending.pop() else { break };
            (source, node) = next;
        }
    }
}

/// Stacks edges so that the first comes off first. Most nodes leave at most one, with nothing to turn.
#[inline]
fn postpone(
    pending: &mut Vec<(Number, NodeId)>,
    source: Number,
    mut targets: impl Iterator<Item = NodeId>,
) {
    let Some(second) = targets.next() else { return };
    push_sparingly(pending, (source, second));
    if let Some(third) = targets.next() {
        let start = pending.len() - 1;
        push_sparingly(pending, (source, third));
        targets.for_each(|target| push_sparingly(pending, (source, target)));
        pending[start..].reverse();
    }
}

/// Grows by a quarter. Doubling could leave gigabytes unused on the graph of a heap.
#[inline]
fn push_sparingly<T>(items: &mut Vec<T>, item: T) {
    if items.len() == items.capacity() {
        items.reserve_exact(items.len() / 4 + 64);
    }
    items.push(item);
}
