//! The sibling property, by contraction: in the graph of sibling edges, only the entry may dominate.
//!
//! A node that dominates any other dominates one of its children in a depth-first tree. So it is enough
//! to show that each node can be reached without its parent. Against the preorder, each node searches
//! backwards through its subtree for an edge that comes from outside the subtree, and not from the
//! parent. With the edges 0 → 1 → 2 → 3, 3 → 2 and 0 → 3, the search from 2 passes 3 and finds 0 → 3.
//!
//! What a search passes is contracted into the node that it started from. So the members of a set all
//! reach its representative within that one's subtree, and the set keeps the edges into it that no
//! search has used up. O(m log n).

use alloc::vec;
use alloc::vec::Vec;
use core::mem;

use elimflow_graph::internal::UnionFind;
use elimflow_graph::{DepthFirst, FnGraph, IdLists, NodeId, NodeMap};

/// A node other than `entry` and one that it dominates, if the graph of `edges` has such a pair.
pub(super) fn find_dominated(
    node_bound: usize,
    entry: NodeId,
    edges: &[(NodeId, NodeId)],
) -> Option<(NodeId, NodeId)> {
    let successors = IdLists::grouped(node_bound, edges.iter().copied());
    let graph = FnGraph::new(node_bound, |node| successors.get(node).iter().copied());
    let search = DepthFirst::new(&graph, entry);
    let is_under = |node, root| {
        search.preorder_index(node) >= search.preorder_index(root)
            && search.postorder_index(node) <= search.postorder_index(root)
    };

    let mut sources = NodeMap::from(vec![Vec::new(); node_bound]);
    edges.iter().for_each(|&(source, target)| sources[target].push(source));
    let mut sets = UnionFind::singletons(node_bound);
    for &node in search.preorder().iter().rev() {
        let Some(parent) = search.parent(node).filter(|&parent| parent != entry) else { continue };
        let mut untried = mem::take(&mut sources[node]);
        while let Some(source) = untried.pop_if(|&mut from| from == parent || is_under(from, node))
        {
            let set = sets.find(source);
            if source != parent && set != node {
                sets.merge(set, node);
                append_shorter(&mut untried, mem::take(&mut sources[set]));
                untried.extend(search.parent(set));
            }
        }
        if untried.is_empty() {
            return Some((parent, node));
        }
        sources[node] = untried;
    }
    None
}

/// Moves the shorter list to the longer, so that no item moves more than log m times.
fn append_shorter(list: &mut Vec<NodeId>, mut other: Vec<NodeId>) {
    if other.len() > list.len() {
        mem::swap(list, &mut other);
    }
    list.append(&mut other);
}
