//! A set of nodes that is emptied in time proportional to its members.

use alloc::vec::Vec;

use elimflow_graph::NodeId;

use crate::DjGraph;

#[derive(Clone, Debug, Default)]
pub(super) struct NodeSet {
    is_member: Vec<bool>,
    members: Vec<NodeId>,
}

impl NodeSet {
    /// Makes this the set of those of `nodes` that are in `graph`, with room for all that are.
    pub(super) fn refill(&mut self, graph: &DjGraph, nodes: impl IntoIterator<Item = NodeId>) {
        self.members.drain(..).for_each(|node| self.is_member[node.index()] = false);
        self.is_member.resize(graph.tree.node_bound().max(self.is_member.len()), false);
        for node in nodes.into_iter().filter(|&node| graph.level(node).is_some()) {
            self.insert(node);
        }
    }

    /// Adds `node`, and tells whether it is new.
    #[inline]
    pub(super) fn insert(&mut self, node: NodeId) -> bool {
        let is_new = !core::mem::replace(&mut self.is_member[node.index()], true);
        if is_new {
            self.members.push(node);
        }
        is_new
    }

    #[inline]
    pub(super) fn contains(&self, node: NodeId) -> bool {
        self.is_member[node.index()]
    }

    /// The members, oldest first.
    #[inline]
    pub(super) fn members(&self) -> &[NodeId] {
        &self.members
    }

    /// The members, ascending. A dense set is read off its flags, so this never passes O(n).
    pub(super) fn sorted(&mut self) -> &[NodeId] {
        if self.members.len() < self.is_member.len() / u32::BITS as usize {
            self.members.sort_unstable();
        } else if self.members.len() > 1 {
            let indexes = (0..self.is_member.len()).filter(|&index| self.is_member[index]);
            self.members.clear();
            self.members.extend(indexes.map(NodeId::new));
        }
        &self.members
    }
}
