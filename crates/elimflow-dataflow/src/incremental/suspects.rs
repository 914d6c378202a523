//! The few facts that a node can lose with an edge.
//!
//! Thousands of facts may cross an edge, and nearly all have a way round it. Take some nodes that
//! still have a detour to the target, and the region from which the edge was reached without
//! passing one of them. A fact that crossed the edge was added in that region, or else came through
//! one of those nodes, and can take its detour unless a node on it removes the fact.
//!
//! Invariant: any other fact stays in the target's input. Both searches grow in step until the
//! region is closed, so their cost is that of the neighbourhood, and O(n + m) at worst.

use alloc::vec::Vec;

use elimflow_graph::{NodeId, NodeMap};

use super::flow::Flow;
use super::node_set::NodeSet;
use super::table::Table;
use crate::genkill::FactId;
use crate::words::{Word, locate};

/// The number of nodes in the first round of each search, and the factor for each later round.
const FIRST_ROUND: usize = 8;
const GROWTH: usize = 4;

/// The buffers of the two searches.
#[derive(Clone, Debug, Default)]
pub(super) struct Suspects {
    /// The nodes known to have a detour, in breadth-first order from the target.
    detours: NodeSet,
    expanded: usize,
    /// The next node on each one's detour, until that has been walked.
    hops: NodeMap<Option<NodeId>>,
    /// A node with a detour that the boundary flows into.
    start: Option<NodeId>,
    /// The region, and the nodes with detours at its rim.
    region: NodeSet,
    /// The answer, a word for each column.
    row: Vec<Word>,
}

impl Suspects {
    /// The facts that `target` may have lost with the flow from `source`, or from the boundary if
    /// there is none, apart from those added between the two.
    pub(super) fn find(
        &mut self,
        flow: &Flow,
        table: &Table,
        source: Option<NodeId>,
        target: NodeId,
    ) -> &[Word] {
        self.hops.extend((self.hops.len()..flow.node_bound()).map(|_| None));
        self.hops[target] = None;
        self.detours.reset(flow.node_bound());
        self.detours.insert(target);
        (self.expanded, self.start) = (0, None);

        let mut limit = FIRST_ROUND;
        let meets_boundary = loop {
            let is_complete = self.grow_detours(flow, limit);
            let closed =
                self.close_region(flow, source, if is_complete { usize::MAX } else { limit });
            match closed.map(|meets_boundary| meets_boundary && table.has_boundary()) {
                Some(meets) if !meets || self.start.is_some() || is_complete => break meets,
                _ => limit = limit.saturating_mul(GROWTH),
            }
        };
        self.collect(table, target, meets_boundary);
        &self.row
    }

    /// Finds up to about `limit` nodes with detours, and tells whether those are all.
    fn grow_detours(&mut self, flow: &Flow, limit: usize) -> bool {
        while let Some(&node) = self.detours.nodes().get(self.expanded) {
            if self.detours.nodes().len() >= limit {
                return false;
            }
            self.expanded += 1;
            self.start = self.start.or(flow.is_start(node).then_some(node));
            for (_, source) in flow.upstream(node) {
                if self.detours.insert(source) {
                    self.hops[source] = Some(node);
                }
            }
        }
        true
    }

    /// Whether the boundary flows into the region, or `None` if that has more than `limit` nodes.
    fn close_region(&mut self, flow: &Flow, source: Option<NodeId>, limit: usize) -> Option<bool> {
        self.region.reset(flow.node_bound());
        let Some(source) = source else { return Some(true) };
        self.region.insert(source);
        let (mut expanded, mut meets_boundary) = (0, false);
        while let Some(&node) = self.region.nodes().get(expanded) {
            expanded += 1;
            if !self.detours.contains(node) {
                if self.region.nodes().len() + flow.upstream(node).len() > limit {
                    return None;
                }
                meets_boundary |= flow.is_start(node);
                flow.upstream(node).for_each(|(_, other)| _ = self.region.insert(other));
            }
        }
        Some(meets_boundary)
    }

    fn collect(&mut self, table: &Table, target: NodeId, meets_boundary: bool) {
        let Self { row, hops, .. } = self;
        let start = self.start.filter(|_| meets_boundary);
        row.clear();
        if meets_boundary && start.is_none() {
            row.extend(table.columns.iter().map(|column| column.boundary));
        }
        row.resize(table.columns.len(), 0);

        let mut suspect = |fact: FactId| {
            let (word, bit) = locate(fact);
            row[word] |= bit;
        };
        for &node in self.region.nodes() {
            // What the target adds itself need not be in its input.
            if node == target || !self.detours.contains(node) {
                table.for_each_added(node, &mut suspect);
            }
        }
        let mut walk = |mut next: Option<NodeId>, hops: &mut NodeMap<Option<NodeId>>| {
            while let Some(node) = next.filter(|&node| node != target) {
                table.for_each_removed(node, &mut suspect);
                next = hops[node].take();
            }
        };
        walk(start, hops);
        for &node in self.region.nodes().iter().filter(|&&node| self.detours.contains(node)) {
            walk(hops[node].take(), hops);
        }
    }
}
