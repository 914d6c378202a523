//! The quotient graph: Ramalingam, "On sparse evaluation representations" (2002), section 6.1.
//!
//! Every form is a partition of the nodes, and its graph has a node for each class. The *last
//! modifiers* of a node are the modifying nodes that can be the last one passed on a path to its
//! output. They decide its value. Each form puts only nodes with the same last modifiers into a class,
//! so by Theorem 7 the quotient has the same solution. O(n + m).

use alloc::vec::Vec;

use elimflow_graph::{IdLists, NodeId, NodeMap};

use crate::SparseGraph;
use crate::reachable::{ENTRY, Reachable};

/// The classes of the reachable nodes, by local ids.
#[derive(Clone, Debug, Default)]
pub(crate) struct Partition {
    pub(crate) is_modifying: NodeMap<bool>,
    /// The first node of each node's class. A class with a modifying node is led by it, because it
    /// dominates the others.
    pub(crate) leaders: NodeMap<NodeId>,
}

impl Partition {
    /// Marks the entry and these original nodes, and puts every node in the entry's class until a
    /// form says otherwise.
    pub(crate) fn reset(&mut self, graph: &Reachable, modifying: impl IntoIterator<Item = NodeId>) {
        self.leaders.refill(graph.originals.len(), ENTRY);
        self.is_modifying.refill(graph.originals.len(), false);
        self.is_modifying[ENTRY] = true;
        for node in modifying.into_iter().filter_map(|node| graph.local(node)) {
            self.is_modifying[node] = true;
        }
    }
}

/// Buffers for turning a partition into a graph.
#[derive(Clone, Debug, Default)]
pub(crate) struct Quotient {
    /// The sparse node of each local one.
    classes: NodeMap<NodeId>,
    pub(crate) edges: EdgeSet,
}

impl Quotient {
    pub(crate) fn build(
        &mut self,
        graph: &Reachable,
        partition: &Partition,
        sparse: &mut SparseGraph,
    ) {
        sparse.modifiers.clear();
        sparse.sparse_nodes.refill(graph.locals.len(), None);
        self.classes.refill(graph.originals.len(), ENTRY);
        for (node, &original) in graph.originals.iter() {
            let leader = partition.leaders[node];
            debug_assert!(leader <= node, "a leader is the first of its class");
            debug_assert!(leader == node || !partition.is_modifying[node]);
            let class = if leader == node {
                sparse.modifiers.push(partition.is_modifying[node].then_some(original))
            } else {
                self.classes[leader]
            };
            self.classes[node] = class;
            sparse.sparse_nodes[original] = Some(class);
        }
        for &(source, target) in &graph.edges {
            let (from, to) = (self.classes[source], self.classes[target]);
            // An edge within a class brings its target the value that it has anyway, unless the target
            // is the modifying node, whose input may differ from the class's value.
            if from != to || partition.is_modifying[target] {
                self.edges.insert(from, to);
            }
        }
        self.edges.drain_into(sparse);
    }
}

/// Collects the edges of a sparse graph, and drops the repeats in linear time.
#[derive(Clone, Debug, Default)]
pub(crate) struct EdgeSet {
    ends: Vec<(NodeId, NodeId)>,
    targets: IdLists<NodeId, NodeId>,
    /// The source of the latest edge that was kept into each node.
    latest_source: NodeMap<Option<NodeId>>,
}

impl EdgeSet {
    #[inline]
    pub(crate) fn insert(&mut self, source: NodeId, target: NodeId) {
        self.ends.push((source, target));
    }

    /// Replaces the edges of `sparse`, whose nodes are already there.
    pub(crate) fn drain_into(&mut self, sparse: &mut SparseGraph) {
        let node_count = sparse.node_count();
        self.targets.regroup(node_count, self.ends.iter().copied());
        self.latest_source.refill(node_count, None);
        self.ends.clear();
        for (source, targets) in self.targets.iter() {
            for &target in targets {
                if self.latest_source[target].replace(source) != Some(source) {
                    self.ends.push((source, target));
                }
            }
        }
        sparse.successors.regroup(node_count, self.ends.iter().copied());
        sparse.predecessors.regroup(node_count, self.ends.iter().map(|&(from, to)| (to, from)));
        self.ends.clear();
    }
}
