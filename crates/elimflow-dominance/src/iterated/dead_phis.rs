//! Finds which phis of a variable are live, by following its uses through SSA form.
//!
//! A phi is live if a use reads it, or a live phi does. What a node reads is the nearest definition or
//! phi above it in the dominator tree. Those *sites* cut the tree's preorder into segments that each
//! read one site, so a binary search takes the place of a climb:
//!
//! ```text
//! preorder   a  b  c  d  e      b has a phi and the subtree b c d
//! segments   -  b  -  b  -      c has a definition; "-" reads no phi
//! ```
//!
//! O(log n) for each site, each use, and each segment that holds a predecessor of a live phi.

use alloc::vec::Vec;

use elimflow_graph::NodeId;
use elimflow_graph::internal::NodeSet;

use crate::DjGraph;

#[derive(Clone, Debug, Default)]
pub(super) struct DeadPhiFilter {
    sites: Vec<Site>,
    /// The sites whose subtrees hold the current position, outermost first.
    open: Vec<Site>,
    /// Where each segment starts, and the phi whose value its nodes have at their bottoms.
    segments: Vec<(usize, Option<NodeId>)>,
}

/// A definition or a phi, with the positions of its subtree.
#[derive(Clone, Copy, Debug)]
struct Site {
    start: usize,
    end: usize,
    /// `None` for a definition, which hides a phi in its own node.
    phi: Option<NodeId>,
}

impl DeadPhiFilter {
    /// Adds to `live` those of `phis` that are. `phis` must hold every live phi of the variable.
    pub(super) fn find_live(
        &mut self,
        graph: &DjGraph,
        definitions: &NodeSet,
        phis: &NodeSet,
        uses: &[NodeId],
        live: &mut NodeSet,
    ) {
        self.cut_into_segments(graph, definitions, phis);
        let position = |node| graph.tree.positions(node).start;
        for &node in uses {
            let from_above = || self.segment_at(position(graph.tree.idom(node)?)).0;
            live.extend(phis.contains(node).then_some(node).or_else(from_above));
        }
        let mut done = 0;
        while let Some(&phi) = live.members().get(done) {
            // Predecessors are in preorder, so the many cases of a switch are skipped at once.
            let mut sources = graph.predecessors.get(phi);
            while let [source, rest @ ..] = sources {
                let (operand, end) = self.segment_at(position(*source));
                live.extend(operand);
                sources = &rest[rest.partition_point(|&other| position(other) < end)..];
            }
            done += 1;
        }
    }

    fn cut_into_segments(&mut self, graph: &DjGraph, definitions: &NodeSet, phis: &NodeSet) {
        let plain_phis = phis.members().iter().filter(|&&node| !definitions.contains(node));
        self.sites.clear();
        self.sites.extend(definitions.members().iter().chain(plain_phis).map(|&node| {
            let (subtree, phi) =
                (graph.tree.positions(node), (!definitions.contains(node)).then_some(node));
            Site { start: subtree.start, end: subtree.end, phi }
        }));
        self.sites.sort_unstable_by_key(|site| site.start);
        // A site beyond the tree closes all the others.
        self.sites.push(Site { start: usize::MAX, end: usize::MAX, phi: None });

        self.open.clear();
        self.segments.clear();
        self.segments.push((0, None));
        for &site in &self.sites {
            while let Some(closed) = self.open.pop_if(|outer| outer.end <= site.start) {
                self.segments.push((closed.end, self.open.last().and_then(|outer| outer.phi)));
            }
            self.segments.push((site.start, site.phi));
            self.open.push(site);
        }
        debug_assert!(self.segments.is_sorted_by_key(|&(start, _)| start));
    }

    /// The phi that reaches the bottom of the node at `position`, and where its segment ends.
    fn segment_at(&self, position: usize) -> (Option<NodeId>, usize) {
        let next = self.segments.partition_point(|&(start, _)| start <= position);
        (self.segments[next - 1].1, self.segments[next].0)
    }
}
