//! A view that puts a virtual root above several entries.

use alloc::vec::Vec;

use crate::{Graph, NodeId, NodeList, Predecessors, assert_node};

/// A graph with one more node, the virtual [`root`](Self::root), which has an edge to each of several
/// entries: a function's handlers and resume points, or the roots of a heap. Give the root to any
/// algorithm as its entry.
///
/// Every other node keeps its id and its edges, and nothing of the graph is copied. The graph may be a
/// reference.
///
/// ```
/// use elimflow_graph::{DepthFirst, Flowgraph, NodeId, Rooted};
///
/// let graph = Flowgraph::from_edges(3, [(0, 2), (1, 2)])?;
/// let [start, handler, end] = [0, 1, 2].map(NodeId::new);
/// let rooted = Rooted::new(&graph, [start, handler]);
/// let search = DepthFirst::new(&rooted, rooted.root());
/// assert_eq!(search.preorder(), [rooted.root(), start, end, handler]);
/// assert_eq!(search.parent(handler).and_then(|parent| rooted.real(parent)), None);
/// # Ok::<(), elimflow_graph::BuildError>(())
/// ```
#[derive(Clone, Debug)]
pub struct Rooted<G> {
    graph: G,
    root: NodeId,
    entries: Vec<NodeId>,
    /// The same, ascending, to tell whether the root is a node's predecessor.
    sorted_entries: Vec<NodeId>,
}

impl<G: Graph> Rooted<G> {
    /// Puts a root above `entries`. An entry that is given again is ignored. O(k log k) for k entries.
    ///
    /// # Panics
    ///
    /// If an entry lies beyond the graph.
    pub fn new(graph: G, entries: impl IntoIterator<Item = NodeId>) -> Self {
        let mut places = Vec::from_iter(entries.into_iter().zip(0_usize..));
        places.sort_unstable();
        places.dedup_by_key(|&mut (entry, _)| entry);
        let sorted_entries = Vec::from_iter(places.iter().map(|&(entry, _)| entry));
        if let Some(&highest) = sorted_entries.last() {
            assert_node(&graph, highest);
        }
        places.sort_unstable_by_key(|&(_, place)| place);
        let entries = places.iter().map(|&(entry, _)| entry).collect();
        Self { root: NodeId::new(graph.node_bound()), graph, entries, sorted_entries }
    }
}

impl<G> Rooted<G> {
    /// The virtual root. Its index is the node bound of the graph below it.
    #[inline]
    pub fn root(&self) -> NodeId {
        self.root
    }

    /// The successors of the root, in the order in which they were given.
    pub fn entries(&self) -> &[NodeId] {
        &self.entries
    }

    /// The graph below the root.
    #[inline]
    pub fn graph(&self) -> &G {
        &self.graph
    }

    /// `node`, unless it is the root. It keeps the root out of an answer, as in
    /// `tree.idom(node).and_then(|idom| rooted.real(idom))`.
    #[inline]
    pub fn real(&self, node: NodeId) -> Option<NodeId> {
        (node != self.root).then_some(node)
    }
}

impl<G: Graph> Graph for Rooted<G> {
    fn node_bound(&self) -> usize {
        self.root.index() + 1
    }

    fn successors(&self, node: NodeId) -> impl Iterator<Item = NodeId> {
        let own = self.real(node).map(|node| self.graph.successors(node));
        let entries = if own.is_none() { self.entries() } else { &[] };
        own.into_iter().flatten().chain(entries.iter().copied())
    }
}

impl<G: NodeList> NodeList for Rooted<G> {
    fn nodes(&self) -> impl Iterator<Item = NodeId> {
        self.graph.nodes().chain([self.root])
    }
}

impl<G: Predecessors> Predecessors for Rooted<G> {
    fn predecessors(&self, node: NodeId) -> impl Iterator<Item = NodeId> {
        let own = self.real(node).into_iter().flat_map(|node| self.graph.predecessors(node));
        own.chain(self.sorted_entries.binary_search(&node).is_ok().then_some(self.root))
    }
}
