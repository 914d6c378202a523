//! A sparse matrix of chances between nodes, which loses one node at a time. A link is an entry.
//!
//! Each link lies in a list of its source and one of its target, newest first. Most nodes have few
//! links, so a short scan finds one. A node is busy if its list is too long to scan, and only links
//! between two busy nodes are hashed. A link made before its nodes became busy is not in the table,
//! so one more may be made beside it. That is harmless, since parallel links add up.

use alloc::vec::Vec;
use core::iter;

use elimflow_graph::{IdMap, NodeId, NodeMap, define_id};
use hashbrown::HashMap;

use super::wide::Wide;

/// The longest list that is searched by a scan.
const SCAN_LIMIT: usize = 8;

define_id! {
    /// A link, in the order of creation.
    struct LinkId;
}

/// Which end of its links a node is.
#[derive(Clone, Copy)]
pub(super) enum End {
    Source,
    Target,
}

/// The arrays are indexed by [`End`].
struct Link {
    ends: [NodeId; 2],
    next: [Option<LinkId>; 2],
    /// Zero once either end is removed.
    chance: Wide,
}

#[derive(Clone, Copy, Default)]
struct List {
    first: Option<LinkId>,
    /// With the removed links, which stay in the list.
    length: usize,
    live_count: usize,
}

pub(super) struct Links {
    links: IdMap<LinkId, Link>,
    lists: NodeMap<[List; 2]>,
    between_busy_nodes: HashMap<[NodeId; 2], LinkId>,
}

impl Links {
    pub(super) fn new(node_bound: usize) -> Self {
        let lists = NodeMap::filled(node_bound, [List::default(); 2]);
        Self { links: IdMap::new(), lists, between_busy_nodes: HashMap::new() }
    }

    /// The pairs of a link into `node` and one out of it.
    pub(super) fn products(&self, node: NodeId) -> u64 {
        self.lists[node][0].live_count as u64 * self.lists[node][1].live_count as u64
    }

    /// The targets and chances of the links that leave `node`.
    pub(super) fn leaving(&self, node: NodeId) -> impl Iterator<Item = (NodeId, Wide)> {
        let ids = iter::successors(self.lists[node][0].first, |&id| self.links[id].next[0]);
        let links = ids.map(|id| (self.links[id].ends[1], self.links[id].chance));
        links.filter(|&(_, chance)| chance != Wide::ZERO)
    }

    /// Adds a positive `chance` to the link from `source` to `target`. Self-loops are not kept.
    pub(super) fn add(&mut self, source: NodeId, target: NodeId, chance: Wide) {
        if source == target {
            return;
        }
        let (ends, new) = ([source, target], LinkId::new(self.links.len()));
        let lists = [0, 1].map(|end| self.lists[ends[end]][end]);
        let shorter = usize::from(lists[1].length < lists[0].length);
        let id = if lists[shorter].length <= SCAN_LIMIT {
            let mut ids =
                iter::successors(lists[shorter].first, |&id| self.links[id].next[shorter]);
            ids.find(|&id| self.links[id].ends == ends).unwrap_or(new)
        } else {
            *self.between_busy_nodes.entry(ends).or_insert(new)
        };
        if id == new {
            self.links.push(Link { ends, next: lists.map(|list| list.first), chance: Wide::ZERO });
            for (end, List { length, live_count, .. }) in lists.into_iter().enumerate() {
                self.lists[ends[end]][end] =
                    List { first: Some(id), length: length + 1, live_count: live_count + 1 };
            }
        }
        self.links[id].chance += chance;
    }

    /// Removes the links of which `node` is this `end`, and adds their other ends and their chances
    /// to `taken`. The node must get no further links.
    pub(super) fn take(&mut self, node: NodeId, end: End, taken: &mut Vec<(NodeId, Wide)>) {
        let (own, other) = (end as usize, 1 - end as usize);
        let mut next = self.lists[node][own].first;
        while let Some(id) = next {
            let link = &mut self.links[id];
            next = link.next[own];
            if link.chance != Wide::ZERO {
                taken.push((link.ends[other], link.chance));
                self.lists[link.ends[other]][other].live_count -= 1;
                link.chance = Wide::ZERO;
            }
        }
    }
}
