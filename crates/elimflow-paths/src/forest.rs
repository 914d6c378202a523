//! The link-eval forest of Tarjan, "Applications of path compression on balanced trees" (1979),
//! with path compression alone.
//!
//! Invariant: a linked node's label holds the paths from its parent to it, and its parent is linked
//! after it, if at all. m evaluations on n nodes take O((m + n) log n) products.
//!
//! For example, `z` is linked under `y` with the label `b`, and then `y` under `x` with `a`. Evaluating
//! `z` gives `a·b`, and hangs `z` directly under `x` with that label. Unfolding then puts the paths
//! to `x` in front of both labels.

use alloc::vec::Vec;
use core::iter;

use elimflow_expr::Algebra;
use elimflow_graph::{Edge, NodeId, NodeMap};

use crate::weighted::Weighted;

#[derive(Clone, Debug)]
pub(crate) struct Forest<V> {
    /// A solver may keep what it likes in a root's label, since evaluation never reads that. Before
    /// a tree is unfolded, it must hold the paths from the entry to the root.
    pub(crate) labels: NodeMap<V>,
    parents: NodeMap<Option<NodeId>>,
    /// The nodes that [`propagate`](Self::propagate) will unfold, in the order of their links.
    linked: Vec<NodeId>,
    /// The nodes of one compression, the deepest first.
    climb: Vec<NodeId>,
}

impl<V> Default for Forest<V> {
    fn default() -> Self {
        let (labels, parents) = (NodeMap::new(), NodeMap::new());
        Self { labels, parents, linked: Vec::new(), climb: Vec::new() }
    }
}

impl<V: Clone> Forest<V> {
    /// Makes each node below the bound a root with this label.
    pub(crate) fn reset(&mut self, node_bound: usize, label: V) {
        self.labels.refill(node_bound, label);
        self.parents.refill(node_bound, None);
        self.linked.clear();
        self.climb.clear();
    }

    /// Adds a root that is no node of the graph.
    pub(crate) fn add_root(&mut self, label: V) -> NodeId {
        self.parents.push(None);
        self.labels.push(label)
    }

    /// Hangs a root under another root. Its label must hold the paths from there.
    #[inline]
    pub(crate) fn link(&mut self, node: NodeId, parent: NodeId) {
        self.link_unrecorded(node, parent);
        self.linked.push(node);
    }

    /// As [`link`](Self::link), for a caller that will [`unfold`](Self::unfold) the node itself.
    #[inline]
    pub(crate) fn link_unrecorded(&mut self, node: NodeId, parent: NodeId) {
        debug_assert!(self.parents[node].is_none() && self.parents[parent].is_none());
        self.parents[node] = Some(parent);
    }

    /// The number of links between `node` and its root.
    pub(crate) fn depth(&self, node: NodeId) -> usize {
        iter::successors(self.parents[node], |&node| self.parents[node]).count()
    }

    /// The paths from the root of `node` to it, or `None` if it is a root.
    #[inline]
    pub(crate) fn eval(
        &mut self,
        algebra: &mut impl Algebra<Value = V>,
        node: NodeId,
    ) -> Option<&V> {
        let parent = self.parents[node]?;
        if self.parents[parent].is_some() {
            self.compress(algebra, node, parent);
        }
        Some(&self.labels[node])
    }

    /// The paths from the root of the edge's source that end with the edge.
    #[inline(always)]
    pub(crate) fn through(&mut self, algebra: &mut impl Weighted<Value = V>, edge: Edge) -> V {
        let weight = algebra.weight(edge);
        match self.eval(algebra, edge.source()) {
            Some(paths) => algebra.seq(paths, &weight),
            None => weight,
        }
    }

    /// Makes `node` and its ancestors children of their root.
    fn compress(
        &mut self,
        algebra: &mut impl Algebra<Value = V>,
        mut node: NodeId,
        mut parent: NodeId,
    ) {
        while let Some(grandparent) = self.parents[parent] {
            self.climb.push(node);
            (node, parent) = (parent, grandparent);
        }
        while let Some(child) = self.climb.pop() {
            self.labels[child] = algebra.seq(&self.labels[node], &self.labels[child]);
            self.parents[child] = Some(parent);
            node = child;
        }
    }

    /// Puts the label of its parent in front of that of `node`. False if it is a root.
    #[inline(always)]
    pub(crate) fn unfold(&mut self, algebra: &mut impl Algebra<Value = V>, node: NodeId) -> bool {
        let Some(parent) = self.parents[node] else { return false };
        self.labels[node] = algebra.seq(&self.labels[parent], &self.labels[node]);
        true
    }

    /// Unfolds every linked node, from the roots down.
    pub(crate) fn propagate(&mut self, algebra: &mut impl Algebra<Value = V>) {
        while let Some(node) = self.linked.pop() {
            self.unfold(algebra, node);
        }
    }
}
