//! The back edges of a reducible graph.

use elimflow_dominance::DominatorTree;
use elimflow_graph::{DepthFirst, Edge, EdgeClass, Graph, NodeId};

/// A test for back edges, or else an edge that closes a cycle with more than one way in.
/// `search` is that of `graph` from `entry`.
pub(super) fn back_edges<G: Graph>(
    graph: &G,
    entry: NodeId,
    search: &DepthFirst,
) -> Result<impl Fn(Edge) -> bool + use<G>, Edge> {
    let tree = DominatorTree::new(graph, entry);
    let is_back = move |edge: Edge| tree.dominates(edge.target(), edge.source());
    let mut edges = search.preorder().iter().flat_map(|&node| graph.out_edges(node));
    match edges.find(|&edge| search.class(edge) == Some(EdgeClass::Retreating) && !is_back(edge)) {
        Some(witness) => Err(witness),
        None => Ok(is_back),
    }
}
