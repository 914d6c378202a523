//! The nodes whose sets an edit has changed.

use alloc::vec::Vec;

use elimflow_graph::NodeId;
use elimflow_graph::internal::NodeSet;

use super::column::ColumnId;
use crate::words::Word;

/// Within the insertion or the deletion of one edge, a fact only spreads or only shrinks, so a node
/// that changes at any step has changed in the end. In an edit of several edges a fact can come and
/// go again. Such an edit logs the bits that flip, and a bit that flips twice cancels out.
#[derive(Clone, Debug, Default)]
pub(super) struct Changed {
    nodes: NodeSet,
    is_logging: bool,
    flips: Vec<(NodeId, ColumnId, Word)>,
}

impl Changed {
    pub(super) fn nodes(&self) -> &[NodeId] {
        self.nodes.members()
    }

    pub(super) fn clear(&mut self) {
        self.nodes.clear();
    }

    /// Adds a node that has changed for good.
    pub(super) fn insert(&mut self, node: NodeId) {
        self.nodes.insert(node);
    }

    /// Notes that these `bits` of the input of `node` have flipped.
    #[inline]
    pub(super) fn flip(&mut self, node: NodeId, column: ColumnId, bits: Word) {
        debug_assert!(bits != 0);
        if self.is_logging {
            self.flips.push((node, column, bits));
        } else {
            self.nodes.insert(node);
        }
    }

    pub(super) fn start_log(&mut self) {
        self.is_logging = true;
    }

    /// Adds the nodes whose logged flips do not cancel out.
    pub(super) fn settle_log(&mut self) {
        self.flips.sort_unstable_by_key(|&(node, column, _)| (node, column));
        for flips in self.flips.chunk_by(|a, b| (a.0, a.1) == (b.0, b.1)) {
            if flips.iter().fold(0, |net, &(.., bits)| net ^ bits) != 0 {
                self.nodes.insert(flips[0].0);
            }
        }
        self.flips.clear();
        self.is_logging = false;
    }
}
