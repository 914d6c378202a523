//! The spanning tree of the reverse graph, from one pass over the user's graph.
//!
//! It is the tree that a search of [`Reversed`](elimflow_graph::Reversed) finds, if there is no endless
//! loop. Each edge is turned round as it is read, and appended to a linked list of its new source. The
//! search's stack of untried edges is one more such list, so entering a node puts all its edges on the
//! stack by changing a single link. O(n + m).

use alloc::vec::Vec;
use core::hint::select_unpredictable;
use core::mem;

use elimflow_graph::{NodeId, NodeList};

use super::{NONE, NonTreeEdge, Number, SpanningTree, Vertex};
use crate::buffer::{clear_for, refill};

/// A reverse graph whose lists a search uses up.
#[derive(Clone, Debug, Default)]
pub(crate) struct BackwardSearch {
    /// By node, with the virtual exit last.
    nodes: Vec<Node>,
    /// Edge 0 is no edge. An empty list names it as its last, which spares a test in `add`.
    edges: Vec<TurnedEdge>,
    vertices: Vec<Vertex>,
    non_tree_edges: Vec<NonTreeEdge>,
}

#[derive(Clone, Copy, Debug)]
struct Node {
    first_edge: u32,
    last_edge: u32,
    number: Number,
}

#[derive(Clone, Copy, Debug)]
struct TurnedEdge {
    source: NodeId,
    target: NodeId,
    next: u32,
}

impl BackwardSearch {
    /// Searches from a virtual exit, whose children are the nodes without successors. If that reaches
    /// every node, it calls `read` with the tree and the number of those children, and returns `true`.
    #[inline]
    pub(crate) fn run(
        &mut self,
        graph: &impl NodeList,
        read: impl FnOnce(SpanningTree<'_>, usize),
    ) -> bool {
        let root = NodeId::new(graph.node_bound());
        let unlinked = Node { first_edge: 0, last_edge: 0, number: NONE };
        let nodes = refill(&mut self.nodes, root.index() + 1, unlinked);
        let edges = &mut self.edges;
        // Control-flow graphs seldom have more than two edges a node.
        clear_for(edges, 2 * nodes.len());
        edges.push(TurnedEdge { source: root, target: root, next: 0 });
        let (mut node_count, mut exit_count) = (0, 0);
        for node in graph.nodes() {
            let start = edges.len();
            for successor in graph.successors(node) {
                add(&mut nodes[..root.index()], edges, successor, node);
            }
            if edges.len() == start {
                add(nodes, edges, root, node);
                exit_count += 1;
            }
            node_count += 1;
        }
        assert!(edges.len() <= NONE as usize, "a graph has fewer than u32::MAX edges");

        // If every node is reached, each takes one edge for the tree.
        let vertices = refill(&mut self.vertices, nodes.len(), Vertex::new(root, 0));
        let spare = (edges.len() - 1).saturating_sub(node_count);
        let non_tree_edges = refill(&mut self.non_tree_edges, spare, NonTreeEdge::default());
        let tree = search(nodes, edges, vertices, non_tree_edges);
        let complete = tree.filter(|tree| tree.vertices.len() > node_count);
        complete.map(|tree| read(tree, exit_count)).is_some()
    }
}

/// Searches from `vertices[0]`. It gives up if `non_tree_edges` is too short.
fn search<'a>(
    nodes: &mut [Node],
    edges: &mut [TurnedEdge],
    vertices: &'a mut [Vertex],
    non_tree_edges: &'a mut [NonTreeEdge],
) -> Option<SpanningTree<'a>> {
    let root = &mut nodes[vertices[0].node.index()];
    root.number = 0;
    let (mut untried, mut vertex_count, mut edge_count) = (root.first_edge, 1, 0);
    while untried != 0 {
        let TurnedEdge { source, target, next } = edges[untried as usize];
        let source = nodes[source.index()].number;
        let Node { first_edge, last_edge, number } = &mut nodes[target.index()];
        untried = next;
        if *number == NONE {
            *number = vertex_count as Number;
            vertices[vertex_count] = Vertex::new(target, source);
            vertex_count += 1;
            edges[*last_edge as usize].next = next;
            untried = if *first_edge == 0 { next } else { *first_edge };
        } else {
            let next = mem::replace(&mut vertices[*number as usize].first_edge, edge_count as u32);
            *non_tree_edges.get_mut(edge_count)? = NonTreeEdge { source, next };
            edge_count += 1;
        }
    }
    Some(SpanningTree {
        vertices: &mut vertices[..vertex_count],
        edges: &non_tree_edges[..edge_count],
    })
}

/// Appends an edge to the list of `source`.
#[inline]
fn add(nodes: &mut [Node], edges: &mut Vec<TurnedEdge>, source: NodeId, target: NodeId) {
    let (list, index) = (&mut nodes[source.index()], edges.len() as u32);
    let previous = mem::replace(&mut list.last_edge, index);
    list.first_edge = select_unpredictable(previous == 0, index, list.first_edge);
    edges[previous as usize].next = index;
    edges.push(TurnedEdge { source, target, next: 0 });
}
