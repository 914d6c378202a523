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
use core::hint::select_unpredictable;
use core::mem;
use core::ops::Range;

use elimflow_graph::IdMap;

use crate::layout::{Arrival, Layout, Position};

/// Up to this many edges, a scan is quicker than the tree.
const SHORT_RANGE: usize = 48;
const ABSENT: u32 = u32::MAX;

#[derive(Clone, Copy, Debug)]
struct JoinEdge {
    source: Position,
    target: Position,
    /// The target's immediate dominator.
    idom: Position,
    /// The edge counts for the parts after this one that dominate its source. It is `idom`, or the
    /// source of an earlier edge to the same target, so that a frontier names each target once.
    above: Position,
}

#[derive(Clone, Debug, Default)]
pub(super) struct Frontiers {
    /// Ascending by source.
    edges: Vec<JoinEdge>,
    /// The index of the first edge from each part or a later one. It is empty unless this holds all
    /// the join edges, so that a few edges never cost a table of all parts.
    firsts: Vec<u32>,
    /// While the edges are filled in: the latest source of an edge into each part.
    latest_sources: IdMap<Position, Position>,
    /// A complete binary tree from index 1, whose leaves hold each present edge's `above`. It is
    /// empty until a long range needs it.
    minima: Vec<u32>,
    /// The edges that have not entered the tree, ascending by `idom`.
    waiting: Vec<u32>,
    reported: Vec<u32>,
}

impl Frontiers {
    /// Takes the join edges among `edges`, which are all the edges of `layout`.
    pub(super) fn fill(&mut self, layout: &Layout, edges: &[(Position, Arrival)]) {
        let Self { edges: joins, firsts, latest_sources, .. } = self;
        let places = &layout.places;
        // A counting sort by source. Whether an edge is a join edge is hard to predict, so the
        // others are not skipped but written to a spare last place.
        firsts.clear();
        firsts.resize(places.len() + 1, 0);
        for &(target, Arrival { source, .. }) in edges {
            firsts[source.index()] += u32::from(source != places[target].idom);
        }
        let mut count = 0;
        for end in firsts.iter_mut() {
            count += *end;
            *end = count;
        }
        let start = Position::START;
        joins.resize(
            count as usize + 1,
            JoinEdge { source: start, target: start, idom: start, above: start },
        );
        for &(target, Arrival { source, .. }) in edges {
            let (idom, first) = (places[target].idom, &mut firsts[source.index()]);
            *first -= u32::from(source != idom);
            let index = select_unpredictable(source != idom, *first, count);
            joins[index as usize] = JoinEdge { source, target, idom, above: idom };
        }
        joins.pop();

        latest_sources.refill(places.len(), start);
        for edge in joins {
            edge.above = edge.idom.max(mem::replace(&mut latest_sources[edge.target], edge.source));
        }
        self.forget_tree();
    }

    /// Takes just the join edges into `targets`, at a cost that does not depend on the rest.
    pub(super) fn fill_into(&mut self, layout: &Layout, targets: &[Position]) {
        self.edges.clear();
        for &target in targets {
            let idom = layout.places[target].idom;
            let sources = layout.arrivals.get(target).iter().map(|arrival| arrival.source);
            let joining = sources.filter(|&source| source != idom);
            self.edges.extend(joining.map(|source| JoinEdge { source, target, idom, above: idom }));
        }
        self.edges.sort_unstable_by_key(|edge| edge.source);
        self.firsts.clear();
        self.forget_tree();
    }

    fn forget_tree(&mut self) {
        self.minima.clear();
        self.reported.clear();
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
        let first = |part: Position| match self.firsts.get(part.index()) {
            Some(&first) => first as usize,
            None => self.edges.partition_point(|edge| edge.source < part),
        };
        let mut range = first(subtree.start)..first(subtree.end);
        if range.len() <= SHORT_RANGE {
            let counts = |edge: &&JoinEdge| edge.above < subtree.start && edge.idom >= root;
            return self.edges[range].iter().filter(counts).all(|edge| report(edge.target));
        }

        self.admit(root);
        while let Some(index) = self.first_below(range.clone(), subtree.start.index() as u32) {
            debug_assert!(self.edges[index].idom >= root, "the roots must not move later");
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
