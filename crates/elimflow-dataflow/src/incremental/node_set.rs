//! A set that costs only as much as the nodes in it.

use alloc::vec::Vec;
use core::mem;

use elimflow_graph::{NodeId, NodeMap};

/// Some nodes, in the order of their insertion.
#[derive(Clone, Debug, Default)]
pub(super) struct NodeSet {
    is_member: NodeMap<bool>,
    members: Vec<NodeId>,
}

impl NodeSet {
    /// Empties the set, and makes room for the nodes below `node_bound`.
    pub(super) fn reset(&mut self, node_bound: usize) {
        if self.members.len() > node_bound / 32 || self.is_member.len() < node_bound / 2 {
            self.is_member.refill(node_bound, false);
        } else {
            self.members.iter().for_each(|&node| self.is_member[node] = false);
            self.is_member.extend((self.is_member.len()..node_bound).map(|_| false));
        }
        self.members.clear();
    }

    /// Tells whether `node` is new.
    #[inline]
    pub(super) fn insert(&mut self, node: NodeId) -> bool {
        let is_new = !mem::replace(&mut self.is_member[node], true);
        if is_new {
            self.members.push(node);
        }
        is_new
    }

    #[inline]
    pub(super) fn contains(&self, node: NodeId) -> bool {
        self.is_member[node]
    }

    #[inline]
    pub(super) fn nodes(&self) -> &[NodeId] {
        &self.members
    }
}
