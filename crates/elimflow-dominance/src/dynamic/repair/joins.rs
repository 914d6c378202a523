//! Questions about the predecessors of a node that may have very many.
//!
//! The join after a switch of 50,000 cases comes up in the repair of every edge of that switch, so
//! a repair must not read all of its predecessors. It need not: of the predecessors in one stretch of
//! a preorder, the first and the last have the same nearest common dominator as all together. So the
//! predecessors of such a join get a mark in the tree, which finds the first and the last in
//! O(log n).
//!
//! Invariant: a node has the mark of a watched join exactly if it has an edge to that join.

use elimflow_graph::dynamic::DynamicGraph;
use elimflow_graph::{NodeId, Predecessors};

use super::{QUERY, Repair};

/// Up to this many edges of a node are few enough to read one by one.
pub(super) const FEW: usize = 16;
/// The searches in the tour that stand in for the predecessors around one subtree.
const SEARCHES: usize = 4;

/// The most predecessors that [`Repair::find_sources`] lists for this many subtrees.
pub(super) fn most_sources(subtree_count: usize) -> usize {
    FEW + SEARCHES * subtree_count
}

/// The two oldest and the two newest predecessors of `node`, which settle most questions.
pub(super) fn sample(graph: &DynamicGraph, node: NodeId) -> impl Iterator<Item = NodeId> {
    let mut edges = graph.incoming(node);
    let ends = [edges.next(), edges.next_back(), edges.next(), edges.next_back()];
    ends.into_iter().flatten().map(|(_, source)| source)
}

impl Repair<'_> {
    /// Keeps the marks right after an edge has come or gone.
    pub(super) fn note_edge(&mut self, source: NodeId, target: NodeId) {
        if let Some(mark) = self.buffers.joins.mark_of(target) {
            self.tree.set_mark(source, mark, self.graph.has_edge(source, target));
        }
    }

    /// Lists reachable predecessors of `join` in `Buffers::sources`. Cut the preorder wherever
    /// one of `subtrees` begins or ends: the first and the last predecessor of each piece that has
    /// a cut at both ends are among them.
    pub(super) fn find_sources(
        &mut self,
        join: NodeId,
        subtrees: impl ExactSizeIterator<Item = NodeId>,
    ) {
        self.buffers.sources.clear();
        if self.graph.incoming(join).len() <= most_sources(subtrees.len()) {
            let sources = self.graph.predecessors(join).filter(|&node| self.tree.contains(node));
            self.buffers.sources.extend(sources);
        } else {
            let mark = self.watch(join);
            let sources = subtrees.flat_map(|root| self.tree.marked_near(root, mark));
            self.buffers.sources.extend(sources);
        }
        self.spend(self.buffers.sources.len() * QUERY);
    }

    /// Whether `join` has a reachable predecessor that it does not dominate, other than `ignored`.
    pub(super) fn has_way_in(&mut self, join: NodeId, ignored: Option<NodeId>) -> bool {
        let leads_in = |repair: &Self, source: NodeId| {
            Some(source) != ignored
                && repair.tree.contains(source)
                && !repair.tree.is_ancestor(join, source)
        };
        if sample(self.graph, join).any(|source| leads_in(self, source)) {
            return true;
        }
        self.find_sources(join, [join, ignored.unwrap_or(join)].into_iter());
        self.buffers.sources.iter().any(|&source| leads_in(self, source))
    }

    /// The mark of the predecessors of `join`. Giving it out costs less than a query for each.
    fn watch(&mut self, join: NodeId) -> u32 {
        if let Some(mark) = self.buffers.joins.mark_of(join) {
            return mark;
        }
        let (mark, former) = self.buffers.joins.give_mark(join);
        for (node, is_set) in former.map(|node| (node, false)).into_iter().chain([(join, true)]) {
            self.graph.predecessors(node).for_each(|from| self.tree.set_mark(from, mark, is_set));
            self.spend(self.graph.incoming(node).len());
        }
        mark
    }
}
