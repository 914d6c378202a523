//! The new parents of the siblings that a deletion may have affected.
//!
//! Every other node keeps its parent, so a path of the tree can stand for all paths to it. The static
//! algorithm therefore runs on a small region: the siblings that were found, their predecessors, and
//! the tree paths down to those. A tree path without a fork becomes a single edge, because a node
//! inside it that dominates a sibling is not the closest to do so. The region has at most two nodes
//! for each edge that enters a sibling, however deep the tree.

use core::mem;

use elimflow_graph::NodeId;

use super::{Buffers, QUERY, Repair};

impl Repair<'_> {
    /// Moves the children of `parent` that the search has found to where they belong.
    pub(super) fn sink_found(&mut self, parent: NodeId) {
        let found = mem::take(&mut self.buffers.search.found);
        match found[..] {
            _ if self.buffers.has_given_up => {}
            [] => {}
            [(_, only)] => self.sink_alone(only, parent),
            _ => self.sink_together(&found, parent),
        }
        self.buffers.search.found = found;
    }

    /// Moves a reachable child of `parent`, when no other node can be affected. Its immediate
    /// dominator is then the nearest common one of the predecessors that it does not dominate.
    pub(super) fn sink_alone(&mut self, node: NodeId, parent: NodeId) {
        self.find_sources(node, [parent, node].into_iter());
        let mut common = None;
        for &source in &self.buffers.sources {
            if common != Some(parent) && !self.tree.is_ancestor(node, source) {
                common = Some(common.map_or(source, |old| self.tree.common_ancestor(old, source)));
            }
        }
        let idom = common.expect("a reachable node has a way in");
        if idom != parent {
            self.buffers.moves.push((node, idom));
            self.make_moves();
        }
    }

    fn sink_together(&mut self, found: &[(u32, NodeId)], parent: NodeId) {
        self.buffers.region.start(parent);
        found.iter().for_each(|&(_, node)| _ = self.buffers.region.number(node));
        let subtree = |index| found.get(index).map_or(parent, |&(_, node): &(u32, NodeId)| node);
        for &(_, node) in found {
            self.find_sources(node, (0..found.len() + 1).map(subtree));
            if self.gives_up() {
                return;
            }
            let Buffers { region, sources, .. } = &mut *self.buffers;
            sources.iter().for_each(|&source| region.add_edge(source, node));
        }
        self.spend(self.buffers.region.nodes().len() * 6 * QUERY);
        if self.gives_up() {
            return;
        }
        self.add_tree_paths(found.len());

        let Buffers { region, workspace, moves, .. } = &mut *self.buffers;
        let solved = region.solve(workspace);
        let is_affected = |&(node, idom): &(NodeId, NodeId)| {
            idom != parent && self.tree.parent(node) == Some(parent)
        };
        moves.extend(solved.filter(is_affected));
        self.make_moves();
    }

    /// Joins each node of the region to its closest ancestor there, but for the root and the
    /// `found_count` nodes that follow it, whose real edges the region has.
    fn add_tree_paths(&mut self, found_count: usize) {
        let Buffers { region, preorder, .. } = &mut *self.buffers;
        let placed = |node| (self.tree.position(node), node);
        preorder.clear();
        preorder.extend(region.nodes().iter().map(|&node| placed(node)));
        preorder.sort_unstable();
        // The forks of the tree paths are the common ancestors of neighbours in preorder.
        for index in 1..preorder.len() {
            let fork = self.tree.common_ancestor(preorder[index - 1].1, preorder[index].1);
            if !region.contains(fork) {
                region.number(fork);
                preorder.push(placed(fork));
            }
        }
        preorder.sort_unstable();
        for &[(_, previous), (_, node)] in preorder.array_windows() {
            if region.number(node).index() > found_count {
                region.add_edge(self.tree.common_ancestor(previous, node), node);
            }
        }
    }
}
