//! Insertion, by the depth-based search of Georgiadis, Italiano, Laura and Santaroni, "An
//! experimental study of dynamic dominators" (2012).
//!
//! Invariant: a node moves exactly if it lies below the children of the nearest common dominator of
//! the new edge's ends, and the target reaches it through no node of a smaller level. It then
//! becomes such a child. The search visits the subtrees that move and their edges, once each.

use elimflow_graph::{Graph, NodeId};

use super::{Buffers, Repair};

impl Repair<'_> {
    pub(in crate::dynamic) fn after_insertion(&mut self, source: NodeId, target: NodeId) {
        if !self.tree.contains(source) {
            return;
        }
        if self.tree.contains(target) {
            // No node is new.
            self.buffers.region.start(source);
            self.lift(source, target);
        } else {
            self.discover(source, target);
        }
    }

    /// Hangs the newly reachable nodes under `source`, then takes the edges from them to the rest
    /// of the tree as insertions, by ascending target.
    fn discover(&mut self, source: NodeId, target: NodeId) {
        let Buffers { region, exits, workspace, work, .. } = &mut *self.buffers;
        exits.clear();
        region.start(source);
        region.add_edge(source, target);
        let mut scanned = 1;
        while let Some(&node) = region.nodes().get(scanned) {
            scanned += 1;
            *work += 1 + self.graph.outgoing(node).len();
            for successor in self.graph.successors(node) {
                if self.tree.contains(successor) {
                    exits.push(successor);
                } else {
                    region.add_edge(node, successor);
                }
            }
        }
        region.solve(workspace).for_each(|(node, idom)| self.tree.attach(node, idom));

        exits.sort_unstable_by(|left, right| right.cmp(left));
        exits.dedup();
        while let Some(exit) = self.buffers.exits.pop() {
            if self.is_over_budget() {
                return self.rebuild();
            }
            self.lift(source, exit);
        }
    }

    /// Moves up the nodes to which a path from `source` straight to `target` opens a way round.
    fn lift(&mut self, source: NodeId, target: NodeId) {
        let top = self.tree.common_ancestor(source, target);
        let child_level = self.tree.level(top) + 1;
        if self.tree.level(target) <= child_level {
            return;
        }
        let Buffers { region, visited, movers, deepest_first, stack, work, .. } =
            &mut *self.buffers;
        // The tree does not know yet of the edges from new nodes to later exits.
        let is_new = |node| node != source && region.contains(node);
        let is_pending = |from, to| is_new(from) && !is_new(to) && to > target;

        visited.clear();
        movers.clear();
        visited.mark(target, target);
        deepest_first.push((self.tree.level(target), target));
        while let Some((mover_level, mover)) = deepest_first.pop() {
            movers.push(mover);
            stack.push(mover);
            while let Some(node) = stack.pop() {
                *work += 1 + self.graph.outgoing(node).len();
                for successor in self.graph.successors(node) {
                    let level = self.tree.level(successor);
                    let is_open = level > child_level && !is_pending(node, successor);
                    if is_open && visited.mark(successor, mover) {
                        if level > mover_level {
                            stack.push(successor);
                        } else {
                            deepest_first.push((level, successor));
                        }
                    }
                }
            }
        }
        movers.iter().for_each(|&mover| self.tree.set_parent(mover, Some(top)));
        movers.iter().for_each(|&mover| self.tree.refresh_subtree(mover));
    }
}
