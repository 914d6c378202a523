//! Intervals: Allen and Cocke, "A program data flow analysis procedure" (1976).
//!
//! An interval starts as its header, and takes in each node whose entering edges all come from the
//! interval. When no more can join, each outside node that it has an edge to becomes a header.
//! Invariant: `waiting` counts each node's entering edges whose sources are in no interval yet.
//! O(n + m).

use alloc::vec::Vec;
use core::{iter, mem};

use elimflow_graph::{DepthFirst, Flowgraph, Graph, IdLists, NodeId, NodeMap};

/// The partition of a graph into intervals: the largest regions with one way in, the header, that
/// every cycle inside passes through.
///
/// An interval goes by its node in the [`derived`](Self::derived) graph. The entry's is node 0.
///
/// ```
/// use elimflow_decomp::reduction::Intervals;
/// use elimflow_graph::{Flowgraph, NodeId};
///
/// let graph = Flowgraph::from_edges(4, [(0, 1), (1, 2), (2, 1), (2, 3)])?;
/// let intervals = Intervals::new(&graph, graph.entry());
/// let second = intervals.interval(NodeId::new(3)).unwrap();
/// assert_eq!(intervals.nodes(second), [1, 2, 3].map(NodeId::new));
/// assert_eq!(intervals.derived().edge_count(), 1);
/// # Ok::<(), elimflow_graph::BuildError>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Intervals {
    members: IdLists<NodeId, NodeId>,
    interval: NodeMap<Option<NodeId>>,
    derived: Flowgraph,
}

impl Intervals {
    /// Partitions the nodes that `entry` reaches. O(n + m).
    pub fn new(graph: &impl Graph, entry: NodeId) -> Self {
        let mut waiting = NodeMap::filled(graph.node_bound(), 0_usize);
        for &node in DepthFirst::new(graph, entry).preorder() {
            graph.successors(node).for_each(|target| waiting[target] += 1);
        }
        let mut members = IdLists::new();
        let mut interval = NodeMap::filled(graph.node_bound(), None);
        interval[entry] = Some(NodeId::new(0));
        let (mut headers, mut nodes, mut edges) = (Vec::from([entry]), Vec::new(), Vec::new());

        while let Some(&header) = headers.get(members.len()) {
            nodes.push(header);
            grow(graph, &mut nodes, &mut waiting, &mut interval);
            let id = members.len();
            for target in nodes.iter().flat_map(|&node| graph.successors(node)) {
                let other = interval[target].get_or_insert_with(|| {
                    headers.push(target);
                    NodeId::new(headers.len() - 1)
                });
                edges.extend((other.index() != id).then_some((id, other.index())));
            }
            members.push(nodes.drain(..));
        }
        let derived = without_parallel_edges(members.len(), edges);
        Self { members, interval, derived }
    }

    /// The interval that holds `node`, or `None` if it is unreachable.
    pub fn interval(&self, node: NodeId) -> Option<NodeId> {
        *self.interval.get(node)?
    }

    /// The nodes of an interval. Its header is the first, and only edges to the header lead
    /// backwards.
    pub fn nodes(&self, interval: NodeId) -> &[NodeId] {
        self.members.get(interval)
    }

    /// The graph of the intervals, without self-loops or parallel edges.
    pub fn derived(&self) -> &Flowgraph {
        &self.derived
    }

    /// Whether these intervals of `graph` leave it as it is, but for parallel edges.
    fn is_limit(&self, graph: &impl Graph) -> bool {
        let nodes = self.members.values();
        let has_self_loop = |&node: &NodeId| graph.successors(node).any(|target| target == node);
        nodes.len() == self.members.len() && !nodes.iter().any(has_self_loop)
    }
}

/// Extends `nodes` from a header to its interval.
fn grow(
    graph: &impl Graph,
    nodes: &mut Vec<NodeId>,
    waiting: &mut NodeMap<usize>,
    interval: &mut NodeMap<Option<NodeId>>,
) {
    let mut next = 0;
    while let Some(&node) = nodes.get(next) {
        next += 1;
        for target in graph.successors(node) {
            waiting[target] -= 1;
            if waiting[target] == 0 && interval[target].is_none() {
                interval[target] = interval[node];
                nodes.push(target);
            }
        }
    }
}

/// `edges` must be grouped by their sources.
fn without_parallel_edges(node_count: usize, mut edges: Vec<(usize, usize)>) -> Flowgraph {
    let mut latest_source = alloc::vec![usize::MAX; node_count];
    edges.retain(|&(source, target)| mem::replace(&mut latest_source[target], source) != source);
    Flowgraph::from_edges(node_count, edges).expect("the edges join intervals")
}

/// The intervals of `graph`, then those of its derived graph, and so on while the graph changes.
/// The last derived graph, or `graph` if there is none, is the limit.
///
/// Hecht and Ullman's k is the number of items for the graph without its self-loops. A node with a
/// self-loop heads an interval, so with them there can be one item more.
///
/// Each item takes O(n + m) of its own graph, and there can be n. For their number alone,
/// [`Reduction::derived_length`](super::Reduction::derived_length) is near-linear.
///
/// ```
/// use elimflow_decomp::reduction::derived_sequence;
/// use elimflow_graph::Flowgraph;
///
/// let nest = Flowgraph::from_edges(4, [(0, 1), (1, 2), (2, 3), (3, 2), (3, 1)])?;
/// let sizes = derived_sequence(&nest, nest.entry()).map(|step| step.derived().node_count());
/// assert!(sizes.eq([3, 2, 1]));
///
/// // Without its self-loop this graph is one interval, so k is 1.
/// let spin = Flowgraph::from_edges(2, [(0, 1), (1, 1)])?;
/// assert_eq!(derived_sequence(&spin, spin.entry()).count(), 2);
/// # Ok::<(), elimflow_graph::BuildError>(())
/// ```
pub fn derived_sequence<G: Graph>(
    graph: &G,
    entry: NodeId,
) -> impl Iterator<Item = Intervals> + use<G> {
    fn step(graph: &impl Graph, entry: NodeId) -> Option<Intervals> {
        Some(Intervals::new(graph, entry)).filter(|intervals| !intervals.is_limit(graph))
    }
    iter::successors(step(graph, entry), |last| step(&last.derived, last.derived.entry()))
}
