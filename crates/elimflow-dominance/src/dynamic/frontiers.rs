//! Frontiers under edit: Sreedhar, Gao and Lee, "A new framework for elimination-based data flow
//! analysis using DJ graphs" (1998), section 13.
//!
//! Invariant: a node's frontier is its successors and its children's frontiers, less its children.
//! So it is stale only if the node's edges or children have changed, or a child's frontier has.
//! Stale nodes are recomputed deepest first, and the climb stops where a frontier stays the same.
//! Each costs the size of its children's frontiers, sorted.

use alloc::collections::BinaryHeap;
use alloc::vec::Vec;

use elimflow_graph::{Graph, NodeId, NodeList, NodeMap};

use super::{DynamicDominators, EdgeKey, EdgeName, Edit, EditError};

/// [`DynamicDominators`] with each node's dominance frontier, which follows the edits too.
///
/// The frontiers are stored, so memory is quadratic at worst, and nothing limits it: `k` nested
/// `do`–`while` loops have about `k²` members. [`Frontiers::with_limit`](crate::Frontiers::with_limit)
/// can vet a graph first.
///
/// Beyond the tree's cost, an edit recomputes only the frontiers whose inputs have changed.
///
/// ```
/// use elimflow_dominance::dynamic::DynamicFrontiers;
/// use elimflow_graph::{Flowgraph, NodeId};
///
/// let graph = Flowgraph::from_edges(4, [(0, 1), (1, 2), (2, 3)])?;
/// let [entry, header, latch] = [0, 1, 2].map(NodeId::new);
/// let mut frontiers = DynamicFrontiers::new(&graph, entry);
/// frontiers.insert_edge(latch, header)?;
/// assert_eq!(frontiers.frontier(latch), [header]);
/// assert_eq!(frontiers.changed(), [latch, header]);
/// assert!(frontiers.dominators().changed().is_empty());
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug)]
pub struct DynamicFrontiers {
    dominators: DynamicDominators,
    frontiers: NodeMap<Vec<NodeId>>,
    changed: Vec<NodeId>,
    /// By level. A node may be here more than once.
    stale: BinaryHeap<(u32, NodeId)>,
    recomputed: Vec<NodeId>,
}

impl DynamicFrontiers {
    /// Copies `graph`, and builds its tree and frontiers. Near-linear in the size of all three.
    pub fn new(graph: &impl NodeList, entry: NodeId) -> Self {
        let mut frontiers = Self {
            dominators: DynamicDominators::new(graph, entry),
            frontiers: NodeMap::new(),
            changed: Vec::new(),
            stale: BinaryHeap::new(),
            recomputed: Vec::new(),
        };
        frontiers.follow(graph.nodes());
        frontiers.changed.clear();
        frontiers
    }

    /// As [`DynamicDominators::add_node`].
    pub fn add_node(&mut self) -> NodeId {
        let node = self.dominators.add_node();
        self.follow([]);
        node
    }

    /// As [`DynamicDominators::insert_edge`].
    ///
    /// # Errors
    ///
    /// If an end is not a node.
    pub fn insert_edge(&mut self, source: NodeId, target: NodeId) -> Result<EdgeKey, EditError> {
        self.dominators.insert_edge(source, target).inspect(|_| self.follow([source]))
    }

    /// As [`DynamicDominators::delete_edge`].
    ///
    /// # Errors
    ///
    /// If there is no such edge.
    pub fn delete_edge(
        &mut self,
        edge: impl Into<EdgeName>,
    ) -> Result<(NodeId, NodeId), EditError> {
        self.dominators.delete_edge(edge).inspect(|&(source, _)| self.follow([source]))
    }

    /// As [`DynamicDominators::apply`]. No frontier is recomputed more than once.
    ///
    /// # Errors
    ///
    /// If any step names a node or an edge that is missing at its turn. Then none is made.
    pub fn apply(&mut self, edits: &[Edit]) -> Result<(), EditError> {
        let mut sources = Vec::new();
        self.dominators.apply_and_report(edits, |source| sources.push(source))?;
        self.follow(sources);
        Ok(())
    }

    /// The nodes to which the last edit gave another frontier, each once.
    pub fn changed(&self) -> &[NodeId] {
        &self.changed
    }

    /// The tree, and through it the graph.
    pub fn dominators(&self) -> &DynamicDominators {
        &self.dominators
    }

    /// The nodes that `node` does not strictly dominate, though it dominates a predecessor,
    /// ascending. Empty if `node` is unreachable. O(1).
    pub fn frontier(&self, node: NodeId) -> &[NodeId] {
        self.frontiers.get(node).map_or(&[], Vec::as_slice)
    }

    /// Catches up with the tree's last edit, which changed the edges that leave `sources`.
    fn follow(&mut self, sources: impl IntoIterator<Item = NodeId>) {
        let (graph, tree) = (self.dominators.graph(), &self.dominators.tree);
        self.frontiers.extend((self.frontiers.len()..graph.node_bound()).map(|_| Vec::new()));
        self.changed.clear();

        let entry_of = |node| (tree.level(node), node);
        let moves = self.dominators.changed().iter().flat_map(|&node| {
            [Some(node), tree.parent(node), tree.former_parents.get(node).flatten()]
        });
        self.stale.extend(moves.flatten().chain(sources).map(entry_of));
        while let Some((level, node)) = self.stale.pop() {
            if self.stale.peek() == Some(&(level, node)) {
                continue;
            }
            self.recomputed.clear();
            if tree.contains(node) {
                let inherited = tree.children(node).flat_map(|child| &self.frontiers[child]);
                let reached = graph.successors(node).chain(inherited.copied());
                self.recomputed.extend(reached.filter(|&other| tree.parent(other) != Some(node)));
                self.recomputed.sort();
                self.recomputed.dedup();
            }
            if self.frontiers[node] != self.recomputed {
                self.frontiers[node].clone_from(&self.recomputed);
                self.changed.push(node);
                self.stale.extend(tree.parent(node).map(entry_of));
            }
        }
    }
}
