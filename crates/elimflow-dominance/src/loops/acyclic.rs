//! A test for cycles that allocates nothing, on graphs whose sets of nodes fit in a word.
//!
//! Most functions are tiny and have no loop, and the search's buffers would be half of their cost.

use elimflow_graph::{Graph, NodeId, assert_node};

/// Larger functions have a loop so often that the test would waste more time than it saves.
const MOST_NODES: usize = 16;

/// Whether the graph is small, and `entry` reaches no cycle in it.
#[inline]
pub(super) fn is_small_and_acyclic(graph: &impl Graph, entry: NodeId) -> bool {
    let bound = graph.node_bound();
    if bound > MOST_NODES {
        return false;
    }
    let bit = |node: NodeId| {
        assert_node(graph, node);
        1_u32 << node.index()
    };
    let (mut targets, mut reached, mut waiting, mut descending) =
        ([0; MOST_NODES], 0, bit(entry), 0);
    while waiting != 0 {
        let index = waiting.trailing_zeros() as usize;
        let own = graph.successors(NodeId::new(index)).fold(0, |set, target| set | bit(target));
        (targets[index], reached) = (own, reached | 1 << index);
        descending |= own & ((2 << index) - 1);
        waiting = (waiting | own) & !reached;
    }
    // Every cycle has an edge that does not lead to a higher id.
    if descending == 0 {
        return true;
    }

    // A node without a remaining successor lies on no cycle. What cannot be removed leads to one.
    let mut remaining = reached;
    loop {
        let before = remaining;
        for (index, &own) in targets[..bound].iter().enumerate().rev() {
            remaining &= !(u32::from(own & remaining == 0) << index);
        }
        if remaining == 0 || remaining == before {
            return remaining == 0;
        }
    }
}
