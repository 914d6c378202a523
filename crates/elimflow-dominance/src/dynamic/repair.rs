//! Mending the dominator tree after the graph has changed.
//!
//! A node is *affected* by an edit if it gets another immediate dominator. Its subtree moves with
//! it. A repair first finds the nodes that may be affected, in [`search`]. After an [`insertion`]
//! they all rise to one known parent. After a [`deletion`] they sink, and the static algorithm works
//! out how far on a small [`region`]. The [`splices`] of a compiler's passes need no search at all.
//!
//! Invariant: before each repair, the tree is that of the graph as it was before that one change.
//! Repairs count their work. Once an edit has cost as much as a rebuild, they give up, and one
//! rebuild ends the edit.

mod deletion;
mod exits;
mod found;
mod insertion;
mod joins;
mod marks;
mod region;
mod search;
mod sinking;
mod splices;
mod staying;

use alloc::vec::Vec;

use elimflow_graph::dynamic::{Change, DynamicGraph};
use elimflow_graph::{Graph, NodeId};

use self::exits::KnownExits;
use self::found::Search;
use self::marks::WideJoins;
use self::region::Region;
use super::tree::{NODES_PER_MOVE, Tree};
use crate::DominatorWorkspace;

/// The work of a query in the tour. Looking at one node or edge is the unit.
const QUERY: usize = 8;
/// The work of a rebuild, for each node and each edge.
const REBUILD: usize = 2;
/// The work that an edit may do however small the graph, since a rebuild has fixed costs too.
const LEAST_BUDGET: usize = 1024;

/// What repairs keep from one edit to the next.
#[derive(Clone, Debug, Default)]
pub(super) struct Buffers {
    /// The work that this edit may still do.
    budget: usize,
    /// Whether the repairs have given up, so that only a rebuild makes the tree right.
    has_given_up: bool,
    joins: WideJoins,
    /// What [`Repair::find_sources`] found.
    sources: Vec<NodeId>,
    exits: KnownExits,
    search: Search,
    workspace: DominatorWorkspace,
    region: Region,
    /// The nodes that have gained or lost a way in, and have yet to be dealt with. A deletion
    /// sorts them by level, which it writes beside each.
    targets: Vec<(u32, NodeId)>,
    /// The nodes that have just become unreachable.
    pruned: Vec<NodeId>,
    /// The nodes of the region, with their positions in the tree.
    preorder: Vec<(u32, NodeId)>,
    /// Affected nodes, each with its new parent.
    moves: Vec<(NodeId, NodeId)>,
}

impl Buffers {
    /// Must follow whatever replaces the tree and clears its marks.
    pub(super) fn forget_tree(&mut self) {
        self.exits.forget();
        self.joins.forget();
    }
}

/// The edited graph, and the tree that has yet to follow it.
pub(super) struct Repair<'a> {
    pub(super) graph: &'a DynamicGraph,
    pub(super) tree: &'a mut Tree,
    pub(super) buffers: &'a mut Buffers,
}

impl Repair<'_> {
    /// Starts an edit, which the graph has already taken.
    pub(super) fn begin(&mut self) {
        let size = self.graph.node_bound() + self.graph.edge_count();
        self.buffers.budget = LEAST_BUDGET + REBUILD * size;
        self.buffers.has_given_up = false;
        self.tree.links.clear_log();
        self.tree.resize(self.graph.node_bound());
    }

    /// Pays for the bare handling of a batch's steps, and tells whether repairs are worth a try.
    pub(super) fn can_afford(&mut self, step_count: usize) -> bool {
        self.spend(step_count * 2 * QUERY);
        !self.gives_up()
    }

    /// Follows the insertion or the deletion of one edge.
    pub(super) fn follow(&mut self, Change { is_insertion, source, target, .. }: Change) {
        if self.gives_up() {
            return;
        }
        self.note_edge(source, target);
        // An edge from an unreachable node is on no path from the entry.
        if !self.tree.contains(source) {
            return;
        }
        if is_insertion {
            self.buffers.exits.forget();
            self.after_insertion(source, target);
        } else {
            self.after_deletion(source, target);
        }
    }

    pub(super) fn finish(&mut self) {
        if self.buffers.has_given_up {
            self.rebuild();
        }
    }

    /// Makes the tree that of the graph, whatever it was.
    pub(super) fn rebuild(&mut self) {
        let fresh = self.buffers.workspace.compute_immediate(self.graph, self.tree.root());
        self.tree.replace(|node| fresh.idom(node));
        self.buffers.forget_tree();
    }

    fn spend(&mut self, work: usize) {
        self.buffers.budget = self.buffers.budget.saturating_sub(work);
    }

    /// Whether the budget is spent. A repair that hears so may leave the tree wrong.
    fn gives_up(&mut self) -> bool {
        self.buffers.has_given_up = self.buffers.budget == 0;
        self.buffers.has_given_up
    }

    /// Makes the moves that `Buffers::moves` lists.
    fn make_moves(&mut self) {
        self.spend(self.buffers.moves.len() * NODES_PER_MOVE * 2 * REBUILD);
        self.buffers.exits.before_moves(self.tree, &self.buffers.moves);
        self.tree.move_subtrees(&self.buffers.moves);
        self.buffers.moves.clear();
    }
}
