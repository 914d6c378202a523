//! The depth-first spanning tree that every solver starts from: step 1 of Lengauer and Tarjan, "A
//! fast algorithm for finding dominators in a flowgraph" (1979).
//!
//! The solvers never see the user's graph, only this tree. Its nodes are renumbered in preorder, and
//! each non-tree edge is filed under its target, so that no solver asks for predecessors.

mod backward;
mod extents;
mod forward;

use core::iter;

use elimflow_graph::NodeId;

pub(crate) use self::backward::BackwardSearch;
pub(crate) use self::extents::Extents;
pub(crate) use self::forward::ForwardSearch;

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

/// An edge that is not in the tree. Those with the same target form a linked list.
#[derive(Clone, Copy, Debug, Default)]
struct NonTreeEdge {
    source: Number,
    next: u32,
}

/// The reachable part of a graph, renumbered in preorder.
pub(crate) struct SpanningTree<'a> {
    pub(crate) vertices: &'a mut [Vertex],
    edges: &'a [NonTreeEdge],
}

impl<'a> SpanningTree<'a> {
    #[inline]
    pub(crate) fn has_non_tree_edges(&self) -> bool {
        !self.edges.is_empty()
    }

    /// The predecessors of `vertex`, apart from the one edge from its parent.
    #[inline]
    pub(crate) fn other_predecessors(
        &self,
        vertex: &Vertex,
    ) -> impl Iterator<Item = Number> + use<'a> {
        let (edges, mut next) = (self.edges, vertex.first_edge);
        iter::from_fn(move || {
            let edge = edges.get(next as usize)?;
            next = edge.next;
            Some(edge.source)
        })
    }
}
