//! A check of claimed dominators that shares no step with the solvers.
//!
//! Georgiadis and Tarjan, "Dominator tree certification and divergent spanning trees" (2016): a tree
//! on the reachable nodes is the dominator tree exactly if each edge starts under its target's parent
//! (the parent property), and no node dominates a sibling (the sibling property). O(m log n).

mod siblings;

use alloc::vec::Vec;

use elimflow_graph::{DepthFirst, Edge, FnGraph, Graph, IdLists, NodeId, NodeMap};

/// Checks that `idom` gives the immediate dominators of `graph`. It is asked once about each index
/// below the node bound, and must give `None` for the entry and for whatever is unreachable.
///
/// It does not call this crate's solvers, so it can check them, a tree that has been updated, or
/// your own. O(m log n).
///
/// ```
/// use elimflow_dominance::{DominatorTree, Flowgraph, verify};
///
/// let graph = Flowgraph::from_edges(3, [(0, 1), (1, 2)])?;
/// let tree = DominatorTree::new(&graph, graph.entry());
/// assert_eq!(verify(&graph, graph.entry(), |node| tree.idom(node)), Ok(()));
///
/// let edited = Flowgraph::from_edges(3, [(0, 1), (1, 2), (0, 2)])?;
/// let error = verify(&edited, edited.entry(), |node| tree.idom(node)).unwrap_err();
/// assert_eq!(error.to_string(), "the edge 0→2 bypasses 1, the claimed immediate dominator of 2");
/// # Ok::<(), elimflow_dominance::graph::BuildError>(())
/// ```
///
/// # Errors
///
/// The first fault that it finds.
pub fn verify(
    graph: &impl Graph,
    entry: NodeId,
    idom: impl FnMut(NodeId) -> Option<NodeId>,
) -> Result<(), VerifyError> {
    let claims = NodeMap::from_iter((0..graph.node_bound()).map(NodeId::new).map(idom));
    let tree = claimed_tree(graph, entry, &claims)?;
    let sibling_edges = derive_sibling_edges(graph, &tree)?;
    match siblings::find_dominated(graph.node_bound(), entry, &sibling_edges) {
        Some((closer, node)) => Err(VerifyError::NotImmediate { node, closer }),
        None => Ok(()),
    }
}

/// What is wrong with some claimed immediate dominators.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum VerifyError {
    /// The entry or an unreachable node has a claimed immediate dominator.
    #[error(
        "{node} is the entry or unreachable, yet has the claimed immediate dominator {claimed}"
    )]
    #[non_exhaustive]
    Unexpected {
        /// The node that should have none.
        node: NodeId,
        /// The one that it has.
        claimed: NodeId,
    },
    /// A reachable node other than the entry has none.
    #[error("{node} is reachable, yet has no claimed immediate dominator")]
    #[non_exhaustive]
    Missing {
        /// The node.
        node: NodeId,
    },
    /// The claims above a node form a cycle, or lead to something unreachable.
    #[error("the claimed dominators of {node} do not lead to the entry")]
    #[non_exhaustive]
    Detached {
        /// The node.
        node: NodeId,
    },
    /// The claimed immediate dominator of an edge's target is not claimed to dominate its source.
    #[error("the edge {edge} bypasses {claimed}, the claimed immediate dominator of {}", edge.target())]
    #[non_exhaustive]
    Bypassed {
        /// The edge.
        edge: Edge,
        /// The claimed immediate dominator of its target.
        claimed: NodeId,
    },
    /// A node has a dominator below the claimed immediate one.
    #[error("{closer} dominates {node}, and is closer to it than its claimed immediate dominator")]
    #[non_exhaustive]
    NotImmediate {
        /// The node.
        node: NodeId,
        /// A claimed sibling that dominates it.
        closer: NodeId,
    },
}

/// Checks that the claims form a tree on the reachable nodes, and walks it.
fn claimed_tree(
    graph: &impl Graph,
    entry: NodeId,
    claims: &NodeMap<Option<NodeId>>,
) -> Result<DepthFirst, VerifyError> {
    let search = DepthFirst::new(graph, entry);
    for (node, &claim) in claims.iter() {
        match (claim, search.parent(node)) {
            (Some(claimed), None) => return Err(VerifyError::Unexpected { node, claimed }),
            (None, Some(_)) => return Err(VerifyError::Missing { node }),
            _ => {}
        }
    }
    let links = claims.iter().filter_map(|(node, &claim)| Some((claim?, node)));
    let children =
        IdLists::grouped(claims.len(), links.filter(|&(parent, _)| search.is_reachable(parent)));
    let tree = FnGraph::new(claims.len(), |node| children.get(node).iter().copied());
    let tree = DepthFirst::new(&tree, entry);
    match search.preorder().iter().find(|&&node| !tree.is_reachable(node)) {
        Some(&node) => Err(VerifyError::Detached { node }),
        None => Ok(tree),
    }
}

/// Checks the parent property, and moves each edge's source up to the sibling of its target that
/// holds it. An edge from the parent itself moves to the entry, which then stands for every parent.
fn derive_sibling_edges(
    graph: &impl Graph,
    tree: &DepthFirst,
) -> Result<Vec<(NodeId, NodeId)>, VerifyError> {
    let entry = tree.preorder()[0];
    let mut levels = NodeMap::filled(graph.node_bound(), 0);
    let (mut path, mut derived) = (Vec::new(), Vec::new());
    for &node in tree.preorder() {
        levels[node] = tree.parent(node).map_or(0, |parent| levels[parent] + 1);
    }
    for &node in tree.preorder() {
        path.truncate(levels[node]);
        path.push(node);
        for edge in graph.out_edges(node) {
            let Some(claimed) = tree.parent(edge.target()) else { continue };
            if path.get(levels[claimed]) != Some(&claimed) {
                return Err(VerifyError::Bypassed { edge, claimed });
            }
            derived.push((*path.get(levels[claimed] + 1).unwrap_or(&entry), edge.target()));
        }
    }
    Ok(derived)
}
