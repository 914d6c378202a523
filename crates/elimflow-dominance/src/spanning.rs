//! The depth-first spanning tree that every solver starts from: step 1 of Lengauer and Tarjan, "A
//! fast algorithm for finding dominators in a flowgraph" (1979).
//!
//! The solvers never see the user's graph, only this tree. Its nodes are renumbered in preorder, and
//! each non-tree edge is filed under its target, so that no solver asks for predecessors.

mod extents;

use alloc::vec::Vec;
use core::{iter, mem};

use elimflow_graph::internal::{Walk, clear_for, push_sparingly};
use elimflow_graph::{Graph, NodeId, assert_node};

pub(crate) use self::extents::{Extent, Extents, Ranking};
use crate::scratch::Scratch;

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

    /// The vertex's predecessors, apart from the one edge from its parent.
    #[inline]
    pub(crate) fn other_predecessors<'a>(
        &self,
        edges: &'a [NonTreeEdge],
    ) -> impl Iterator<Item = Number> + use<'a> {
        let mut next = self.first_edge;
        iter::from_fn(move || {
            let edge = edges.get(next as usize)?;
            next = edge.next;
            Some(edge.source)
        })
    }
}

/// An edge that is not in the tree. Those with the same target form a linked list.
#[derive(Clone, Copy, Debug)]
pub(crate) struct NonTreeEdge {
    pub(crate) source: Number,
    pub(crate) target: Number,
    next: u32,
}

/// A spanning tree, and the buffers of the search that finds it.
#[derive(Clone, Debug, Default)]
pub(crate) struct Search {
    pub(crate) vertices: Vec<Vertex>,
    pub(crate) edges: Vec<NonTreeEdge>,
    /// By node.
    numbers: Scratch<Number>,
    walk: Walk,
}

impl Search {
    /// A finished search, without the buffers that only the search needs.
    pub(crate) fn new(graph: &impl Graph, entry: NodeId) -> Self {
        let mut search = Self::default();
        search.run(graph, entry);
        Self { vertices: search.vertices, edges: search.edges, ..Self::default() }
    }

    pub(crate) fn run(&mut self, graph: &impl Graph, entry: NodeId) {
        self.run_and_report(graph, entry, |_, _| {});
    }

    /// Also calls `report` with the source and the target of each edge, as it is tried.
    #[inline(always)]
    pub(crate) fn run_and_report(
        &mut self,
        graph: &impl Graph,
        entry: NodeId,
        mut report: impl FnMut(NodeId, NodeId),
    ) {
        assert_node(graph, entry);
        let Self { vertices, edges, numbers, walk } = self;
        let mut small = None;
        let numbers = numbers.filled(&mut small, graph.node_bound(), NONE);
        clear_for(vertices, graph.node_bound());
        edges.clear();
        walk.run(graph, entry, |source, node| {
            if let Some(source) = vertices.get(source as usize) {
                report(source.node, node);
            }
            let number = &mut numbers[node.index()];
            if *number == NONE {
                *number = vertices.len() as Number;
                vertices.push(Vertex::new(node, source));
                return Some(*number);
            }
            let next = mem::replace(&mut vertices[*number as usize].first_edge, edges.len() as u32);
            push_sparingly(edges, NonTreeEdge { source, target: *number, next });
            None
        });
    }

    /// Makes this the search of a graph without nodes.
    pub(crate) fn clear(&mut self) {
        self.vertices.clear();
        self.edges.clear();
    }

    /// What the last search found, for a solver.
    #[inline]
    pub(crate) fn tree(&mut self) -> SpanningTree<'_> {
        SpanningTree { vertices: &mut self.vertices, edges: &self.edges }
    }
}

/// The reachable part of a graph, renumbered in preorder.
pub(crate) struct SpanningTree<'a> {
    pub(crate) vertices: &'a mut [Vertex],
    pub(crate) edges: &'a [NonTreeEdge],
}
