//! A sparse matrix of chances between nodes, which loses one node at a time. A link is an entry.
//!
//! Each link lies in a list of its source and one of its target, newest first. To add a chance, the
//! link that is already there must be found, and there are three ways:
//!
//! - To add many links of one node, its list is first spread over a table by their other ends.
//! - Otherwise the list of either end is scanned, if one is short.
//! - Otherwise both nodes are busy, and the pair is hashed. Only links made in this way are in the
//!   hash table, so it may make a second link beside one that was made in another way. That is
//!   harmless, since parallel links add up.

use alloc::vec::Vec;
use core::iter;

use elimflow_graph::internal::SparseMap;
use elimflow_graph::{IdMap, NodeId, NodeMap, define_id};
use hashbrown::HashMap;

use super::wide::Wide;

/// The most links of a list that may be read for each link that is added.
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
    by_other_end: SparseMap<NodeId, LinkId>,
}

impl Links {
    pub(super) fn new(node_bound: usize) -> Self {
        Self {
            links: IdMap::new(),
            lists: NodeMap::filled(node_bound, [List::default(); 2]),
            between_busy_nodes: HashMap::new(),
            by_other_end: SparseMap::default(),
        }
    }

    /// Drops all links. The nodes that had any must not be used again.
    pub(super) fn clear(&mut self) {
        self.links.clear();
    }

    /// The pairs of a link into `node` and one out of it.
    pub(super) fn products(&self, node: NodeId) -> u64 {
        self.lists[node][0].live_count as u64 * self.lists[node][1].live_count as u64
    }

    /// The source, target and chance of each link that has not been removed.
    pub(super) fn iter(&self) -> impl Iterator<Item = ([NodeId; 2], Wide)> + Clone {
        let links = self.links.as_slice().iter().map(|link| (link.ends, link.chance));
        links.filter(|&(_, chance)| chance != Wide::ZERO)
    }

    /// Adds links of which `node` is this `end`: one to each of `others`, with its positive chance
    /// times `factor`. Self-loops are not kept.
    pub(super) fn add(&mut self, node: NodeId, end: End, others: &[(NodeId, Wide)], factor: Wide) {
        let own = end as usize;
        let is_spread =
            others.len() > SCAN_LIMIT && self.lists[node][own].length <= SCAN_LIMIT * others.len();
        if is_spread {
            self.by_other_end.clear();
            for id in list(&self.links, self.lists[node][own], own) {
                self.by_other_end.insert(self.links[id].ends[1 - own], id);
            }
        }
        for &(other, chance) in others.iter().filter(|&&(other, _)| other != node) {
            let ends = if own == 0 { [node, other] } else { [other, node] };
            let id = if !is_spread {
                self.find_or_make(ends)
            } else if let Some(id) = self.by_other_end.get(other) {
                id
            } else {
                let id = self.make(ends);
                self.by_other_end.insert(other, id);
                id
            };
            self.links[id].chance += chance * factor;
        }
    }

    fn find_or_make(&mut self, ends: [NodeId; 2]) -> LinkId {
        let lists = [0, 1].map(|end| self.lists[ends[end]][end]);
        let shorter = usize::from(lists[1].length < lists[0].length);
        let found = if lists[shorter].length <= SCAN_LIMIT {
            list(&self.links, lists[shorter], shorter).find(|&id| self.links[id].ends == ends)
        } else {
            let new = LinkId::new(self.links.len());
            Some(*self.between_busy_nodes.entry(ends).or_insert(new)).filter(|&id| id != new)
        };
        found.unwrap_or_else(|| self.make(ends))
    }

    #[inline]
    fn make(&mut self, ends: [NodeId; 2]) -> LinkId {
        let id = LinkId::new(self.links.len());
        let mut prepend = |end: usize| {
            let list = &mut self.lists[ends[end]][end];
            list.length += 1;
            list.live_count += 1;
            list.first.replace(id)
        };
        let next = [prepend(0), prepend(1)];
        self.links.push(Link { ends, next, chance: Wide::ZERO })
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

/// The links of the list of a node that is their end number `end`.
fn list(links: &IdMap<LinkId, Link>, list: List, end: usize) -> impl Iterator<Item = LinkId> {
    iter::successors(list.first, move |&id| links[id].next[end])
}
