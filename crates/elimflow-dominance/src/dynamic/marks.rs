//! A side table that costs only as much as the part of it in use.

use alloc::vec::Vec;

use elimflow_graph::{NodeId, NodeMap};

/// Values for a few nodes, which are listed in the order of their marking.
#[derive(Clone, Debug)]
pub(super) struct Marks<V> {
    values: NodeMap<Option<V>>,
    marked: Vec<NodeId>,
}

impl<V: Copy> Marks<V> {
    /// Gives `node` this value unless it has one, and tells whether it had none.
    #[inline]
    pub(super) fn mark(&mut self, node: NodeId, value: V) -> bool {
        if self.values.len() <= node.index() {
            self.values.extend((self.values.len()..=node.index()).map(|_| None));
        }
        let is_new = self.values[node].is_none();
        if is_new {
            self.values[node] = Some(value);
            self.marked.push(node);
        }
        is_new
    }

    #[inline]
    pub(super) fn get(&self, node: NodeId) -> Option<V> {
        *self.values.get(node)?
    }

    #[inline]
    pub(super) fn nodes(&self) -> &[NodeId] {
        &self.marked
    }

    pub(super) fn clear(&mut self) {
        for node in self.marked.drain(..) {
            self.values[node] = None;
        }
    }
}

impl<V> Default for Marks<V> {
    fn default() -> Self {
        Self { values: NodeMap::new(), marked: Vec::new() }
    }
}
