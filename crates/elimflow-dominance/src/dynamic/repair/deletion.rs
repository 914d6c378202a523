//! Deletion, after Sreedhar, Gao and Lee, "Incremental computation of dominator trees" (1997).
//!
//! Invariant: only the edge's target and its siblings can move, and a sibling only if an edge leads
//! to it from the subtree of one that moves. Every other node keeps its parent, so tree edges can
//! stand for all paths to it, and the static algorithm runs on the candidates and the tree paths to
//! their predecessors alone. The cost is that of the candidates' subtrees and edges, times O(log n)
//! at worst.

use elimflow_graph::{Graph, NodeId, Predecessors};

use super::region::Region;
use super::{Buffers, Repair};
use crate::dynamic::DynamicGraph;
use crate::dynamic::linked_tree::LinkedTree;

/// How many predecessors [`plainly_stays`] looks at.
const GLANCE: usize = 4;

impl Repair<'_> {
    pub(in crate::dynamic) fn after_deletion(&mut self, source: NodeId, target: NodeId) {
        let tree = &*self.tree;
        if !tree.contains(source) || tree.is_ancestor(target, source) {
            return;
        }
        let enters = |node| tree.contains(node) && !tree.is_ancestor(target, node);
        self.buffers.exits.clear();
        if self.graph.predecessors(target).any(enters) {
            self.buffers.exits.push(target);
        } else {
            self.cut_off(target);
        }

        // Deepest first, because what moves below a node does not disturb the levels above.
        self.buffers.exits.sort_unstable_by_key(|&exit| (self.tree.level(exit), exit));
        self.buffers.exits.dedup();
        while let Some(top) = self.buffers.exits.last().and_then(|&exit| self.tree.parent(exit)) {
            if self.is_over_budget() {
                return self.rebuild();
            }
            self.find_candidates(top);
            if !self.buffers.movers.is_empty() {
                self.build_region(top);
                self.sink_candidates(top);
            }
        }
    }

    /// Takes the subtree of `top` out of the tree, and notes the nodes that so lose a way in.
    fn cut_off(&mut self, top: NodeId) {
        let Buffers { stack, exits, work, .. } = &mut *self.buffers;
        let top_level = self.tree.level(top);
        stack.extend(self.tree.subtree(top));
        for &node in &*stack {
            *work += 1 + self.graph.outgoing(node).len();
            let leaves = |&successor: &NodeId| {
                self.tree.level(successor) <= top_level && !self.tree.is_ancestor(successor, top)
            };
            exits.extend(self.graph.successors(node).filter(leaves));
        }
        stack.drain(..).for_each(|node| self.tree.detach(node));
    }

    /// Takes the children of `top` from the exits, and lists them and the siblings that they lead
    /// to as movers, but for those that plainly stay. Marks the movers' subtrees as visited.
    fn find_candidates(&mut self, top: NodeId) {
        let Buffers { stack, exits, visited, movers, work, .. } = &mut *self.buffers;
        let is_child = |node| self.tree.parent(node) == Some(top);
        visited.clear();
        movers.clear();
        stack.extend(exits.drain(exits.partition_point(|&exit| !is_child(exit))..));
        while let Some(child) = stack.pop() {
            if visited.get(child).is_some() || plainly_stays(self.graph, self.tree, child, top) {
                continue;
            }
            movers.push(child);
            for node in self.tree.subtree(child) {
                *work += 1 + self.graph.outgoing(node).len();
                visited.mark(node, child);
                stack.extend(self.graph.successors(node).filter(|&successor| is_child(successor)));
            }
        }
    }

    /// Cuts out a region in which the candidates have the dominators that they have in the graph.
    fn build_region(&mut self, top: NodeId) {
        let Buffers { region, visited, movers, work, .. } = &mut *self.buffers;
        let tree = &*self.tree;
        region.start(top);
        for &candidate in &*movers {
            region.number(candidate);
        }
        for &candidate in &*movers {
            *work += self.graph.incoming(candidate).len();
            let sources = || self.graph.predecessors(candidate).filter(|&node| tree.contains(node));
            // The sources that cannot move count only through their nearest common dominator.
            let mut anchor = None;
            for source in sources().filter(|&source| visited.get(source).is_none()) {
                anchor = Some(anchor.map_or(source, |other| tree.common_ancestor(source, other)));
                if anchor == Some(top) {
                    break;
                }
            }
            let under_another =
                |&node: &NodeId| visited.get(node).is_some_and(|at| at != candidate);
            let unsettled = sources().take_while(|_| anchor != Some(top)).filter(under_another);
            for source in anchor.into_iter().chain(unsettled) {
                add_with_tree_path(region, tree, source, candidate);
            }
        }
        *work += region.nodes().len();
    }

    fn sink_candidates(&mut self, top: NodeId) {
        let Buffers { region, movers, workspace, .. } = &mut *self.buffers;
        movers.clear();
        for (node, idom) in region.solve(workspace) {
            if self.tree.parent(node) != Some(idom) {
                self.tree.set_parent(node, Some(idom));
                movers.push(node);
            }
        }
        let old_level = self.tree.level(top) + 1;
        for &mover in &*movers {
            // A mover that sank under an earlier one was refreshed with it.
            if self.tree.level(mover) == old_level {
                self.tree.refresh_subtree(mover);
            }
        }
    }
}

/// Adds an edge, and the tree path to its source from the closest ancestor in the region.
fn add_with_tree_path(region: &mut Region, tree: &LinkedTree, source: NodeId, target: NodeId) {
    let mut next = Some((source, target));
    while let Some((upper, lower)) = next {
        next = tree.parent(upper).filter(|_| !region.contains(upper)).map(|above| (above, upper));
        region.add_edge(upper, lower);
    }
}

/// Whether a glance shows that `child` stays under `top`: it has an edge from `top`, or edges from
/// the subtrees of two siblings that have.
fn plainly_stays(graph: &DynamicGraph, tree: &LinkedTree, child: NodeId, top: NodeId) -> bool {
    let glance = |node| graph.predecessors(node).take(GLANCE);
    let follows_top = |node| glance(node).any(|source| source == top);
    let mut siblings = glance(child)
        .filter(|&source| tree.contains(source))
        .map(|source| tree.ancestor_at(source, tree.level(child)))
        .filter(|&sibling| follows_top(sibling));
    follows_top(child) || siblings.next().is_some_and(|first| siblings.any(|next| next != first))
}
