//! Quick proofs that a deletion leaves a node where it is.
//!
//! Shrink the subtree of each of the node's siblings to a point. By Menger's theorem the node keeps its
//! parent if an edge leads from the parent to it, or two paths do that share no sibling.
//!
//! ```text
//! entry → r1     entry → r2     entry ┄> r3     entry → r4        The dotted edge is deleted, and `a3`
//!         ↓              ↓               ↓              ↓         sinks below `a2`. But `a4` stays: one
//!         a1 ──────────> a2 ───────────> a3 ──────────> a4        path is by `r4`, and one by `r2`.
//! ```
//!
//! The search goes backwards, a path from each predecessor, and a sibling belongs to the path that
//! comes to it first. It gives up after a few siblings, so it may miss a proof. That costs only time.

use elimflow_graph::NodeId;

use super::joins::sample;
use super::{QUERY, Repair};

/// The most paths that a search starts, and the most siblings that it gives to them.
const MOST_PATHS: usize = 6;
const MOST_SIBLINGS: usize = 16;

/// A set of paths, a bit each.
type Paths = u8;

/// The state of one search.
struct Claims {
    /// The siblings in breadth-first order, each with its path. The first is the node itself.
    siblings: [(NodeId, Paths); MOST_SIBLINGS],
    len: usize,
    /// The paths that have come to a sibling with an edge from the parent.
    arrived: Paths,
}

impl Repair<'_> {
    /// Whether a quick proof shows that `node`, which is at `level`, keeps its parent. The subtree
    /// of its sibling `sinking` is of little use to that proof.
    pub(super) fn surely_stays(&mut self, node: NodeId, level: u32, sinking: NodeId) -> bool {
        let Some(parent) = self.tree.parent(node) else { return true };
        self.spend(2 * QUERY);
        if self.graph.has_edge(parent, node) {
            return true;
        }
        let edge_count = self.graph.incoming(node).len();
        if edge_count < 2 {
            return false;
        }
        if self.has_two_paths([parent, node], level, sample(self.graph, node)) {
            return true;
        }
        if sample(self.graph, node).count() == edge_count {
            return false;
        }
        self.find_sources(node, [parent, node, sinking].into_iter());
        self.has_two_paths([parent, node], level, self.buffers.sources.iter().copied())
    }

    fn has_two_paths(
        &self,
        [parent, node]: [NodeId; 2],
        level: u32,
        sources: impl Iterator<Item = NodeId>,
    ) -> bool {
        let mut claims = Claims { siblings: [(node, 0); MOST_SIBLINGS], len: 1, arrived: 0 };
        for source in sources {
            let path = 1 << (claims.len - 1);
            self.claim(&mut claims, (parent, level), source, path);
            if claims.arrived.count_ones() == 2 || claims.len > MOST_PATHS {
                break;
            }
        }
        for next in 1.. {
            let open = &claims.siblings[next..claims.len];
            let hopeful = open.iter().fold(claims.arrived, |paths, &(_, path)| paths | path);
            if claims.arrived.count_ones() >= 2 || hopeful.count_ones() < 2 {
                break;
            }
            let (sibling, path) = open[0];
            for source in sample(self.graph, sibling) {
                self.claim(&mut claims, (parent, level), source, path);
            }
        }
        claims.arrived.count_ones() >= 2
    }

    /// Extends `path` by the sibling above `source`, unless the path has arrived or the sibling is taken.
    fn claim(
        &self,
        claims: &mut Claims,
        (parent, level): (NodeId, u32),
        source: NodeId,
        path: Paths,
    ) {
        if claims.arrived & path != 0 || claims.len == MOST_SIBLINGS || !self.tree.contains(source)
        {
            return;
        }
        let near = self.tree.short_climb(source).find(|&up| self.tree.parent(up) == Some(parent));
        let sibling =
            near.unwrap_or_else(|| self.tree.ancestor(source, self.tree.level(source) - level));
        if claims.siblings[..claims.len].iter().all(|&(taken, _)| taken != sibling) {
            claims.siblings[claims.len] = (sibling, path);
            claims.len += 1;
            if self.graph.has_edge(parent, sibling) {
                claims.arrived |= path;
            }
        }
    }
}
