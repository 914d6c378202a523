//! The traits through which every algorithm sees a graph.

use core::fmt;

use crate::NodeId;

/// A directed graph, seen through each node's successors. The [crate's example](crate) implements
/// it for a small IR; [`FnGraph`] does so for a type of another crate.
///
/// # Contract
///
/// - Every successor, and every entry passed with the graph, has an index below
///   [`node_bound`](Self::node_bound). An algorithm that meets another index panics.
/// - A node gives the same successors in the same order each time it is asked.
///
/// In return, algorithms ask only about the entry, the nodes reached from it, and those of
/// [`NodeList::nodes`]. So ids may have holes. Parallel edges and self-loops are allowed, and the
/// entry may have predecessors.
pub trait Graph {
    /// A number above the index of every node. Tables are this long, so keep it tight.
    fn node_bound(&self) -> usize;

    /// The targets of the edges that leave `node`, once for each edge.
    fn successors(&self, node: NodeId) -> impl Iterator<Item = NodeId>;

    /// The edges that leave `node`, in the order of its successors.
    fn out_edges(&self, node: NodeId) -> impl Iterator<Item = Edge> {
        self.successors(node).enumerate().map(move |(slot, target)| Edge::new(node, slot, target))
    }
}

/// A graph that can list its nodes. Backward problems need it, to find the exits.
///
/// If ids have no holes, `impl NodeList for MyGraph {}` is enough.
pub trait NodeList: Graph {
    /// Every node once, in any order. The default is every index below the bound.
    fn nodes(&self) -> impl Iterator<Item = NodeId> {
        (0..self.node_bound()).map(NodeId::new)
    }
}

/// A graph that knows each node's predecessors.
pub trait Predecessors: Graph {
    /// The sources of the edges that enter `node`, once for each edge, in any order.
    fn predecessors(&self, node: NodeId) -> impl Iterator<Item = NodeId>;
}

impl<G: Graph + ?Sized> Graph for &G {
    fn node_bound(&self) -> usize {
        G::node_bound(self)
    }

    fn successors(&self, node: NodeId) -> impl Iterator<Item = NodeId> {
        G::successors(self, node)
    }
}

impl<G: NodeList + ?Sized> NodeList for &G {
    fn nodes(&self) -> impl Iterator<Item = NodeId> {
        G::nodes(self)
    }
}

impl<G: Predecessors + ?Sized> Predecessors for &G {
    fn predecessors(&self, node: NodeId) -> impl Iterator<Item = NodeId> {
        G::predecessors(self, node)
    }
}

/// A graph made of a bound and a closure that gives a node's successors.
///
/// As a [`NodeList`] it lists every index below the bound, so for backward problems the closure
/// should give a hole no successors.
///
/// ```
/// use elimflow_graph::{DepthFirst, FnGraph, NodeId};
///
/// let ring = FnGraph::new(5, |node: NodeId| [NodeId::new((node.index() + 1) % 5)]);
/// assert_eq!(DepthFirst::new(&ring, NodeId::new(3)).preorder().len(), 5);
/// ```
#[derive(Clone, Copy)]
pub struct FnGraph<F> {
    node_bound: usize,
    successors: F,
}

impl<F: Fn(NodeId) -> I, I: IntoIterator<Item = NodeId>> FnGraph<F> {
    /// The graph of the nodes below `node_bound`, with these successors.
    pub fn new(node_bound: usize, successors: F) -> Self {
        Self { node_bound, successors }
    }
}

impl<F: Fn(NodeId) -> I, I: IntoIterator<Item = NodeId>> Graph for FnGraph<F> {
    fn node_bound(&self) -> usize {
        self.node_bound
    }

    fn successors(&self, node: NodeId) -> impl Iterator<Item = NodeId> {
        (self.successors)(node).into_iter()
    }
}

impl<F: Fn(NodeId) -> I, I: IntoIterator<Item = NodeId>> NodeList for FnGraph<F> {}

impl<F> fmt::Debug for FnGraph<F> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("FnGraph").field("node_bound", &self.node_bound).finish_non_exhaustive()
    }
}

/// An edge of any [`Graph`]. Its slot, the place among its source's successors, tells parallel
/// edges apart.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Edge {
    source: NodeId,
    slot: u32,
    target: NodeId,
}

impl Edge {
    /// The edge to `target`, which is successor number `slot` of `source`.
    ///
    /// # Panics
    ///
    /// If `slot` does not fit in 32 bits.
    #[inline]
    pub const fn new(source: NodeId, slot: usize, target: NodeId) -> Self {
        assert!(slot <= u32::MAX as usize, "an edge's slot must fit in 32 bits");
        Self { source, slot: slot as u32, target }
    }

    /// The node that the edge leaves.
    #[inline]
    pub const fn source(self) -> NodeId {
        self.source
    }

    /// The edge's place among its source's successors, from 0.
    #[inline]
    pub const fn slot(self) -> usize {
        self.slot as usize
    }

    /// The node that the edge enters.
    #[inline]
    pub const fn target(self) -> NodeId {
        self.target
    }
}

impl fmt::Display for Edge {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}→{}", self.source, self.target)
    }
}
