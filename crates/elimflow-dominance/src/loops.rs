//! The loop forest and its queries.
//!
//! The nesting is kept as a tree of nodes, in which each hangs under the header of the loop around
//! it. Invariant: a loop's nodes are its header's subtree, and an edge leaves or enters the loops
//! between its end and its ends' nearest common ancestor. Linear space.

mod headers;
mod view;

use alloc::vec::Vec;

use elimflow_graph::{
    Edge, FnGraph, Graph, IdLists, IdMap, NodeId, NodeMap, assert_node, define_id,
};

pub use self::view::Loop;
use crate::DominatorTree;
use crate::spanning::SpanningTree;
use crate::upward_paths::{PathIndex, UpwardPath};

define_id! {
    /// A loop of a [`LoopForest`], numbered from 0. A loop's inner loops follow it directly.
    pub struct LoopId;
}

/// The loops among the nodes that an entry reaches, irreducible ones included.
///
/// The outermost loops are the strongly connected components that hold a cycle. A loop's header is
/// the entry that [depth-first search](elimflow_graph::DepthFirst) meets first, and its inner loops
/// are those that remain without the header. In a reducible graph these are the natural loops,
/// merged where they share a header.
///
/// ```
/// use elimflow_dominance::{Flowgraph, LoopForest, NodeId};
///
/// let graph = Flowgraph::from_edges(5, [(0, 1), (1, 2), (2, 2), (2, 3), (3, 1), (3, 4)])?;
/// let [_, header, inner, latch, after] = [0, 1, 2, 3, 4].map(NodeId::new);
/// let forest = LoopForest::new(&graph, graph.entry());
/// assert_eq!(forest.depth(inner), 2);
///
/// let outer = forest.innermost(latch).unwrap();
/// assert_eq!(outer.nodes(), [header, inner, latch]);
/// assert_eq!(outer.latches(), [latch]);
/// assert!(outer.exits().map(|edge| edge.target()).eq([after]));
/// # Ok::<(), elimflow_dominance::graph::BuildError>(())
/// ```
#[derive(Clone, Debug)]
pub struct LoopForest {
    /// The nesting, under a virtual root. A tree is its own dominator tree.
    nest: DominatorTree,
    headers: IdMap<LoopId, NodeId>,
    innermost: NodeMap<Option<LoopId>>,
    /// By header.
    latches: IdLists<NodeId, NodeId>,
    entries: PathIndex<NodeId>,
    exits: PathIndex<Edge>,
    is_reducible: bool,
}

impl LoopForest {
    /// Finds the loops that `entry` reaches. O(m log n) time at worst, and O(n + m) space.
    pub fn new(graph: &impl Graph, entry: NodeId) -> Self {
        assert_node(graph, entry);
        let (nest, latches) = nest_and_latches(graph, entry);
        let mut headers = IdMap::new();
        let mut innermost = NodeMap::filled(nest.node_bound(), None);
        for &node in nest.preorder() {
            innermost[node] = match latches.get(node) {
                [] => nest.idom(node).and_then(|header| innermost[header]),
                _ => Some(headers.push(node)),
            };
        }

        let header_of = |node| innermost[node].map(|id| headers[id]);
        let (entries, exits) = crossings(graph, entry, &nest, header_of);
        let is_reducible = entries.iter().all(|path| {
            path.bottom == path.value && nest.level(path.bottom) == Some(path.end_level as usize)
        });
        let (entries, exits) = (PathIndex::new(&nest, &entries), PathIndex::new(&nest, &exits));
        Self { nest, headers, innermost, latches, entries, exits, is_reducible }
    }

    /// Every loop, each followed by its inner loops.
    pub fn loops(&self) -> impl DoubleEndedIterator<Item = Loop<'_>> + ExactSizeIterator + Clone {
        self.headers.keys().map(|id| Loop::new(self, id))
    }

    /// The loops that lie in no other.
    pub fn outermost(&self) -> impl Iterator<Item = Loop<'_>> + Clone {
        self.loops_under(self.nest.entry())
    }

    /// The loop with this id, if the forest has one. O(1).
    pub fn get(&self, id: LoopId) -> Option<Loop<'_>> {
        self.headers.get(id).map(|_| Loop::new(self, id))
    }

    /// The smallest loop that holds `node`. O(1).
    #[inline]
    pub fn innermost(&self, node: NodeId) -> Option<Loop<'_>> {
        self.innermost.get(node)?.map(|id| Loop::new(self, id))
    }

    /// The number of loops that hold `node`. O(1).
    #[inline]
    pub fn depth(&self, node: NodeId) -> usize {
        self.innermost(node).map_or(0, Loop::depth)
    }

    /// Whether each loop has only one entry. O(1).
    pub fn is_reducible(&self) -> bool {
        self.is_reducible
    }

    fn loops_under(&self, parent: NodeId) -> impl Iterator<Item = Loop<'_>> + Clone {
        let headers = self.nest.children(parent).filter(|&node| !self.latches.get(node).is_empty());
        headers.filter_map(|header| self.innermost(header))
    }
}

fn nest_and_latches(graph: &impl Graph, entry: NodeId) -> (DominatorTree, IdLists<NodeId, NodeId>) {
    let root = NodeId::new(graph.node_bound());
    let rooted = FnGraph::new(root.index() + 1, |node| {
        let real = (node != root).then(|| graph.successors(node));
        real.into_iter().flatten().chain((node == root).then_some(entry))
    });
    let mut tree = SpanningTree::new(&rooted, root);
    let retreating = headers::find(&mut tree);

    let node = |number| tree.vertices[number as usize].node;
    let mut latches = Vec::from_iter(retreating.iter().map(|&(to, from)| (node(to), node(from))));
    latches.sort_unstable();
    latches.dedup();
    (
        DominatorTree::from_vertices(rooted.node_bound(), &tree.vertices),
        IdLists::grouped(root.index(), latches.iter().copied()),
    )
}

/// Each entry on the path of the headers of the loops that it enters, and likewise each exit.
fn crossings(
    graph: &impl Graph,
    entry: NodeId,
    nest: &DominatorTree,
    header_of: impl Fn(NodeId) -> Option<NodeId>,
) -> (Vec<UpwardPath<NodeId>>, Vec<UpwardPath<Edge>>) {
    let (root, nodes) = (nest.entry(), &nest.preorder()[1..]);
    // For each node, the header of the smallest loop that holds it and all its predecessors.
    let mut entered_within = NodeMap::filled(nest.node_bound(), None);
    entered_within[entry] = Some(root);
    let mut exits = Vec::new();
    for edge in nodes.iter().flat_map(|&node| graph.out_edges(node)) {
        let [from, to] = [edge.source(), edge.target()].map(|end| header_of(end).unwrap_or(root));
        if from != to
            && let Some(shared) = nest.nearest_common_dominator(from, to)
        {
            exits.extend(UpwardPath::below(nest, shared, from, edge));
            let within = entered_within[edge.target()].get_or_insert(shared);
            if nest.dominates(shared, *within) {
                *within = shared;
            }
        }
    }
    let entries = nodes
        .iter()
        .filter_map(|&node| UpwardPath::below(nest, entered_within[node]?, header_of(node)?, node));
    (entries.collect(), exits)
}
