//! Dominance frontiers as range queries over the join edges, after Sreedhar and Gao, "A linear time
//! algorithm for placing φ-nodes" (1995).
//!
//! A join edge is one whose source is not the immediate dominator of its target. A part's frontier is
//! the targets of the join edges that start in its subtree and whose target's immediate dominator
//! lies above it. The edges are sorted by source, so those of a subtree are a range. A short range is
//! scanned. A long one is searched through a binary tree of minima, which only holds the edges that
//! can still matter:
//!
//! - An edge enters the tree once the root of the current scope has risen to its target's immediate
//!   dominator. So the counter of an inner loop never meets the headers of the outer ones.
//! - An edge that has been reported stays out until the next search. So the frontiers of nested
//!   loops, which hold each other, are not listed again and again.

use alloc::vec::Vec;
use core::ops::Range;

use crate::layout::Position;

/// Up to this many edges, a scan is quicker than the tree.
const SHORT_RANGE: usize = 48;
const ABSENT: u32 = u32::MAX;

#[derive(Clone, Copy, Debug)]
pub(super) struct JoinEdge {
    pub(super) source: Position,
    pub(super) target: Position,
    /// The target's immediate dominator.
    pub(super) idom: Position,
    /// The edge counts for the parts after this one that dominate its source. It is `idom`, or the
    /// source of an earlier edge to the same target, so that a frontier names each target once.
    pub(super) above: Position,
}

#[derive(Clone, Debug, Default)]
pub(super) struct Frontiers {
    /// Ascending by source.
    edges: Vec<JoinEdge>,
    /// A complete binary tree from index 1, whose leaves hold each present edge's `above`. It is
    /// empty until a long range needs it.
    minima: Vec<u32>,
    /// The edges that have not entered the tree, ascending by `idom`.
    waiting: Vec<u32>,
    reported: Vec<u32>,
}

impl Frontiers {
    pub(super) fn clear(&mut self) {
        self.edges.clear();
        self.minima.clear();
        self.reported.clear();
    }

    #[inline]
    pub(super) fn push(&mut self, edge: JoinEdge) {
        self.edges.push(edge);
    }

    /// Must follow the last `push`, unless the edges came ascending by source.
    pub(super) fn sort(&mut self) {
        self.edges.sort_unstable_by_key(|edge| edge.source);
    }

    /// Lets the edges that have been reported be found again.
    #[inline]
    pub(super) fn start_search(&mut self) {
        while let Some(index) = self.reported.pop() {
            self.insert(index as usize);
        }
    }

    /// Reports the frontier of the part with this `subtree`, as far as `root` strictly dominates
    /// it. It may leave out what this search has already reported. From one call to the next, `root`
    /// must not move to a later position.
    ///
    /// It stops early, and returns false, if `report` does.
    #[inline]
    pub(super) fn visit(
        &mut self,
        subtree: Range<Position>,
        root: Position,
        mut report: impl FnMut(Position) -> bool,
    ) -> bool {
        let first = self.edges.partition_point(|edge| edge.source < subtree.start);
        let rest = &self.edges[first..];
        if rest.get(SHORT_RANGE).is_none_or(|edge| edge.source >= subtree.end) {
            return (rest.iter().take_while(|edge| edge.source < subtree.end))
                .filter(|edge| edge.above < subtree.start && edge.idom >= root)
                .all(|edge| report(edge.target));
        }

        let mut range = first..first + rest.partition_point(|edge| edge.source < subtree.end);
        self.admit(root);
        while let Some(index) = self.first_below(range.clone(), subtree.start.index() as u32) {
            self.remove(index);
            self.reported.push(index as u32);
            if !report(self.edges[index].target) {
                return false;
            }
            range.start = index + 1;
        }
        true
    }

    fn admit(&mut self, root: Position) {
        if self.minima.is_empty() {
            self.minima.resize(2 * self.edges.len().next_power_of_two(), ABSENT);
            self.waiting.clear();
            self.waiting.extend(0..self.edges.len() as u32);
            self.waiting.sort_unstable_by_key(|&index| self.edges[index as usize].idom);
        }
        while let Some(index) =
            self.waiting.pop_if(|index| self.edges[*index as usize].idom >= root)
        {
            self.insert(index as usize);
        }
    }

    fn insert(&mut self, index: usize) {
        let key = self.edges[index].above.index() as u32;
        let mut node = self.minima.len() / 2 + index;
        while node > 0 && self.minima[node] > key {
            self.minima[node] = key;
            node /= 2;
        }
    }

    fn remove(&mut self, index: usize) {
        let mut node = self.minima.len() / 2 + index;
        let mut minimum = ABSENT;
        while node > 0 && self.minima[node] != minimum {
            self.minima[node] = minimum;
            minimum = minimum.min(self.minima[node ^ 1]);
            node /= 2;
        }
    }

    /// The first present edge of `range` whose `above` is less than `bound`.
    fn first_below(&self, range: Range<usize>, bound: u32) -> Option<usize> {
        if range.is_empty() {
            return None;
        }
        let leaves = self.minima.len() / 2;
        let mut node = leaves + range.start;
        // Step to the largest subtree that starts right after this one, until one has such an edge.
        while self.minima[node] >= bound {
            node = (node + 1) >> (node + 1).trailing_zeros();
            if node == 1 {
                return None;
            }
        }
        while node < leaves {
            node = 2 * node + usize::from(self.minima[2 * node] >= bound);
        }
        Some(node - leaves).filter(|&index| index < range.end)
    }
}
