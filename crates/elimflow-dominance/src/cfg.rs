//! One reading of a function's graph, and all that follows from it.

mod components;
mod edges;
mod error;
mod found;
mod latches;
mod results;

use core::fmt;
use core::ops::Range;

use elimflow_graph::{Edge, EdgeId, Graph, NodeId, NodeList, Predecessors};

use self::edges::Edges;
pub use self::error::CfgError;
use self::found::{Found, Incoming};
pub use self::latches::post_dominators_to_latches;

/// A function's control-flow graph, read once, with its orders, trees and loops.
///
/// Keep one, and [`read`](Self::read) each function into it. A result is found when it is first asked
/// for, from the results before it, and is lent until the next reading. The context keeps its buffers,
/// so it allocates nothing once they are warm, and they stay as large as the largest function needed.
///
/// ```
/// use elimflow_dominance::{Cfg, Flowgraph, NodeId};
///
/// let function = Flowgraph::from_edges(4, [(0, 1), (1, 2), (2, 1), (1, 3)])?;
/// let [entry, header, body, exit] = [0, 1, 2, 3].map(NodeId::new);
/// let mut cfg = Cfg::default();
/// cfg.read(&function, entry)?;
///
/// let (tree, loops) = (cfg.dominators(), cfg.loops());
/// assert_eq!(tree.idom(exit), Some(header));
/// assert_eq!(loops.depth(body), 1);
/// assert_eq!(cfg.predecessors_of(header), [entry, body]);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
///
/// Queries are total: a hole, or an id beyond the bound, has no edges and is unreachable. The context is
/// itself a [`Graph`], so any other algorithm takes it. It is `Send` but not `Sync`; the results that it
/// lends are both.
#[derive(Default)]
pub struct Cfg {
    edges: Edges,
    found: Found,
}

impl Cfg {
    /// An empty context.
    pub fn new() -> Self {
        Self::default()
    }

    /// Copies `graph`, unreachable nodes included, and forgets the graph before it. It asks for each
    /// node's successors once. O(n + m).
    ///
    /// # Errors
    ///
    /// If the entry or a successor is no node of the graph, or its list of nodes is faulty. The context
    /// is then empty, as it is if `graph` panics, and can be filled again.
    pub fn read(&mut self, graph: &impl NodeList, entry: NodeId) -> Result<(), CfgError> {
        self.clear();
        self.edges.read(graph, entry)
    }

    /// Makes the context empty, and keeps its memory.
    #[inline]
    pub fn clear(&mut self) {
        self.edges.clear();
        self.found.reset();
    }

    /// The node where control enters. An empty context gives node 0, which it does not contain.
    #[inline]
    pub fn entry(&self) -> NodeId {
        self.edges.entry.unwrap_or(NodeId::new(0))
    }

    /// Whether the graph has `node`, reachable or not.
    #[inline]
    pub fn contains(&self, node: NodeId) -> bool {
        self.edges.contains(node)
    }

    /// Every node, reachable or not, in the order in which the graph listed them.
    #[inline]
    pub fn layout(&self) -> &[NodeId] {
        &self.edges.nodes
    }

    /// The number of edges.
    #[inline]
    pub fn edge_count(&self) -> usize {
        self.edges.targets.len()
    }

    /// The id of `edge`, or `None` if the graph has no such edge. Edges are numbered from 0, node by
    /// node as in the [`layout`](Self::layout), and then by slot.
    #[inline]
    pub fn edge_id(&self, edge: Edge) -> Option<EdgeId> {
        let index = self.edge_range(edge.source()).nth(edge.slot())?;
        (self.edges.targets[index] == edge.target()).then(|| EdgeId::new(index))
    }

    /// The indexes of the [ids](Self::edge_id) of the edges that leave `node`.
    #[doc(hidden)]
    #[inline]
    pub fn edge_range(&self, node: NodeId) -> Range<usize> {
        self.edges.range(node)
    }

    /// The targets of the edges that leave `node`, by their slots.
    #[inline]
    pub fn successors_of(&self, node: NodeId) -> &[NodeId] {
        self.edges.successors(node)
    }

    /// The sources of the [`in_edges`](Self::in_edges) of `node`, in the same order.
    #[inline]
    pub fn predecessors_of(&self, node: NodeId) -> &[NodeId] {
        let Incoming { edges, sources } = self.incoming();
        &sources[edges.range(node)]
    }

    /// The edges into `node`, from unreachable nodes too, in the order of their [ids](Self::edge_id).
    #[inline]
    pub fn in_edges(
        &self,
        node: NodeId,
    ) -> impl DoubleEndedIterator<Item = Edge> + ExactSizeIterator + Clone {
        self.incoming().edges.get(node).iter().copied()
    }

    #[inline]
    fn incoming(&self) -> &Incoming {
        self.found.incoming.get_or_fill(|Incoming { edges, sources }| {
            edges.regroup(
                self.node_bound(),
                self.edges.all.iter().map(|&edge| (edge.target(), edge)),
            );
            sources.clear();
            sources.extend(edges.values().iter().map(|edge| edge.source()));
        })
    }
}

impl Graph for Cfg {
    #[inline]
    fn node_bound(&self) -> usize {
        self.edges.node_bound()
    }

    #[inline]
    fn successors(&self, node: NodeId) -> impl Iterator<Item = NodeId> {
        self.successors_of(node).iter().copied()
    }
}

impl NodeList for Cfg {
    #[inline]
    fn nodes(&self) -> impl Iterator<Item = NodeId> {
        self.layout().iter().copied()
    }
}

impl Predecessors for Cfg {
    #[inline]
    fn predecessors(&self, node: NodeId) -> impl Iterator<Item = NodeId> {
        self.predecessors_of(node).iter().copied()
    }
}

/// A clone has the graph, and finds its results anew.
impl Clone for Cfg {
    fn clone(&self) -> Self {
        Self { edges: self.edges.clone(), found: Found::default() }
    }
}

impl fmt::Debug for Cfg {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let lists = self.layout().iter().map(|&node| (node, self.successors_of(node)));
        let lists = fmt::from_fn(|f| f.debug_map().entries(lists.clone()).finish());
        f.debug_struct("Cfg").field("entry", &self.edges.entry).field("successors", &lists).finish()
    }
}
