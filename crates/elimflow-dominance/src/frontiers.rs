//! Dominance frontiers: Cytron, Ferrante, Rosen, Wegman and Zadeck, "Efficiently computing static
//! single assignment form and the control dependence graph" (1991), found by the climb of Cooper,
//! Harvey and Kennedy, "A simple, fast dominance algorithm" (2001).
//!
//! Invariant: a node is in the frontiers along the tree paths from its predecessors to just below its
//! immediate dominator. With the predecessors in preorder, each path ends where it meets the one
//! before, so the paths are disjoint. O(m log n) to find them, then O(1) for each member.

use alloc::vec::Vec;

use elimflow_graph::{Graph, IdLists, NodeId};

use crate::chains::Chain;
use crate::{DominatorTree, PostDominatorTree};

/// Each node's dominance frontier: the nodes that it does not strictly dominate, though it
/// dominates one of their predecessors.
///
/// The sets can total O(n²), as in a deep nest of `do`–`while` loops. To place phis, take a
/// [`DjGraph`](crate::DjGraph), which never builds them.
///
/// ```
/// use elimflow_dominance::{DominatorTree, Flowgraph, Frontiers, NodeId, PostDominatorTree};
///
/// let diamond = Flowgraph::from_edges(4, [(0, 1), (0, 2), (1, 3), (2, 3)])?;
/// let [test, then, _, join] = [0, 1, 2, 3].map(NodeId::new);
/// let tree = DominatorTree::new(&diamond, test);
/// assert_eq!(Frontiers::new(&diamond, &tree).frontier(then), [join]);
/// let post = PostDominatorTree::new(&diamond);
/// assert_eq!(Frontiers::reverse(&diamond, &post).frontier(then), [test]);
/// # Ok::<(), elimflow_dominance::BuildError>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Frontiers {
    sets: IdLists<NodeId, NodeId>,
}

impl Frontiers {
    /// The frontiers of `graph`, whose dominator tree is `tree`. O(m log n) at worst, plus their
    /// total size.
    ///
    /// # Panics
    ///
    /// If the sets total more than `u32::MAX` members.
    pub fn new(graph: &impl Graph, tree: &DominatorTree) -> Self {
        Self::from_predecessors(tree, &predecessors(graph, tree))
    }

    /// The post-dominance frontiers: for each node, those that it does not strictly post-dominate,
    /// though it post-dominates one of their successors. It costs and panics as [`new`](Self::new).
    pub fn reverse(graph: &impl Graph, tree: &PostDominatorTree) -> Self {
        Self::from_predecessors(tree.rooted(), &reverse_predecessors(graph, tree))
    }

    /// The frontier of `node`, ascending. It is empty for an unreachable node. O(1).
    #[inline]
    pub fn frontier(&self, node: NodeId) -> &[NodeId] {
        self.sets.get(node)
    }

    fn from_predecessors(tree: &DominatorTree, predecessors: &IdLists<NodeId, NodeId>) -> Self {
        let chains = frontier_chains(tree, predecessors);
        let members =
            chains.iter().flat_map(|chain| chain.nodes(tree).map(|node| (node, chain.value)));
        Self { sets: IdLists::grouped(predecessors.len(), members) }
    }
}

/// Each node's reachable predecessors, in the tree's preorder.
pub(crate) fn predecessors(graph: &impl Graph, tree: &DominatorTree) -> IdLists<NodeId, NodeId> {
    let mut edges = Vec::new();
    for &source in tree.preorder() {
        edges.extend(graph.successors(source).map(|target| (target, source)));
    }
    IdLists::grouped(graph.node_bound(), edges.iter().copied())
}

/// As [`predecessors`] in the reverse graph. The virtual exit is left out: it adds to no frontier.
pub(crate) fn reverse_predecessors(
    graph: &impl Graph,
    tree: &PostDominatorTree,
) -> IdLists<NodeId, NodeId> {
    let mut lists = IdLists::new();
    for node in (0..graph.node_bound()).map(NodeId::new) {
        lists.push(tree.level(node).into_iter().flat_map(|_| graph.successors(node)));
        lists.get_mut(node).sort_unstable_by_key(|&other| tree.rooted().preorder_index(other));
    }
    lists
}

/// For each node in ascending order, the disjoint chains of the nodes whose frontiers hold it.
pub(crate) fn frontier_chains(
    tree: &DominatorTree,
    predecessors: &IdLists<NodeId, NodeId>,
) -> Vec<Chain<NodeId>> {
    let mut chains = Vec::new();
    for (target, sources) in predecessors.iter() {
        let Some(&first) = sources.first() else { continue };
        chains.extend(match tree.idom(target) {
            Some(idom) => Chain::below(tree, idom, first, target),
            None => Some(Chain { bottom: first, top_level: 0, value: target }),
        });
        chains.extend(sources.array_windows().filter_map(|&[previous, source]| {
            Chain::below(tree, tree.nearest_common_dominator(previous, source)?, source, target)
        }));
    }
    chains
}
