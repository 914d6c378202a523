//! Dominance frontiers: Cytron, Ferrante, Rosen, Wegman and Zadeck, "Efficiently computing static
//! single assignment form and the control dependence graph" (1991).

pub(crate) mod paths;
mod workspace;

use elimflow_graph::{Graph, IdLists, NodeId};

pub use self::workspace::FrontierWorkspace;
use crate::{DominatorTree, PostDominatorTree};

/// Each node's dominance frontier: the nodes that it does not strictly dominate, though it
/// dominates one of their predecessors.
///
/// The sets can total O(n²), as in a deep nest of `do`–`while` loops. To place phis, take a
/// [`DjGraph`](crate::DjGraph), which never builds them. To bound their memory, take
/// [`with_limit`](Self::with_limit).
///
/// ```
/// use elimflow_dominance::{DominatorTree, Flowgraph, Frontiers, NodeId, PostDominatorTree};
///
/// let diamond = Flowgraph::from_edges(4, [(0, 1), (0, 2), (1, 3), (2, 3)])?;
/// let [test, then, _, join] = [0, 1, 2, 3].map(NodeId::new);
/// let tree = DominatorTree::new(&diamond, test);
/// assert_eq!(Frontiers::new(&diamond, &tree).frontier(then), [join]);
/// let post = PostDominatorTree::new(&diamond);
/// assert_eq!(Frontiers::backward(&diamond, &post).frontier(then), [test]);
/// # Ok::<(), elimflow_dominance::graph::BuildError>(())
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
    /// If the sets total more than `u32::MAX` members, or the node bounds differ. The tree must be
    /// that of `graph` as it is now: one from before an edit gives wrong answers, or panics.
    pub fn new(graph: &impl Graph, tree: &DominatorTree) -> Self {
        Self::with_limit(graph, tree, u64::MAX).unwrap_or_else(|error| panic!("{error}"))
    }

    /// The post-dominance frontiers: for each node, those that it does not strictly post-dominate,
    /// though it post-dominates one of their successors. It costs as [`new`](Self::new).
    ///
    /// # Panics
    ///
    /// As [`new`](Self::new).
    pub fn backward(graph: &impl Graph, tree: &PostDominatorTree) -> Self {
        Self::backward_with_limit(graph, tree, u64::MAX).unwrap_or_else(|error| panic!("{error}"))
    }

    /// As [`new`](Self::new), for a graph that you do not trust. The members take four bytes each,
    /// and are counted in O(m log n) before any is stored.
    ///
    /// ```
    /// use elimflow_dominance::{DominatorTree, Flowgraph, Frontiers};
    ///
    /// let nest = Flowgraph::from_edges(4, [(0, 1), (1, 2), (2, 3), (3, 2), (3, 1)])?;
    /// let tree = DominatorTree::new(&nest, nest.entry());
    /// assert_eq!(Frontiers::with_limit(&nest, &tree, 4).unwrap_err().needed(), 5);
    /// assert!(Frontiers::with_limit(&nest, &tree, 5).is_ok());
    /// # Ok::<(), elimflow_dominance::graph::BuildError>(())
    /// ```
    ///
    /// # Errors
    ///
    /// If the sets total more than `limit` members, or more than `u32::MAX`.
    ///
    /// # Panics
    ///
    /// If the node bounds differ.
    pub fn with_limit(
        graph: &impl Graph,
        tree: &DominatorTree,
        limit: u64,
    ) -> Result<Self, FrontierLimitError> {
        let mut workspace = FrontierWorkspace::new();
        workspace.compute_with_limit(graph, tree, limit)?;
        Ok(workspace.frontiers)
    }

    /// As [`backward`](Self::backward), with the limit of [`with_limit`](Self::with_limit).
    ///
    /// # Errors
    ///
    /// As [`with_limit`](Self::with_limit).
    pub fn backward_with_limit(
        graph: &impl Graph,
        tree: &PostDominatorTree,
        limit: u64,
    ) -> Result<Self, FrontierLimitError> {
        let mut workspace = FrontierWorkspace::new();
        workspace.compute_backward_with_limit(graph, tree, limit)?;
        Ok(workspace.frontiers)
    }

    /// The frontier of `node`, ascending. It is empty for an unreachable node. O(1).
    #[inline]
    pub fn frontier(&self, node: NodeId) -> &[NodeId] {
        self.sets.get(node)
    }
}

/// The frontiers would pass [their limit](Frontiers::with_limit).
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("the frontiers have {needed} members in all, which passes the limit of {limit}")]
pub struct FrontierLimitError {
    needed: u64,
    limit: u64,
}

impl FrontierLimitError {
    /// The members of all frontiers together.
    pub fn needed(&self) -> u64 {
        self.needed
    }

    /// The members that were allowed.
    pub fn limit(&self) -> u64 {
        self.limit
    }
}
