//! The priority queue that Sreedhar and Gao call the piggybank: a list of nodes for each level.
//!
//! Invariant: a bit of the first layer is set if that level's list holds a node, and a bit of each
//! later layer if that word of the one before is not zero. So empty levels are never scanned, and each
//! operation is O(1).

use alloc::vec::Vec;

use elimflow_graph::NodeId;

use crate::spanning::NONE;

const WORD_BITS: usize = u64::BITS as usize;
/// Enough for the last one to be a single word with any 32-bit level.
const LAYERS: usize = 6;

#[derive(Clone, Debug, Default)]
pub(super) struct Piggybank {
    /// For each level, the index in `deposits` of its newest node.
    newest: Vec<u32>,
    /// Each node that was pushed, with the index of the one before it on its level.
    deposits: Vec<(NodeId, u32)>,
    layers: [Vec<u64>; LAYERS],
}

impl Piggybank {
    pub(super) fn clear(&mut self) {
        while self.pop_deepest().is_some() {}
        self.deposits.clear();
    }

    pub(super) fn push(&mut self, level: usize, node: NodeId) {
        if level >= self.newest.len() {
            self.grow(level);
        }
        self.deposits.push((node, self.newest[level]));
        self.newest[level] = self.deposits.len() as u32 - 1;
        let mut bit = level;
        for layer in &mut self.layers {
            layer[bit / WORD_BITS] |= 1 << (bit % WORD_BITS);
            bit /= WORD_BITS;
        }
    }

    pub(super) fn pop_deepest(&mut self) -> Option<NodeId> {
        let level = self.layers.iter().try_rfold(0, |word, layer| {
            Some(word * WORD_BITS + layer.get(word)?.checked_ilog2()? as usize)
        })?;
        let (node, older) = self.deposits[self.newest[level] as usize];
        self.newest[level] = older;
        let (mut bit, mut is_empty) = (level, older == NONE);
        for layer in &mut self.layers {
            let word = &mut layer[bit / WORD_BITS];
            *word ^= u64::from(is_empty) << (bit % WORD_BITS);
            (bit, is_empty) = (bit / WORD_BITS, *word == 0);
        }
        Some(node)
    }

    fn grow(&mut self, level: usize) {
        self.newest.resize(level + 1, NONE);
        let mut last = level;
        for layer in &mut self.layers {
            last /= WORD_BITS;
            layer.resize(last + 1, 0);
        }
    }
}
