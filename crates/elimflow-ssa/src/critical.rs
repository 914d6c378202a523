//! The edges that have no place for the copies of their phis.

use alloc::vec::Vec;

use elimflow_graph::{DepthFirst, Edge, Graph, NodeId, NodeMap};

/// The critical edges among the blocks that `entry` reaches, ascending: those whose source has
/// another edge out and whose target has another way in. A copy for such an edge fits neither at the
/// end of the source nor at the top of the target, so the edge needs a block of its own.
///
/// Parallel edges count one by one, and the start of the function is a way into the entry. Edges from
/// unreachable blocks do not count. Linear time.
///
/// ```
/// use elimflow_ssa::{Edge, Flowgraph, NodeId, critical_edges};
///
/// // An `if` without an `else`.
/// let graph = Flowgraph::from_edges(3, [(0, 1), (0, 2), (1, 2)])?;
/// let [test, _, join] = [0, 1, 2].map(NodeId::new);
/// assert_eq!(critical_edges(&graph, test), [Edge::new(test, 1, join)]);
/// # Ok::<(), elimflow_ssa::graph::BuildError>(())
/// ```
///
/// # Panics
///
/// If `entry` is not below the node bound.
#[track_caller]
pub fn critical_edges(graph: &impl Graph, entry: NodeId) -> Vec<Edge> {
    let search = DepthFirst::new(graph, entry);
    let mut ways_in = NodeMap::filled(graph.node_bound(), 0_u8);
    ways_in[entry] = 1;
    let mut is_branch = NodeMap::filled(graph.node_bound(), false);
    for edge in search.preorder().iter().flat_map(|&node| graph.out_edges(node)) {
        ways_in[edge.target()] = ways_in[edge.target()].saturating_add(1);
        is_branch[edge.source()] = edge.slot() > 0;
    }
    let branches = is_branch.keys().filter(|&node| is_branch[node]);
    let edges = branches.flat_map(|node| graph.out_edges(node));
    edges.filter(|edge| ways_in[edge.target()] > 1).collect()
}
