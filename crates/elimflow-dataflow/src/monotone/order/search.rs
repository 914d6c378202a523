//! Copies the edges that a root reaches, lists each node's incoming ones, and orders the nodes.
//!
//! Most functions are so small that a pass or an allocation more would show in the whole solve,
//! which is why this is not `DepthFirst` followed by a copy. O(n + m).

use alloc::vec::Vec;
use core::mem;
use core::ops::Range;

use elimflow_graph::{Edge, Graph, NodeId, NodeMap};

/// Ends a list of links. No link has this index, so looking it up gives `None`.
pub(in crate::monotone) const NO_LINK: u32 = u32::MAX;

/// An edge of the searched graph, with the solver's marks on it.
#[derive(Clone, Copy, Debug)]
pub(in crate::monotone) struct Link {
    pub(in crate::monotone) edge: Edge,
    /// The next link with the same target.
    pub(in crate::monotone) next_incoming: u32,
    /// The next link of a list that [`nesting`](super::nesting) keeps.
    pub(super) next_filed: u32,
    /// The target has yet to receive the source's current output.
    pub(in crate::monotone) is_fresh: bool,
    /// The transfer function let nothing through when it was last asked.
    pub(in crate::monotone) is_infeasible: bool,
}

#[derive(Clone, Copy, Debug)]
struct Vertex {
    /// The node's outgoing links are `start..end`.
    start: u32,
    end: u32,
    /// The first incoming link, or `NO_LINK`.
    first_incoming: u32,
    /// The link by which the depth-first search entered the node.
    tree_link: u32,
    /// The survey has met an edge to the node, or it is the root.
    is_surveyed: bool,
    /// The depth-first search has entered the node.
    is_entered: bool,
    /// The node is on the path from the root to that search's current node.
    is_open: bool,
    /// The node has a retreating edge.
    is_latch: bool,
}

const UNSEEN: Vertex = Vertex {
    start: 0,
    end: 0,
    first_incoming: NO_LINK,
    tree_link: NO_LINK,
    is_surveyed: false,
    is_entered: false,
    is_open: false,
    is_latch: false,
};

/// The part of a graph that a root reaches.
#[derive(Clone, Debug, Default)]
pub(in crate::monotone) struct Search {
    pub(in crate::monotone) links: Vec<Link>,
    vertices: NodeMap<Vertex>,
}

impl Search {
    /// Starts on a new graph, and tells whether each edge that `root` reaches leads to a higher id.
    ///
    /// It follows the edges in one pass by ascending ids, which is nearly the flow order of compiled
    /// code. The pass pays even when the answer is no: most of a solve over small values is spent
    /// waiting for the user's graph to come from memory. A depth-first search waits for each node
    /// in turn, while in this short loop the processor fetches many at once.
    pub(super) fn survey(&mut self, graph: &impl Graph, root: NodeId) -> bool {
        self.vertices.refill(graph.node_bound(), UNSEEN);
        let vertices = self.vertices.as_mut_slice();
        vertices[root.index()].is_surveyed = true;
        let (mut edge_count, mut ascends) = (0, true);
        for index in root.index()..vertices.len() {
            if vertices[index].is_surveyed {
                for target in graph.successors(NodeId::new(index)) {
                    vertices[target.index()].is_surveyed = true;
                    ascends &= target.index() > index;
                    edge_count += 1;
                }
            }
        }
        // The pass misses the nodes that only a descending edge leads to.
        self.links.clear();
        self.links.reserve(if ascends { edge_count } else { edge_count.max(2 * vertices.len()) });
        ascends
    }

    /// Copies a graph in which the survey found only ascending edges, and lists its nodes.
    pub(super) fn copy_ascending(&mut self, graph: &impl Graph, nodes: &mut Vec<NodeId>) {
        for node in self.vertices.keys() {
            if self.vertices[node].is_surveyed {
                self.copy(graph, node);
                nodes.push(node);
            }
        }
    }

    /// Copies a surveyed graph, lists its nodes in postorder, and tells whether it has a cycle.
    pub(super) fn copy_depth_first(
        &mut self,
        graph: &impl Graph,
        root: NodeId,
        postorder: &mut Vec<NodeId>,
    ) -> bool {
        let (mut node, mut is_cyclic) = (root, false);
        let mut untried = self.enter(graph, root, NO_LINK);
        loop {
            if let Some(index) = untried.next() {
                let target = self.links[index as usize].edge.target();
                let Vertex { is_entered, is_open, .. } = self.vertices[target];
                if is_entered {
                    self.vertices[node].is_latch |= is_open;
                    is_cyclic |= is_open;
                } else {
                    (node, untried) = (target, self.enter(graph, target, index));
                }
            } else {
                postorder.push(node);
                let vertex = &mut self.vertices[node];
                vertex.is_open = false;
                // The tree link names the parent and how far it had got, so no stack is needed.
                let tree_link = vertex.tree_link;
                let Some(link) = self.links.get(tree_link as usize) else { return is_cyclic };
                node = link.edge.source();
                untried = tree_link + 1..self.vertices[node].end;
            }
        }
    }

    /// Opens `node`, and returns the indexes of its links.
    #[inline(always)]
    fn enter(&mut self, graph: &impl Graph, node: NodeId, tree_link: u32) -> Range<u32> {
        let vertex = self.copy(graph, node);
        (vertex.tree_link, vertex.is_entered, vertex.is_open) = (tree_link, true, true);
        vertex.start..vertex.end
    }

    /// Copies the edges that leave `node`.
    #[inline(always)]
    fn copy(&mut self, graph: &impl Graph, node: NodeId) -> &mut Vertex {
        let (start, vertices) = (self.links.len() as u32, self.vertices.as_mut_slice());
        for edge in graph.out_edges(node) {
            let first = &mut vertices[edge.target().index()].first_incoming;
            self.links.push(Link {
                edge,
                next_incoming: mem::replace(first, self.links.len() as u32),
                next_filed: NO_LINK,
                is_fresh: true,
                is_infeasible: false,
            });
        }
        let end = u32::try_from(self.links.len()).expect("a graph has at most u32::MAX edges");
        let vertex = &mut vertices[node.index()];
        (vertex.start, vertex.end) = (start, end);
        vertex
    }

    #[inline]
    pub(in crate::monotone) fn node_bound(&self) -> usize {
        self.vertices.len()
    }

    /// The indexes of the links that leave `node`.
    #[inline]
    pub(in crate::monotone) fn outgoing(&self, node: NodeId) -> Range<usize> {
        let vertex = &self.vertices[node];
        vertex.start as usize..vertex.end as usize
    }

    /// The index of the first link that enters `node`, or `NO_LINK`.
    #[inline]
    pub(in crate::monotone) fn first_incoming(&self, node: NodeId) -> u32 {
        self.vertices[node].first_incoming
    }

    /// Marks each link into `node` as fresh, so that its input can be computed from nothing.
    pub(in crate::monotone) fn refresh_incoming(&mut self, node: NodeId) {
        let mut next = self.first_incoming(node);
        while let Some(link) = self.links.get_mut(next as usize) {
            link.is_fresh = true;
            next = link.next_incoming;
        }
    }

    #[inline]
    pub(super) fn is_latch(&self, node: NodeId) -> bool {
        self.vertices[node].is_latch
    }
}
