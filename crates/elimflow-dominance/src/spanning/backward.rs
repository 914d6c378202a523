//! The spanning tree of the reverse graph, from one pass over the user's graph.
//!
//! It is the tree that a search of [`Reversed`](elimflow_graph::Reversed) finds, at a fraction of the
//! cost on small graphs. Each turned edge is appended to a linked list of its source as it is read.
//! The search's stack of untried edges is one more such list, so entering a node puts all its edges on
//! the stack by changing a single link. O(n + m).

use alloc::vec::Vec;
use core::mem;

use elimflow_graph::{NodeId, NodeList};

use super::{NONE, Number, SpanningTree, Vertex};
use crate::buffer::{Scratch, clear_for};

/// A reverse graph whose lists a search uses up.
#[derive(Clone, Debug, Default)]
pub(crate) struct BackwardSearch {
    /// By node, with the virtual exit last.
    nodes: Scratch<Node>,
    /// Edge 0 is no edge. An empty list names it as its last, which spares a test in `add`.
    edges: Vec<TurnedEdge>,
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
    /// Fills `tree` with a virtual exit, the nodes without successors as its children, and the nodes
    /// that reach those. Returns the number of those children, or `None` if a node is left out.
    #[inline]
    pub(crate) fn run(&mut self, graph: &impl NodeList, tree: &mut SpanningTree) -> Option<usize> {
        let root = NodeId::new(graph.node_bound());
        let unlinked = Node { first_edge: 0, last_edge: 0, number: NONE };
        let mut small = None;
        let nodes = self.nodes.filled(&mut small, root.index() + 1, unlinked);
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
        search(nodes, edges, root, tree);
        (tree.vertices.len() > node_count).then_some(exit_count)
    }
}

fn search(nodes: &mut [Node], edges: &mut [TurnedEdge], root: NodeId, tree: &mut SpanningTree) {
    assert!(edges.len() <= NONE as usize, "a graph has fewer than u32::MAX edges");
    clear_for(&mut tree.vertices, nodes.len());
    clear_for(&mut tree.edges.0, edges.len().saturating_sub(nodes.len()));
    tree.vertices.push(Vertex::new(root, 0));
    nodes[root.index()].number = 0;

    let mut untried = nodes[root.index()].first_edge;
    while untried != 0 {
        let TurnedEdge { source, target, next } = edges[untried as usize];
        let source = nodes[source.index()].number;
        let Node { first_edge, last_edge, number } = &mut nodes[target.index()];
        untried = next;
        if *number == NONE {
            *number = tree.vertices.len() as Number;
            tree.vertices.push(Vertex::new(target, source));
            edges[*last_edge as usize].next = next;
            untried = if *first_edge == 0 { next } else { *first_edge };
        } else {
            tree.edges.add(source, &mut tree.vertices[*number as usize]);
        }
    }
}

/// Appends an edge to the list of `source`.
#[inline]
fn add(nodes: &mut [Node], edges: &mut Vec<TurnedEdge>, source: NodeId, target: NodeId) {
    let (list, index) = (&mut nodes[source.index()], edges.len() as u32);
    let previous = mem::replace(&mut list.last_edge, index);
    list.first_edge = core::hint::select_unpredictable(previous == 0, index, list.first_edge);
    edges[previous as usize].next = index;
    edges.push(TurnedEdge { source, target, next: 0 });
}
