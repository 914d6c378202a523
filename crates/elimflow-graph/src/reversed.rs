//! The reverse graph, entered at a virtual exit.
//!
//! The virtual exit must reach every listed node. A node that reaches no exit reaches a strongly
//! connected component that no edge leaves, so one more edge for each such component is enough. Those
//! are searched for only among the nodes that reach no exit. O(n + m).

use alloc::vec::Vec;

use crate::internal::sort_compactly;
use crate::{ComponentsWorkspace, Edge, Graph, IdLists, NodeId, NodeList, NodeMap, assert_node};

/// A graph with its edges turned round and one more node, the virtual exit, which reaches every
/// other node. Any forward algorithm solves a backward problem on it.
///
/// The virtual exit leads to the [`exits`](Self::exits), then to one node of each
/// [endless loop](Self::endless). An endless loop is a strongly connected component that no edge
/// leaves and that holds no exit. Its node is the one with the highest index, so the choice does
/// not depend on the order of successors.
///
/// ```
/// use elimflow_graph::{Flowgraph, Graph, NodeId, Reversed};
///
/// let graph = Flowgraph::from_edges(4, [(0, 1), (0, 2), (2, 3), (3, 2)])?;
/// let reversed = Reversed::new(&graph);
/// assert_eq!(reversed.exits(), [NodeId::new(1)]);
/// assert_eq!(reversed.endless(), [NodeId::new(3)]);
/// assert_eq!(reversed.successors(reversed.virtual_exit()).count(), 2);
/// # Ok::<(), elimflow_graph::BuildError>(())
/// ```
#[derive(Clone, Debug)]
pub struct Reversed {
    /// The original edges by their targets, then the virtual exit's, each as its new target and its
    /// original slot.
    edges: IdLists<NodeId, (NodeId, u32)>,
    /// The exits, then the nodes of the endless loops.
    roots: Vec<NodeId>,
    exit_count: usize,
}

impl Reversed {
    /// Reverses `graph`, whose exits are its nodes without successors. O(n + m).
    pub fn new(graph: &impl NodeList) -> Self {
        let mut workspace = ReversedWorkspace::new();
        workspace.compute(graph);
        workspace.reversed
    }

    /// Reverses `graph` with exactly these exits, which may have successors. Any other node without
    /// successors counts as an endless loop, as a call that never returns would. O(n + m).
    ///
    /// ```
    /// use elimflow_graph::{Flowgraph, NodeId, Reversed};
    ///
    /// let graph = Flowgraph::from_edges(3, [(0, 1), (0, 2)])?;
    /// let [returns, aborts] = [1, 2].map(NodeId::new);
    /// let reversed = Reversed::with_exits(&graph, [returns]);
    /// assert_eq!((reversed.exits(), reversed.endless()), (&[returns][..], &[aborts][..]));
    /// # Ok::<(), elimflow_graph::BuildError>(())
    /// ```
    ///
    /// # Panics
    ///
    /// If an exit lies beyond the graph.
    pub fn with_exits(graph: &impl NodeList, exits: impl IntoIterator<Item = NodeId>) -> Self {
        let mut workspace = ReversedWorkspace::new();
        workspace.compute_with_exits(graph, exits);
        workspace.reversed
    }

    /// The entry of the reverse graph. Its index is the original graph's node bound.
    #[inline]
    pub fn virtual_exit(&self) -> NodeId {
        NodeId::new(self.edges.len() - 1)
    }

    /// The exits of the original graph, each once.
    pub fn exits(&self) -> &[NodeId] {
        &self.roots[..self.exit_count]
    }

    /// The node that stands for each endless loop, ascending.
    pub fn endless(&self) -> &[NodeId] {
        &self.roots[self.exit_count..]
    }

    /// The original of an edge of the reverse graph, or `None` if it leaves the virtual exit.
    #[inline]
    pub fn original(&self, edge: Edge) -> Option<Edge> {
        let &(source, slot) = self.edges.get(edge.source()).get(edge.slot())?;
        let is_real = edge.source() != self.virtual_exit();
        is_real.then(|| Edge::new(source, slot as usize, edge.source()))
    }
}

impl Graph for Reversed {
    #[inline]
    fn node_bound(&self) -> usize {
        self.edges.len()
    }

    #[inline]
    fn successors(&self, node: NodeId) -> impl Iterator<Item = NodeId> {
        self.edges.get(node).iter().map(|&(target, _)| target)
    }
}

/// The buffers of [`Reversed::new`], kept so that a run allocates nothing once they are warm.
#[derive(Clone, Debug)]
pub struct ReversedWorkspace {
    reversed: Reversed,
    edges: Vec<Edge>,
    reaches_exit: NodeMap<bool>,
    stack: Vec<NodeId>,
    components: ComponentsWorkspace,
}

impl ReversedWorkspace {
    /// Empty buffers.
    pub fn new() -> Self {
        Self {
            reversed: Reversed { edges: IdLists::new(), roots: Vec::new(), exit_count: 0 },
            edges: Vec::new(),
            reaches_exit: NodeMap::new(),
            stack: Vec::new(),
            components: ComponentsWorkspace::new(),
        }
    }

    /// As [`Reversed::new`].
    pub fn compute(&mut self, graph: &impl NodeList) -> &Reversed {
        let exits = graph.nodes().filter(|&node| graph.successors(node).next().is_none());
        self.compute_with_exits(graph, exits)
    }

    /// As [`Reversed::with_exits`].
    pub fn compute_with_exits(
        &mut self,
        graph: &impl NodeList,
        exits: impl IntoIterator<Item = NodeId>,
    ) -> &Reversed {
        self.edges.clear();
        for node in graph.nodes() {
            self.edges.extend(graph.out_edges(node));
        }
        let turned = |edge: &Edge| (edge.target(), (edge.source(), edge.slot() as u32));
        self.reversed.edges.regroup(graph.node_bound(), self.edges.iter().map(turned));

        self.reaches_exit.refill(graph.node_bound(), false);
        let is_new = |&exit: &NodeId| !core::mem::replace(&mut self.reaches_exit[exit], true);
        self.reversed.roots.clear();
        let exits = exits.into_iter().inspect(|&exit| assert_node(graph, exit));
        self.reversed.roots.extend(exits.filter(is_new));
        self.reversed.exit_count = self.reversed.roots.len();

        self.mark_nodes_that_reach_an_exit();
        if graph.nodes().any(|node| !self.reaches_exit[node]) {
            self.add_endless_loops(graph);
        }
        self.reversed.edges.push(self.reversed.roots.iter().map(|&root| (root, 0)));
        &self.reversed
    }

    fn mark_nodes_that_reach_an_exit(&mut self) {
        self.stack.clone_from(&self.reversed.roots);
        while let Some(node) = self.stack.pop() {
            for source in self.reversed.successors(node) {
                if !core::mem::replace(&mut self.reaches_exit[source], true) {
                    self.stack.push(source);
                }
            }
        }
    }

    fn add_endless_loops(&mut self, graph: &impl NodeList) {
        let trapped = graph.nodes().filter(|&node| !self.reaches_exit[node]);
        let components = self.components.compute(graph, trapped);
        for id in components.topological_order() {
            let nodes = components.nodes(id);
            let mut targets = nodes.iter().flat_map(|&node| graph.successors(node));
            if targets.all(|target| components.component(target) == Some(id)) {
                self.reversed.roots.extend(nodes.iter().max());
            }
        }
        sort_compactly(&mut self.reversed.roots[self.reversed.exit_count..]);
    }
}

impl Default for ReversedWorkspace {
    fn default() -> Self {
        Self::new()
    }
}
