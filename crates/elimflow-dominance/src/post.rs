//! Post-dominators: the dominators of the [`Reversed`] graph, whose virtual exit no answer names.
//!
//! Three methods give the same tree in the same order. [`SmallGraph`] takes graphs of under 64 nodes,
//! and [`BackwardSearch`] larger ones. Only a graph with an endless loop or with chosen exits is copied
//! into a [`Reversed`].

mod small;
mod workspace;

use alloc::borrow::ToOwned;
use alloc::vec::Vec;
use core::iter;

use elimflow_graph::{NodeId, NodeList, Reversed};

use self::small::SmallGraph;
pub use self::workspace::PostDominatorWorkspace;
use crate::buffer::clear_for;
use crate::solvers::Auto;
use crate::spanning::{BackwardSearch, Extents};
use crate::tree::Child;
use crate::{DominatorSolver, DominatorTree, MemoryLimitError};

/// The post-dominators of every node. A node post-dominates another if it lies on every path from
/// that one to an exit.
///
/// A loop that never ends counts as having an exit at one node, so that its nodes have answers too.
/// Such a loop is a strongly connected component that no edge leaves and that holds no exit, and
/// the node is its highest one, whatever the order of successors. So inside such a loop the answers
/// depend on the numbering, and an arm of an `if` may post-dominate its test.
/// [`ControlDependence::from_entry`](crate::ControlDependence::from_entry) does not rest on this rule.
///
/// All exits lead to one virtual exit, which is the tree's root. It is no node of the graph, and no
/// answer names it: what remains is a forest with several [`roots`](Self::roots).
///
/// Two trees are equal if their nodes, node bounds and immediate post-dominators are.
///
/// ```
/// use elimflow_dominance::{Flowgraph, NodeId, PostDominatorTree};
///
/// let graph = Flowgraph::from_edges(4, [(0, 1), (1, 2), (1, 3), (3, 3)])?;
/// let [start, test, exit, spin] = [0, 1, 2, 3].map(NodeId::new);
/// let tree = PostDominatorTree::new(&graph);
/// assert_eq!(tree.ipdom(start), Some(test));
/// assert_eq!(tree.ipdom(test), None);
/// assert_eq!((tree.exits(), tree.endless()), (&[exit][..], &[spin][..]));
/// # Ok::<(), elimflow_dominance::graph::BuildError>(())
/// ```
#[derive(Clone, Debug)]
pub struct PostDominatorTree {
    tree: DominatorTree,
    /// It may be left empty if there is one exit and no endless loop, which saves an allocation.
    exits: Vec<NodeId>,
    endless: Vec<NodeId>,
}

impl PostDominatorTree {
    /// Builds the tree of a graph whose exits are its nodes without successors. O(m log n) at
    /// worst, and linear on real code.
    pub fn new(graph: &impl NodeList) -> Self {
        let mut result = Self::empty();
        let is_filled = result.try_fill_small(graph) || {
            let (search, solver, extents) = &mut Default::default();
            result.try_fill(graph, search, solver, extents)
        };
        if is_filled { result } else { Self::of(&Reversed::new(graph)) }
    }

    /// As [`new`](Self::new), with exactly these exits, which may have successors. Any other node
    /// without successors counts as an endless loop, as a call that never returns would.
    ///
    /// ```
    /// use elimflow_dominance::{Flowgraph, NodeId, PostDominatorTree};
    ///
    /// // The call may throw, which leaves the function.
    /// let graph = Flowgraph::from_edges(3, [(0, 1), (1, 2)])?;
    /// let [start, call, end] = [0, 1, 2].map(NodeId::new);
    /// let tree = PostDominatorTree::with_exits(&graph, [call, end]);
    /// assert!(tree.post_dominates(call, start) && !tree.post_dominates(end, start));
    /// # Ok::<(), elimflow_dominance::graph::BuildError>(())
    /// ```
    ///
    /// # Panics
    ///
    /// If an exit lies beyond the graph.
    pub fn with_exits(graph: &impl NodeList, exits: impl IntoIterator<Item = NodeId>) -> Self {
        Self::of(&Reversed::with_exits(graph, exits))
    }

    /// As [`new`](Self::new), by a chosen method.
    ///
    /// # Errors
    ///
    /// If the graph is too large for [`DominatorSolver::HechtUllman`]. The virtual exit counts as a
    /// node.
    pub fn with_solver(
        graph: &impl NodeList,
        solver: DominatorSolver,
    ) -> Result<Self, MemoryLimitError> {
        let reversed = Reversed::new(graph);
        let tree = DominatorTree::with_solver(&reversed, reversed.virtual_exit(), solver)?;
        Ok(Self::from_parts(&reversed, tree))
    }

    fn of(reversed: &Reversed) -> Self {
        Self::from_parts(reversed, DominatorTree::new(reversed, reversed.virtual_exit()))
    }

    fn from_parts(reversed: &Reversed, tree: DominatorTree) -> Self {
        Self { tree, exits: reversed.exits().to_vec(), endless: reversed.endless().to_vec() }
    }

    #[inline]
    fn empty() -> Self {
        Self { tree: DominatorTree::empty(), exits: Vec::new(), endless: Vec::new() }
    }

    /// Makes this the tree of `graph`, if that is a [`SmallGraph`] that can be solved.
    #[inline]
    fn try_fill_small(&mut self, graph: &impl NodeList) -> bool {
        if !SmallGraph::holds(graph) {
            return false;
        }
        let (root, first) = (NodeId::new(graph.node_bound()), NodeId::new(0));
        // A third of the functions in unoptimised code are a single block.
        if root.index() == 1 && graph.nodes().any(|node| graph.successors(node).next().is_none()) {
            self.set_exits(false, iter::empty());
            self.tree.lay_out(
                2,
                root,
                iter::once(Child { node: first, idom: root, size: 1, idom_size: 2 }),
            );
            return true;
        }
        let mut small = SmallGraph::new();
        if !small.solve(graph) {
            return false;
        }
        self.set_exits(small.exits().nth(1).is_some(), small.exits());
        self.tree.lay_out(root.index() + 1, root, small.children());
        true
    }

    /// Makes this the tree of `graph`, unless that has an endless loop, which takes a [`Reversed`].
    #[inline]
    fn try_fill(
        &mut self,
        graph: &impl NodeList,
        search: &mut BackwardSearch,
        solver: &mut Auto,
        extents: &mut Extents,
    ) -> bool {
        search.run(graph, |mut spanning, exit_count| {
            let exits = spanning.vertices[1..].iter().filter(|vertex| vertex.parent == 0);
            self.set_exits(exit_count > 1, exits.map(|vertex| vertex.node));
            solver.solve(&mut spanning);
            self.tree.fill(graph.node_bound() + 1, spanning.vertices, extents);
        })
    }

    #[inline]
    fn set_exits(&mut self, are_several: bool, exits: impl Iterator<Item = NodeId>) {
        self.endless.clear();
        self.exits.clear();
        if are_several {
            clear_for(&mut self.exits, 8);
            self.exits.extend(exits);
        }
    }

    fn copy_roots(&mut self, reversed: &Reversed) {
        reversed.exits().clone_into(&mut self.exits);
        reversed.endless().clone_into(&mut self.endless);
    }

    /// The node bound of the graph that the tree was built from.
    pub fn node_bound(&self) -> usize {
        self.tree.node_bound() - 1
    }

    /// The exits, each once.
    pub fn exits(&self) -> &[NodeId] {
        if self.exits.is_empty() && self.endless.is_empty() {
            // A lone exit post-dominates every node, so it comes first.
            return self.preorder().get(..1).unwrap_or_default();
        }
        &self.exits
    }

    /// The node that serves as the exit of each endless loop, ascending.
    pub fn endless(&self) -> &[NodeId] {
        &self.endless
    }

    /// The nodes that no other post-dominates: the exits, the [`endless`](Self::endless) nodes, and
    /// the branches whose paths do not meet again.
    pub fn roots(&self) -> impl Iterator<Item = NodeId> + Clone {
        self.tree.children(self.tree.entry())
    }

    /// The closest strict post-dominator of `node`; `None` for a root. O(1).
    #[inline]
    pub fn ipdom(&self, node: NodeId) -> Option<NodeId> {
        self.real(self.tree.idom(node)?)
    }

    /// Whether every path from `node` to an exit passes `dominator`. A node post-dominates itself.
    /// O(1).
    #[inline]
    pub fn post_dominates(&self, dominator: NodeId, node: NodeId) -> bool {
        self.real(dominator).is_some() && self.tree.dominates(dominator, node)
    }

    /// Whether `dominator` post-dominates `node` and is another node. O(1).
    #[inline]
    pub fn strictly_post_dominates(&self, dominator: NodeId, node: NodeId) -> bool {
        dominator != node && self.post_dominates(dominator, node)
    }

    /// The post-dominators of `node`, from itself up to a root.
    pub fn post_dominators(&self, node: NodeId) -> impl Iterator<Item = NodeId> + Clone {
        self.tree.dominators(node).filter_map(|node| self.real(node))
    }

    /// The nodes that `node` immediately post-dominates, as they come in the
    /// [`preorder`](Self::preorder). O(1) each.
    pub fn children(&self, node: NodeId) -> impl Iterator<Item = NodeId> + Clone {
        self.real(node).into_iter().flat_map(|node| self.tree.children(node))
    }

    /// The nodes that `node` post-dominates, itself first. O(1).
    pub fn subtree(&self, node: NodeId) -> &[NodeId] {
        self.real(node).map_or(&[], |node| self.tree.subtree(node))
    }

    /// The number of strict post-dominators of `node`, or `None` if the graph does not list it. O(1).
    #[inline]
    pub fn level(&self, node: NodeId) -> Option<usize> {
        self.tree.level(node)?.checked_sub(1)
    }

    /// Every node, each followed by the rest of its subtree.
    pub fn preorder(&self) -> &[NodeId] {
        &self.tree.preorder()[1..]
    }

    /// The deepest node that post-dominates both, if there is one. O(log n).
    pub fn nearest_common_post_dominator(&self, first: NodeId, second: NodeId) -> Option<NodeId> {
        self.real(self.tree.nearest_common_dominator(first, second)?)
    }

    /// The whole tree, with the virtual exit as its entry.
    pub(crate) fn rooted(&self) -> &DominatorTree {
        &self.tree
    }

    #[inline]
    fn real(&self, node: NodeId) -> Option<NodeId> {
        (node != self.tree.entry()).then_some(node)
    }
}

impl PartialEq for PostDominatorTree {
    fn eq(&self, other: &Self) -> bool {
        self.tree == other.tree
    }
}

impl Eq for PostDominatorTree {}
