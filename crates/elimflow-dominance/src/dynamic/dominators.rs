//! The dominator tree of a graph under edit, and its queries.

use alloc::vec::Vec;
use core::iter;

use elimflow_graph::{NodeId, NodeList, assert_node};

use super::linked_tree::LinkedTree;
use super::repair::{Buffers, Repair};
use super::{DynamicGraph, EdgeKey, EdgeName, Edit, EditError};

/// A graph and its dominator tree, which follows each edit. The [module](super) has an example.
///
/// The queries are those of [`DominatorTree`](crate::DominatorTree). The nodes carry no preorder
/// numbers, which every edit would disturb, so a test of dominance takes O(log n) instead of O(1).
///
/// An edit costs about as much as the subtrees that move, with their edges; a deletion also visits
/// those of the target's siblings that the target leads to. No edit or batch costs more than a
/// few recomputations, beyond the work on the graph itself.
#[derive(Clone, Debug)]
pub struct DynamicDominators {
    graph: DynamicGraph,
    pub(super) tree: LinkedTree,
    buffers: Buffers,
    changed: Vec<NodeId>,
}

impl DynamicDominators {
    /// Copies `graph`, unreachable nodes included, and builds its tree. O(m log n).
    pub fn new(graph: &impl NodeList, entry: NodeId) -> Self {
        assert_node(graph, entry);
        let mut dominators = Self {
            graph: DynamicGraph::new(graph),
            tree: LinkedTree::new(graph.node_bound(), entry),
            buffers: Buffers::default(),
            changed: Vec::new(),
        };
        dominators.repair().rebuild();
        dominators.begin_edit();
        dominators
    }

    /// Adds a node, which is unreachable until an edge leads to it. O(1), amortised.
    pub fn add_node(&mut self) -> NodeId {
        self.begin_edit();
        self.tree.add_node();
        self.graph.add_node()
    }

    /// Inserts an edge. It may be parallel to another, and may make nodes reachable.
    ///
    /// # Errors
    ///
    /// If an end is not a node.
    pub fn insert_edge(&mut self, source: NodeId, target: NodeId) -> Result<EdgeKey, EditError> {
        let key = self.graph.insert_edge(source, target)?;
        self.begin_edit();
        self.repair().after_insertion(source, target);
        self.end_edit();
        Ok(key)
    }

    /// Deletes one edge, which may make nodes unreachable. Returns its source and its target.
    ///
    /// # Errors
    ///
    /// If there is no such edge.
    pub fn delete_edge(
        &mut self,
        edge: impl Into<EdgeName>,
    ) -> Result<(NodeId, NodeId), EditError> {
        let (source, target) = self.graph.delete_edge(edge)?;
        self.begin_edit();
        self.repair().after_deletion(source, target);
        self.end_edit();
        Ok((source, target))
    }

    /// Makes `edits` in order, as one edit. When the repairs have cost as much as a recomputation
    /// would, one recomputation stands for the rest.
    ///
    /// ```
    /// use elimflow_dominance::dynamic::{DynamicDominators, Edit};
    /// use elimflow_graph::{Flowgraph, NodeId};
    ///
    /// let [entry, exit, middle] = [0, 1, 2].map(NodeId::new);
    /// let mut dominators = DynamicDominators::new(&Flowgraph::from_edges(2, [(0, 1)])?, entry);
    /// dominators.apply(&[
    ///     Edit::AddNode,
    ///     Edit::InsertEdge(entry, middle),
    ///     Edit::InsertEdge(middle, exit),
    ///     Edit::DeleteEdge((entry, exit).into()),
    /// ])?;
    /// assert!(dominators.dominators(exit).eq([exit, middle, entry]));
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    ///
    /// # Errors
    ///
    /// If any step names a node or an edge that is missing at its turn. Then none is made.
    pub fn apply(&mut self, edits: &[Edit]) -> Result<(), EditError> {
        self.apply_and_report(edits, |_| {})
    }

    /// As [`apply`](Self::apply), and reports the source of each inserted or deleted edge.
    pub(super) fn apply_and_report(
        &mut self,
        edits: &[Edit],
        mut report: impl FnMut(NodeId),
    ) -> Result<(), EditError> {
        self.graph.check_batch(edits)?;
        self.begin_edit();
        let mut is_stale = false;
        for &edit in edits {
            is_stale = is_stale || self.repair().is_over_budget();
            match edit {
                Edit::AddNode => {
                    self.tree.add_node();
                    self.graph.add_node();
                }
                Edit::InsertEdge(source, target) => {
                    self.graph.insert_edge(source, target)?;
                    report(source);
                    if !is_stale {
                        self.repair().after_insertion(source, target);
                    }
                }
                Edit::DeleteEdge(edge) => {
                    let (source, target) = self.graph.delete_edge(edge)?;
                    report(source);
                    if !is_stale {
                        self.repair().after_deletion(source, target);
                    }
                }
            }
        }
        if is_stale {
            self.repair().rebuild();
        }
        self.end_edit();
        Ok(())
    }

    /// The nodes to which the last edit gave another [`idom`](Self::idom), each once. Those that
    /// became reachable or unreachable are among them.
    pub fn changed(&self) -> &[NodeId] {
        &self.changed
    }

    /// The graph as it is now.
    #[inline]
    pub fn graph(&self) -> &DynamicGraph {
        &self.graph
    }

    /// The root.
    pub fn entry(&self) -> NodeId {
        self.tree.root()
    }

    /// Whether the entry reaches `node`. O(1).
    #[inline]
    pub fn is_reachable(&self, node: NodeId) -> bool {
        self.tree.contains(node)
    }

    /// The closest strict dominator of `node`; `None` for the entry and unreachable nodes. O(1).
    #[inline]
    pub fn idom(&self, node: NodeId) -> Option<NodeId> {
        self.tree.parent(node)
    }

    /// The number of strict dominators of `node`, or `None` if it is unreachable. O(1).
    #[inline]
    pub fn level(&self, node: NodeId) -> Option<usize> {
        self.is_reachable(node).then(|| self.tree.level(node) as usize)
    }

    /// Whether both are reachable, and every path to `node` passes `dominator`. O(log n).
    pub fn dominates(&self, dominator: NodeId, node: NodeId) -> bool {
        self.are_reachable(dominator, node) && self.tree.is_ancestor(dominator, node)
    }

    /// Whether `dominator` dominates `node` and is another node. O(log n).
    pub fn strictly_dominates(&self, dominator: NodeId, node: NodeId) -> bool {
        dominator != node && self.dominates(dominator, node)
    }

    /// The deepest node that dominates both, or `None` if either is unreachable. O(log n).
    pub fn nearest_common_dominator(&self, first: NodeId, second: NodeId) -> Option<NodeId> {
        self.are_reachable(first, second).then(|| self.tree.common_ancestor(first, second))
    }

    /// The dominators of `node`, from itself up to the entry.
    pub fn dominators(&self, node: NodeId) -> impl Iterator<Item = NodeId> + Clone {
        iter::successors(Some(node).filter(|&own| self.is_reachable(own)), |&below| {
            self.idom(below)
        })
    }

    /// The nodes that `node` immediately dominates, in an order that the edits decide. O(1) each.
    #[inline]
    pub fn children(&self, node: NodeId) -> impl Iterator<Item = NodeId> + Clone {
        self.tree.children(node)
    }

    fn are_reachable(&self, first: NodeId, second: NodeId) -> bool {
        self.is_reachable(first) && self.is_reachable(second)
    }

    fn repair(&mut self) -> Repair<'_> {
        Repair { graph: &self.graph, tree: &mut self.tree, buffers: &mut self.buffers }
    }

    fn begin_edit(&mut self) {
        self.buffers.work = 0;
        self.tree.former_parents.clear();
        self.changed.clear();
    }

    fn end_edit(&mut self) {
        let log = &self.tree.former_parents;
        let has_moved = |&&node: &&NodeId| log.get(node) != Some(self.tree.parent(node));
        self.changed.extend(log.nodes().iter().filter(has_moved));
    }
}
