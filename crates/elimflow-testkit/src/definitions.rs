//! Reachability and dominance, as slowly as their definitions read.

use std::collections::BTreeSet;

use elimflow_graph::{FnGraph, Graph, NodeId, NodeMap};

/// A set of nodes.
pub type Nodes = BTreeSet<NodeId>;

/// The nodes on paths from `starts` that stay among the `allowed` nodes.
pub fn reached(
    graph: &impl Graph,
    starts: impl IntoIterator<Item = NodeId>,
    allowed: impl Fn(NodeId) -> bool,
) -> Nodes {
    let mut found = Nodes::new();
    let mut stack: Vec<NodeId> = starts.into_iter().collect();
    while let Some(node) = stack.pop() {
        if allowed(node) && found.insert(node) {
            stack.extend(graph.successors(node));
        }
    }
    found
}

/// The nodes that `entry` reaches.
pub fn reachable(graph: &impl Graph, entry: NodeId) -> Nodes {
    reached(graph, [entry], |_| true)
}

/// Each node's dominators, itself among them: the nodes without which it cannot be reached. An
/// unreachable node has none.
pub fn dominators(graph: &impl Graph, entry: NodeId) -> NodeMap<Nodes> {
    let live = reachable(graph, entry);
    let mut dominators = NodeMap::filled(graph.node_bound(), Nodes::new());
    for &removed in &live {
        for &node in live.difference(&reached(graph, [entry], |node| node != removed)) {
            dominators[node].insert(removed);
        }
    }
    dominators
}

/// Each node's strict dominator that all its others dominate.
pub fn immediate_dominators(graph: &impl Graph, entry: NodeId) -> NodeMap<Option<NodeId>> {
    let dominators = dominators(graph, entry);
    let closest = |own: &Nodes| own.iter().copied().find(|&d| dominators[d].len() + 1 == own.len());
    dominators.as_slice().iter().map(closest).collect()
}

/// For each node, those that it does not strictly dominate, though it dominates a predecessor.
pub fn frontiers(graph: &impl Graph, entry: NodeId) -> NodeMap<Nodes> {
    let dominators = dominators(graph, entry);
    let mut frontiers = NodeMap::filled(graph.node_bound(), Nodes::new());
    for edge in reachable(graph, entry).into_iter().flat_map(|node| graph.out_edges(node)) {
        for &node in &dominators[edge.source()] {
            if node == edge.target() || !dominators[edge.target()].contains(&node) {
                frontiers[node].insert(edge.target());
            }
        }
    }
    frontiers
}

/// Whether the reachable graph is acyclic without its edges from a node to a dominator.
pub fn is_reducible(graph: &impl Graph, entry: NodeId) -> bool {
    let dominators = &dominators(graph, entry);
    let forward = FnGraph::new(graph.node_bound(), |node: NodeId| {
        graph.successors(node).filter(move |target| !dominators[node].contains(target))
    });
    let on_cycle = |node| reached(&forward, forward.successors(node), |_| true).contains(&node);
    !reachable(graph, entry).into_iter().any(on_cycle)
}
