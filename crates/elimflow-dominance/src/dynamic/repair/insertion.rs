//! Insertion, after Ramalingam and Reps, "An incremental algorithm for maintaining the dominator
//! tree of a reducible flowgraph" (1994), and Sreedhar, Gao and Lee (1997) for any graph.
//!
//! Let `common` be the nearest common dominator of the new edge's ends. The edge opens a way round
//! every node between `common` and the target. So the affected nodes are the target and its iterated
//! dominance frontier, as far as they lie deeper than the children of `common`. They all become such
//! children.
//!
//! ```text
//! graph:  a → b → c → d, and b → d      tree:  a ─ b ─┬─ c      with a → c:  a ─┬─ b
//!                                                     └─ d                      ├─ c
//!                                                                               └─ d
//! ```

use elimflow_graph::{Graph, NodeId};

use super::search::Scope;
use super::{Buffers, QUERY, REBUILD, Repair};

impl Repair<'_> {
    /// The source must be reachable.
    pub(super) fn after_insertion(&mut self, source: NodeId, target: NodeId) {
        if self.tree.contains(target) {
            self.lift(source, target);
        } else {
            self.discover(source, target);
        }
    }

    /// Adds the nodes that have become reachable, and follows their edges to the older ones.
    fn discover(&mut self, source: NodeId, target: NodeId) {
        // The new edge is the only way into the new nodes, so they can be solved by themselves.
        let Buffers { region, targets, workspace, .. } = &mut *self.buffers;
        targets.clear();
        region.start(source);
        region.add_edge(source, target);
        let mut scanned = 1;
        while let Some(&node) = region.nodes().get(scanned) {
            scanned += 1;
            for successor in self.graph.successors(node) {
                if self.tree.contains(successor) {
                    targets.push((0, successor));
                } else {
                    region.add_edge(node, successor);
                }
            }
        }
        let work = REBUILD * region.size() + targets.len();
        if region.nodes().len() == 2 {
            self.tree.add_leaf(target, source);
        } else {
            self.tree.graft(region.solve(workspace));
        }
        targets.sort_unstable_by(|first, second| second.cmp(first));
        targets.dedup();
        self.spend(work);

        // No new node dominates an old one, so an edge from a new node counts as one from `source`.
        // The edges that wait their turn do no harm: nothing that rises is an ancestor of `source`,
        // so no search comes across them.
        while let Some((_, target)) = self.buffers.targets.pop()
            && !self.gives_up()
        {
            self.lift(source, target);
        }
    }

    /// Moves up the nodes that an edge between two reachable nodes affects.
    fn lift(&mut self, source: NodeId, target: NodeId) {
        // Nothing dominates the entry, so there is nothing to go round.
        let Some(parent) = self.tree.parent(target) else { return };
        let common = self.tree.common_ancestor(source, parent);
        self.spend(2 * QUERY);
        // Every path to the source passes all strict dominators of the target, as before.
        if common == parent {
            return;
        }
        let (least_level, deepest_level) = (self.tree.level(common) + 2, self.tree.level(target));
        debug_assert!(least_level <= deepest_level);
        self.buffers.search.clear();
        self.buffers.search.add(deepest_level, target);
        self.search(Scope {
            deepest_parent: parent,
            deepest_level,
            least_level,
            is_deletion: false,
        });
        if !self.buffers.has_given_up {
            let Buffers { search, moves, .. } = &mut *self.buffers;
            moves.extend(search.found.iter().map(|&(_, node)| (node, common)));
            self.make_moves();
        }
    }
}
