//! The traits through which every algorithm sees a graph.

use alloc::boxed::Box;
use core::fmt;

use crate::NodeId;

/// A directed graph, seen through each node's successors. The [crate's example](crate) implements
/// it for a small IR; [`FnGraph`] does so for a type of another crate.
///
/// # Contract
///
/// - Every successor, and every entry or exit passed with the graph, has an index below
///   [`node_bound`](Self::node_bound).
/// - A node gives the same successors in the same order each time it is asked.
///
/// In return, algorithms ask only about the entry, the nodes reached from it, and those of
/// [`NodeList::nodes`]. So ids may have holes. Parallel edges and self-loops are allowed, and the
/// entry may have predecessors.
///
/// # Panics
///
/// An algorithm panics if it meets an index that is not below the bound. It checks an entry or an
/// exit [first](assert_node), and the data-flow solvers return an error for a bad entry instead.
pub trait Graph {
    /// A number above the index of every node. Tables are this long, so keep it tight.
    fn node_bound(&self) -> usize;

    /// The targets of the edges that leave `node`, once for each edge.
    fn successors(&self, node: NodeId) -> impl Iterator<Item = NodeId>;

    /// The edges that leave `node`, in the order of its successors.
    ///
    /// There is rarely a reason to write this yourself. If you do, it must give what the default
    /// gives: edge number `i` has the source `node`, the slot `i`, and successor `i` as its target.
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

macro_rules! forward_through {
    ($($pointer:ty),*) => {$(
        impl<G: Graph + ?Sized> Graph for $pointer {
            fn node_bound(&self) -> usize {
                G::node_bound(self)
            }

            fn successors(&self, node: NodeId) -> impl Iterator<Item = NodeId> {
                G::successors(self, node)
            }

            fn out_edges(&self, node: NodeId) -> impl Iterator<Item = Edge> {
                G::out_edges(self, node)
            }
        }

        impl<G: NodeList + ?Sized> NodeList for $pointer {
            fn nodes(&self) -> impl Iterator<Item = NodeId> {
                G::nodes(self)
            }
        }

        impl<G: Predecessors + ?Sized> Predecessors for $pointer {
            fn predecessors(&self, node: NodeId) -> impl Iterator<Item = NodeId> {
                G::predecessors(self, node)
            }
        }
    )*};
}

forward_through!(&G, &mut G, Box<G>);

/// Holds an entry or an exit to the contract of [`Graph`], as each algorithm does before it starts.
///
/// # Panics
///
/// If `node` is not below the node bound of `graph`.
#[inline]
#[track_caller]
pub fn assert_node(graph: &impl Graph, node: NodeId) {
    if node.index() >= graph.node_bound() {
        beyond_the_graph(node, graph.node_bound());
    }
}

#[cold]
#[track_caller]
fn beyond_the_graph(node: NodeId, node_bound: usize) -> ! {
    panic!("node {node} was given with a graph whose nodes lie below {node_bound}")
}

/// A graph made of a bound and a closure that gives a node's successors.
///
/// As a [`NodeList`] it lists every index below the bound, so a backward problem would take a hole
/// for an exit. If the ids have holes, name the real nodes by [`with_nodes`](Self::with_nodes).
///
/// ```
/// use elimflow_graph::{DepthFirst, FnGraph, NodeId};
///
/// let ring = FnGraph::new(5, |node: NodeId| [NodeId::new((node.index() + 1) % 5)]);
/// assert_eq!(DepthFirst::new(&ring, NodeId::new(3)).preorder().len(), 5);
/// ```
#[derive(Clone, Copy)]
pub struct FnGraph<F, N = fn(NodeId) -> bool> {
    node_bound: usize,
    successors: F,
    is_node: Option<N>,
}

impl<F: Fn(NodeId) -> I, I: IntoIterator<Item = NodeId>> FnGraph<F> {
    /// The graph of the nodes below `node_bound`, with these successors.
    pub fn new(node_bound: usize, successors: F) -> Self {
        Self { node_bound, successors, is_node: None }
    }

    /// Lists only the indexes for which `is_node` holds. The others are holes, whose successors no
    /// algorithm asks for.
    ///
    /// ```
    /// use elimflow_graph::{FnGraph, NodeId, Reversed};
    ///
    /// let slots = [Some(vec![NodeId::new(2)]), None, Some(vec![])];
    /// let graph = FnGraph::new(3, |node| slots[node.index()].clone().unwrap())
    ///     .with_nodes(|node| slots[node.index()].is_some());
    /// assert_eq!(Reversed::new(&graph).exits(), [NodeId::new(2)]);
    /// ```
    pub fn with_nodes<N: Fn(NodeId) -> bool>(self, is_node: N) -> FnGraph<F, N> {
        FnGraph { node_bound: self.node_bound, successors: self.successors, is_node: Some(is_node) }
    }
}

impl<F: Fn(NodeId) -> I, I: IntoIterator<Item = NodeId>, N> Graph for FnGraph<F, N> {
    fn node_bound(&self) -> usize {
        self.node_bound
    }

    fn successors(&self, node: NodeId) -> impl Iterator<Item = NodeId> {
        (self.successors)(node).into_iter()
    }
}

impl<F, I, N> NodeList for FnGraph<F, N>
where
    F: Fn(NodeId) -> I,
    I: IntoIterator<Item = NodeId>,
    N: Fn(NodeId) -> bool,
{
    fn nodes(&self) -> impl Iterator<Item = NodeId> {
        let indexes = (0..self.node_bound).map(NodeId::new);
        indexes.filter(|&node| self.is_node.as_ref().is_none_or(|is_node| is_node(node)))
    }
}

impl<F, N> fmt::Debug for FnGraph<F, N> {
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
