//! Every result of the crate against its definition.

mod control;
mod frontiers;
mod large;
mod loops;
mod post;
mod tree;
mod verifier;
mod workspaces;

use elimflow_graph::{Graph, NodeId};

/// Every index below the bound, and two beyond it, where a virtual node would show.
fn probes(graph: &impl Graph) -> impl Iterator<Item = NodeId> + Clone {
    (0..graph.node_bound() + 2).map(NodeId::new)
}

fn sorted<T: Ord>(items: impl IntoIterator<Item = T>) -> Vec<T> {
    let mut items = Vec::from_iter(items);
    items.sort();
    items
}
