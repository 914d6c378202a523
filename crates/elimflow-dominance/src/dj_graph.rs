//! The DJ graph: Sreedhar and Gao, "A linear time algorithm for placing φ-nodes" (1995).
//!
//! It is the dominator tree (the D edges) together with the graph's other edges (the J, or join edges).
//! A join edge never leads to a deeper level, and a node's frontier is the targets of the
//! join edges that leave its subtree for its own level or a higher one. Linear space.

use alloc::vec::Vec;

use elimflow_graph::{Graph, IdLists, NodeId};

use crate::frontiers::paths::{find_paths, list_predecessors, list_reverse_predecessors};
use crate::minima::Minima;
use crate::upward_paths::PathIndex;
use crate::{DominatorTree, IteratedFrontierWorkspace, PostDominatorTree};

/// The dominator tree together with the graph's join edges: those whose source is not the immediate
/// dominator of their target. It finds iterated frontiers without building any frontier.
///
/// ```
/// use elimflow_dominance::{DjGraph, DominatorTree, Flowgraph, NodeId};
///
/// // An `if` inside a loop.
/// let graph = Flowgraph::from_edges(4, [(0, 1), (1, 2), (1, 3), (2, 3), (3, 1)])?;
/// let [_, header, then, join] = [0, 1, 2, 3].map(NodeId::new);
/// let dj_graph = DjGraph::new(&graph, &DominatorTree::new(&graph, graph.entry()));
/// assert_eq!(dj_graph.join_targets(then), [join]);
/// assert_eq!(dj_graph.iterated_frontier([then]), [header, join]);
/// # Ok::<(), elimflow_dominance::graph::BuildError>(())
/// ```
#[derive(Clone, Debug)]
pub struct DjGraph {
    pub(crate) tree: DominatorTree,
    pub(crate) predecessors: IdLists<NodeId, NodeId>,
    /// Each join edge's target, on the path of the nodes to whose frontiers the edge adds it.
    pub(crate) frontiers: PathIndex<NodeId>,
    /// For each position of the preorder, one more than the latest earlier position that has an edge
    /// from this one or a later one, or 0 if there is none.
    pub(crate) ways_back: Minima,
    join_targets: IdLists<NodeId, NodeId>,
    /// The levels above the real nodes: 1 for a virtual exit, or 0.
    virtual_levels: usize,
}

impl DjGraph {
    /// The DJ graph of `graph`, whose dominator tree is `tree`. O(m log n) at worst, and linear on
    /// real code.
    ///
    /// # Panics
    ///
    /// If the node bounds differ. The tree must be that of `graph` as it is now: one from before an
    /// edit gives wrong answers, or panics.
    pub fn new(graph: &impl Graph, tree: &DominatorTree) -> Self {
        let mut predecessors = IdLists::new();
        list_predecessors(graph, tree, &mut Vec::new(), &mut predecessors);
        Self::from_predecessors(tree, predecessors, 0)
    }

    /// The DJ graph of the reverse of `graph`, for iterated post-dominance frontiers. Its join
    /// edges run against the edges of `graph`. It costs and panics as [`new`](Self::new).
    ///
    /// ```
    /// use elimflow_dominance::{DjGraph, Flowgraph, NodeId, PostDominatorTree};
    ///
    /// // An `if` inside an `if`: both tests decide whether `then` runs.
    /// let graph = Flowgraph::from_edges(4, [(0, 1), (0, 3), (1, 2), (1, 3), (2, 3)])?;
    /// let [outer, inner, then] = [0, 1, 2].map(NodeId::new);
    /// let dj_graph = DjGraph::backward(&graph, &PostDominatorTree::new(&graph));
    /// assert_eq!(dj_graph.iterated_frontier([then]), [outer, inner]);
    /// # Ok::<(), elimflow_dominance::graph::BuildError>(())
    /// ```
    pub fn backward(graph: &impl Graph, tree: &PostDominatorTree) -> Self {
        let mut predecessors = IdLists::new();
        list_reverse_predecessors(graph, tree, &mut predecessors);
        Self::from_predecessors(tree.rooted(), predecessors, 1)
    }

    fn from_predecessors(
        tree: &DominatorTree,
        predecessors: IdLists<NodeId, NodeId>,
        virtual_levels: usize,
    ) -> Self {
        let joins = predecessors.iter().flat_map(|(target, sources)| {
            let is_join = move |&&source: &&NodeId| tree.idom(target) != Some(source);
            sources.iter().filter(is_join).map(move |&source| (source, target))
        });
        let mut paths = Vec::new();
        find_paths(tree, &predecessors, &mut paths);
        Self {
            tree: tree.clone(),
            frontiers: PathIndex::new(tree, &paths),
            ways_back: ways_back(tree, &predecessors),
            join_targets: IdLists::grouped(predecessors.len(), joins),
            predecessors,
            virtual_levels,
        }
    }

    /// The node bound of the graph that this was built from.
    pub fn node_bound(&self) -> usize {
        self.predecessors.len()
    }

    /// The level of `node` in the tree, or `None` if it is not there. O(1).
    #[inline]
    pub fn level(&self, node: NodeId) -> Option<usize> {
        self.tree.level(node)?.checked_sub(self.virtual_levels)
    }

    /// The targets of the dominator edges that leave `node`: its children in the tree.
    pub fn children(&self, node: NodeId) -> impl Iterator<Item = NodeId> + Clone {
        self.level(node).into_iter().flat_map(move |_| self.tree.children(node))
    }

    /// The targets of the join edges that leave `node`, ascending, once for each edge. O(1).
    #[inline]
    pub fn join_targets(&self, node: NodeId) -> &[NodeId] {
        self.join_targets.get(node)
    }

    /// The iterated frontier of `nodes`, ascending: their frontiers, the frontiers of those, and so
    /// on. A variable that `nodes` define needs its phis there. O(n + m).
    ///
    /// An [`IteratedFrontierWorkspace`] is far quicker for many sets, and can prune by liveness.
    pub fn iterated_frontier(&self, nodes: impl IntoIterator<Item = NodeId>) -> Vec<NodeId> {
        IteratedFrontierWorkspace::new().compute(self, nodes).to_vec()
    }
}

/// See [`DjGraph::ways_back`]. Each node's predecessors must be in preorder.
fn ways_back(tree: &DominatorTree, predecessors: &IdLists<NodeId, NodeId>) -> Minima {
    // The earlier targets of retreating edges, ascending, each with its last predecessor.
    let mut targets: Vec<(usize, usize)> = Vec::new();
    let mut ways_back = Minima::default();
    ways_back.refill(tree.preorder().len(), |values| {
        for (position, &node) in tree.preorder().iter().enumerate() {
            while targets.pop_if(|&mut (_, last)| last < position).is_some() {}
            values[position] = targets.last().map_or(0, |&(target, _)| target as u32 + 1);
            let last = predecessors.get(node).last().and_then(|&from| tree.preorder_index(from));
            targets.extend(last.filter(|&last| last > position).map(|last| (position, last)));
        }
    });
    ways_back
}
