//! A multigraph that takes edits, and lasting names for its edges.

mod rehearsal;

use alloc::vec::Vec;
use core::iter::FusedIterator;
use core::{fmt, slice};

use elimflow_graph::{Edge, EdgeId, EdgeMap, Graph, NodeId, NodeList, NodeMap, Predecessors};

use super::edit::check_node;
use super::{EdgeName, EditError};

/// The lasting name of an edge of a [`DynamicGraph`].
///
/// An edge's [slot](Edge::slot) shifts when an earlier edge of its source is deleted; its key does
/// not. The key of a deleted edge names no edge of that graph again.
///
/// A key belongs to the object that gave it out: another may refuse it, or take it for another edge.
/// But objects that were built from one graph, and given the same edits in the same order, give
/// equal keys, so one key serves them all.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct EdgeKey {
    id: EdgeId,
    /// How many edges had this id before.
    generation: u32,
}

impl EdgeKey {
    /// A small number for side tables, which no other present edge has. A later edge may get the
    /// number of a deleted one, so tables do not grow with the number of edits.
    #[inline]
    pub fn index(self) -> usize {
        self.id.index()
    }

    /// The next key with this id. An id whose generations have run out is retired.
    fn next_generation(self) -> Option<Self> {
        self.generation.checked_add(1).map(|generation| Self { generation, ..self })
    }
}

impl fmt::Display for EdgeKey {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}v{}", self.id, self.generation)
    }
}

/// A graph whose edges can come and go. A node's edges stay in the order of their insertion.
///
/// Each incremental object owns one, and lends it out so that any other algorithm can run on it.
///
/// ```
/// use elimflow_dominance::dynamic::DynamicGraph;
/// use elimflow_graph::{Flowgraph, Graph, NodeId};
///
/// let mut graph = DynamicGraph::new(&Flowgraph::from_edges(2, [(0, 1)])?);
/// let [entry, exit] = [0, 1].map(NodeId::new);
/// let added = graph.add_node();
/// let key = graph.insert_edge(entry, added)?;
/// graph.delete_edge((entry, exit))?;
/// assert!(graph.successors(entry).eq([added]));
/// assert_eq!(graph.ends(key), Some((entry, added)));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug)]
pub struct DynamicGraph {
    outgoing: NodeMap<Vec<(EdgeKey, NodeId)>>,
    incoming: NodeMap<Vec<(EdgeKey, NodeId)>>,
    /// The edge that has each id now.
    edges: EdgeMap<Option<(EdgeKey, NodeId, NodeId)>>,
    /// The next keys of the ids that no edge has.
    spare_keys: Vec<EdgeKey>,
    edge_count: usize,
}

impl DynamicGraph {
    /// A copy of `graph`, in which a hole among the ids is a node without edges. O(n + m).
    pub fn new(graph: &impl NodeList) -> Self {
        let lists = NodeMap::filled(graph.node_bound(), Vec::new());
        let mut copy = Self {
            outgoing: lists.clone(),
            incoming: lists,
            edges: EdgeMap::new(),
            spare_keys: Vec::new(),
            edge_count: 0,
        };
        for edge in graph.nodes().flat_map(|node| graph.out_edges(node)) {
            copy.link(edge.source(), edge.target());
        }
        copy
    }

    /// Adds a node without edges. Its index is the node bound before the call. O(1), amortised.
    pub fn add_node(&mut self) -> NodeId {
        self.incoming.push(Vec::new());
        self.outgoing.push(Vec::new())
    }

    /// Inserts an edge, after the others of `source`. O(1), amortised.
    ///
    /// # Errors
    ///
    /// If an end is not a node.
    pub fn insert_edge(&mut self, source: NodeId, target: NodeId) -> Result<EdgeKey, EditError> {
        check_node(source.max(target), self.node_bound())?;
        Ok(self.link(source, target))
    }

    /// Deletes an edge, and returns its source and its target. Linear in their degrees.
    ///
    /// # Errors
    ///
    /// If there is no such edge.
    pub fn delete_edge(
        &mut self,
        edge: impl Into<EdgeName>,
    ) -> Result<(NodeId, NodeId), EditError> {
        let (key, source, target) = self.find(edge.into())?;
        for list in [&mut self.outgoing[source], &mut self.incoming[target]] {
            if let Some(slot) = list.iter().rposition(|&(other, _)| other == key) {
                list.remove(slot);
            }
        }
        self.edges[key.id] = None;
        self.edge_count -= 1;
        self.spare_keys.extend(key.next_generation());
        Ok((source, target))
    }

    /// The number of edges.
    pub fn edge_count(&self) -> usize {
        self.edge_count
    }

    /// The key of an edge. At worst linear in the degree of its source.
    ///
    /// # Errors
    ///
    /// If there is no such edge.
    pub fn key(&self, edge: impl Into<EdgeName>) -> Result<EdgeKey, EditError> {
        self.find(edge.into()).map(|(key, ..)| key)
    }

    /// The key of the edge that is in this slot now, or `None` if there is no such edge. Before
    /// the first deletion, slots are those of the copied graph. O(1).
    pub fn key_at(&self, edge: Edge) -> Option<EdgeKey> {
        let (key, target) = self.outgoing(edge.source()).nth(edge.slot())?;
        (target == edge.target()).then_some(key)
    }

    /// The source and the target of an edge, or `None` if it has been deleted. O(1).
    #[inline]
    pub fn ends(&self, key: EdgeKey) -> Option<(NodeId, NodeId)> {
        let (current, source, target) = (*self.edges.get(key.id)?)?;
        (current == key).then_some((source, target))
    }

    /// The edges that leave `node`, each with its target.
    #[inline]
    pub fn outgoing(&self, node: NodeId) -> IncidentEdges<'_> {
        IncidentEdges::of(&self.outgoing, node)
    }

    /// The edges that enter `node`, each with its source.
    #[inline]
    pub fn incoming(&self, node: NodeId) -> IncidentEdges<'_> {
        IncidentEdges::of(&self.incoming, node)
    }

    fn find(&self, edge: EdgeName) -> Result<(EdgeKey, NodeId, NodeId), EditError> {
        let found = match edge {
            EdgeName::Key(key) => self.ends(key).map(|(source, target)| (key, source, target)),
            EdgeName::Ends(source, target) => {
                let last = self.outgoing(source).rfind(|&(_, end)| end == target);
                last.map(|(key, _)| (key, source, target))
            }
        };
        found.ok_or(EditError::NoSuchEdge { edge })
    }

    fn link(&mut self, source: NodeId, target: NodeId) -> EdgeKey {
        let spare = self.spare_keys.pop();
        let key = spare.unwrap_or_else(|| EdgeKey { id: self.edges.push(None), generation: 0 });
        self.edges[key.id] = Some((key, source, target));
        self.outgoing[source].push((key, target));
        self.incoming[target].push((key, source));
        self.edge_count += 1;
        key
    }
}

impl Graph for DynamicGraph {
    #[inline]
    fn node_bound(&self) -> usize {
        self.outgoing.len()
    }

    #[inline]
    fn successors(&self, node: NodeId) -> impl Iterator<Item = NodeId> {
        self.outgoing(node).map(|(_, target)| target)
    }
}

impl NodeList for DynamicGraph {}

impl Predecessors for DynamicGraph {
    #[inline]
    fn predecessors(&self, node: NodeId) -> impl Iterator<Item = NodeId> {
        self.incoming(node).map(|(_, source)| source)
    }
}

/// The edges that leave or enter a node of a [`DynamicGraph`], oldest first, each with its other end.
#[derive(Clone, Debug)]
pub struct IncidentEdges<'a>(slice::Iter<'a, (EdgeKey, NodeId)>);

impl<'a> IncidentEdges<'a> {
    #[inline]
    fn of(lists: &'a NodeMap<Vec<(EdgeKey, NodeId)>>, node: NodeId) -> Self {
        Self(lists.get(node).map_or(&[][..], Vec::as_slice).iter())
    }
}

impl Iterator for IncidentEdges<'_> {
    type Item = (EdgeKey, NodeId);

    #[inline]
    fn next(&mut self) -> Option<Self::Item> {
        self.0.next().copied()
    }

    #[inline]
    fn nth(&mut self, skipped: usize) -> Option<Self::Item> {
        self.0.nth(skipped).copied()
    }

    #[inline]
    fn size_hint(&self) -> (usize, Option<usize>) {
        self.0.size_hint()
    }
}

impl DoubleEndedIterator for IncidentEdges<'_> {
    #[inline]
    fn next_back(&mut self) -> Option<Self::Item> {
        self.0.next_back().copied()
    }
}

impl ExactSizeIterator for IncidentEdges<'_> {}

impl FusedIterator for IncidentEdges<'_> {}
