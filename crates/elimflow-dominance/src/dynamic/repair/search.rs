//! Finding the nodes that an edit may affect: Sreedhar, Gao and Lee, "Incremental computation of
//! dominator trees" (1997).
//!
//! They lie in the iterated dominance frontier of the edge's target, and their parents lie on a known
//! path of the tree. Call the children of that path the *candidates*. The search starts from the
//! target, and adds each candidate that an edge enters from the subtree of a node already found.
//!
//! There are two ways to find those edges. Forwards, it scans the subtrees, as in the depth-based
//! search of Georgiadis, Italiano, Laura and Santaroni, "An experimental study of dynamic
//! dominators" (2012). Backwards, it reads the edges that enter the candidates.
//!
//! ```text
//! graph:  test → left → join → (100,000 more)      tree:  test ─┬─ left
//!         test → right → join                                   ├─ right
//!                                                               └─ join ─ (100,000 more)
//! ```
//!
//! From `left`, the forward way finds `join` at once, and would then scan 100,000 nodes in vain. The
//! backward way reads four edges. Had `test` been a switch of 50,000 cases and the rest small, the
//! forward way would win. So the search starts forwards, and whenever its work has doubled it checks
//! whether the backward way would be cheaper. That costs a few times the cheaper of the two.

use core::{iter, mem};

use elimflow_graph::{Graph, NodeId};

use super::found::Search;
use super::joins::most_sources;
use super::{QUERY, Repair};

/// The forward work after which the backward way is first considered.
const FIRST_CHECK: usize = 4 * QUERY;
/// After a deletion, the exits of a subtree are kept if its scan took more work than this.
const WORTH_KEEPING: usize = 8 * QUERY;

/// Which nodes are candidates: the children of `deepest_parent` and of some of its ancestors.
#[derive(Clone, Copy)]
pub(super) struct Scope {
    pub(super) deepest_parent: NodeId,
    /// The level of the children of `deepest_parent`.
    pub(super) deepest_level: u32,
    /// The level of the shallowest candidates.
    pub(super) least_level: u32,
    /// After a deletion, a candidate that surely stays where it is does not count as found.
    pub(super) is_deletion: bool,
}

impl Repair<'_> {
    /// Adds to the found nodes all that they lead to, unless the budget runs out.
    pub(super) fn search(&mut self, scope: Scope) {
        let (mut work, mut next_check) = (0, FIRST_CHECK);
        while let Some((_, root)) = self.buffers.search.deepest_first.pop() {
            let (mut next, mut is_worth_keeping, start) = (Some(root), false, work);
            self.buffers.search.exits.clear();
            while let Some(node) = next {
                // This is the root of a deeper subtree, whose edges have all been followed.
                if !self.buffers.search.scanned.insert(node) {
                    next = self.tree.links.next_beyond(root, node);
                    continue;
                }
                let known = self.buffers.exits.of(node).map(<[NodeId]>::len);
                let edge_count = known.unwrap_or_else(|| self.graph.outgoing(node).len());
                work += 1 + edge_count;
                if work > next_check {
                    if self.list_candidates(scope, 2 * work / QUERY) {
                        return self.search_backward(scope);
                    }
                    next_check = 2 * work;
                }
                self.spend(1 + edge_count);
                if self.gives_up() {
                    return;
                }
                if known.is_some() {
                    self.follow_known_exits(scope, root, node);
                    (next, is_worth_keeping) = (self.tree.links.next_beyond(root, node), true);
                } else {
                    self.graph.successors(node).for_each(|to| self.follow_edge(scope, root, to));
                    next = self.tree.links.next_in(root, node);
                }
            }
            if scope.is_deletion && (is_worth_keeping || work - start > WORTH_KEEPING) {
                self.buffers.exits.keep(root, self.buffers.search.exits.members());
            }
        }
    }

    /// Follows the kept exits of the subtree of `node`, which lies in that of `root`.
    fn follow_known_exits(&mut self, scope: Scope, root: NodeId, node: NodeId) {
        debug_assert!(scope.is_deletion, "an insertion has dropped the lists");
        let exits = mem::take(&mut self.buffers.exits);
        for &target in exits.of(node).unwrap_or_default() {
            self.follow_edge(scope, root, target);
        }
        self.buffers.exits = exits;
    }

    /// Looks at an edge from the subtree of `root` to `target`.
    #[inline]
    fn follow_edge(&mut self, scope: Scope, root: NodeId, target: NodeId) {
        // The target's parent is an ancestor of the edge's source. The scan goes in preorder and
        // deepest first, so it has seen that ancestor exactly if the edge stays in the subtree.
        let search = &mut self.buffers.search;
        let leaves = |parent: &NodeId| !search.scanned.contains(*parent);
        let Some(parent) = self.tree.parent(target).filter(leaves) else { return };
        search.exits.insert(target);
        if search.judged.contains(target) {
            return;
        }
        if parent == scope.deepest_parent {
            self.judge(scope, root, (scope.deepest_level, target));
        } else if scope.least_level < scope.deepest_level {
            self.spend(QUERY);
            self.judge(scope, root, (self.tree.level(target), target));
        }
    }

    fn judge(&mut self, scope: Scope, from: NodeId, (level, node): (u32, NodeId)) {
        let is_candidate = self.buffers.search.judged.insert(node) && level >= scope.least_level;
        if is_candidate && !(scope.is_deletion && self.surely_stays(node, level, from)) {
            self.buffers.search.add(level, node);
        }
    }

    /// Lists the candidates, if they and the edges to be read number at most `limit`.
    fn list_candidates(&mut self, scope: Scope, limit: usize) -> bool {
        let Search { candidates, judged, .. } = &mut self.buffers.search;
        let parents = iter::successors(Some(scope.deepest_parent), |&node| self.tree.parent(node));
        let levels = (scope.least_level..=scope.deepest_level).rev();
        let all = levels.zip(parents).flat_map(|(level, parent)| {
            self.tree.links.children(parent).map(move |child| (level, child))
        });
        candidates.clear();
        candidates.extend(all.take(limit + 1));
        let open = candidates.iter().filter(|&&(_, node)| !judged.contains(node));
        let most = most_sources(candidates.len());
        let edges = open.map(|&(_, node)| self.graph.incoming(node).len().min(most));
        candidates.len() + edges.sum::<usize>() <= limit
    }

    fn search_backward(&mut self, scope: Scope) {
        let candidates = mem::take(&mut self.buffers.search.candidates);
        let mut edges = mem::take(&mut self.buffers.search.edges);
        edges.clear();
        for &(level, node) in &candidates {
            if !self.buffers.search.judged.contains(node) {
                self.find_sources(node, candidates.iter().map(|&(_, root)| root));
                // The parent lies in no subtree that counts for `node`, so spare the query.
                let sources = self.buffers.sources.iter();
                let others = sources.filter(|&&source| self.tree.parent(node) != Some(source));
                edges.extend(others.map(|&source| (self.tree.position(source), (level, node))));
            }
        }
        edges.sort_unstable();

        let mut next = 0;
        while let Some(&(root_level, root)) = self.buffers.search.found.get(next)
            && !edges.is_empty()
            && !self.gives_up()
        {
            next += 1;
            let span = self.tree.span(root);
            let [start, end] = [span.start, span.end]
                .map(|bound| edges.partition_point(|&(position, _)| position < bound));
            self.spend(2 * QUERY + end - start);
            // An edge to a deeper node stays inside the subtree.
            for &(_, target) in edges[start..end].iter().filter(|edge| edge.1.0 <= root_level) {
                self.judge(scope, root, target);
            }
        }
        (self.buffers.search.candidates, self.buffers.search.edges) = (candidates, edges);
    }
}
