//! Control dependence: Ferrante, Ottenstein and Warren, "The program dependence graph and its use in
//! optimization" (1987).
//!
//! Invariant: the nodes that depend on an edge are the path of the post-dominator tree from its target
//! to just below its source's parent. Only those chains are kept, so time and space are O(n + m),
//! though the relation can be quadratic.

use alloc::vec::Vec;

use elimflow_graph::{Edge, Graph, NodeId};

use crate::PostDominatorTree;
use crate::chains::{Chain, Chains};
use crate::tree::assert_same_bound;

/// Which branches decide whether each node runs. A node depends on an edge if it post-dominates the
/// edge's target, but does not strictly post-dominate its source.
///
/// In a loop that never ends, the [node that serves as its exit](PostDominatorTree::endless) counts
/// as a branch: what runs on every round depends on that node's edges, and the branches inside the
/// loop control their arms as anywhere else. A node that depends on no edge runs
/// whichever way the branches go.
///
/// ```
/// use elimflow_dominance::{ControlDependence, Edge, Flowgraph, NodeId, PostDominatorTree};
///
/// let graph = Flowgraph::from_edges(3, [(0, 1), (0, 2), (1, 2)])?;
/// let [test, then, join] = [0, 1, 2].map(NodeId::new);
/// let control = ControlDependence::new(&graph, &PostDominatorTree::new(&graph));
/// let taken = Edge::new(test, 0, then);
/// assert!(control.controllers(then).eq([taken]));
/// assert!(control.dependents(taken).eq([then]));
/// assert_eq!(control.controllers(join).count(), 0);
/// # Ok::<(), elimflow_dominance::graph::BuildError>(())
/// ```
#[derive(Clone, Debug)]
pub struct ControlDependence {
    tree: PostDominatorTree,
    chains: Chains<Edge>,
}

impl ControlDependence {
    /// The control dependences of `graph`, whose post-dominator tree is `tree`. O(n + m).
    ///
    /// # Panics
    ///
    /// If the node bounds differ. The tree must be that of `graph` as it is now: one from before an
    /// edit gives wrong answers, or panics.
    pub fn new(graph: &impl Graph, tree: &PostDominatorTree) -> Self {
        assert_same_bound(graph, tree.node_bound());
        let rooted = tree.rooted();
        let edges = tree.preorder().iter().flat_map(|&node| graph.out_edges(node));
        let chains = Vec::from_iter(edges.filter_map(|edge| {
            Chain::below(rooted, rooted.idom(edge.source())?, edge.target(), edge)
        }));
        Self { tree: tree.clone(), chains: Chains::new(rooted, &chains) }
    }

    /// The edges that `node` depends on. O(log m) each, at most.
    pub fn controllers(&self, node: NodeId) -> impl Iterator<Item = Edge> + Clone {
        self.chains.through(self.tree.rooted(), node)
    }

    /// The nodes that depend on an edge of the graph, in the order in which they run. O(1) each.
    pub fn dependents(&self, edge: Edge) -> impl Iterator<Item = NodeId> + Clone {
        self.tree
            .post_dominators(edge.target())
            .take_while(move |&node| self.depends_on(node, edge))
    }

    /// Whether `node` depends on an edge of the graph. O(1).
    #[inline]
    pub fn depends_on(&self, node: NodeId, edge: Edge) -> bool {
        self.tree.post_dominates(node, edge.target())
            && !self.tree.strictly_post_dominates(node, edge.source())
    }
}
