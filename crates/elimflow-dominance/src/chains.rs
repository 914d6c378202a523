//! Upward paths in a tree, indexed by the nodes that they pass.
//!
//! Frontiers, control dependences and the entries and exits of loops all total O(n²), yet each is
//! O(m) such chains, as in Pingali and Bilardi, "Optimal control dependence computation and the Roman
//! chariots problem" (1997). Here the chains are sorted by the preorder of their bottoms, under a
//! binary tree of minima. Invariant: those that pass a node are those in its subtree's range whose
//! top is at its level or higher. Linear space, and O(log m) at most for each chain found.

use alloc::vec;
use alloc::vec::Vec;
use core::iter;
use core::ops::Range;

use elimflow_graph::{IdLists, NodeId, define_id};

use crate::DominatorTree;

/// The path from `bottom` up to its ancestor at `top_level`, both included.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Chain<T> {
    pub(crate) bottom: NodeId,
    pub(crate) top_level: u32,
    pub(crate) value: T,
}

impl<T> Chain<T> {
    /// The path from `bottom` to just below its ancestor `stop`, unless that is empty.
    pub(crate) fn below(
        tree: &DominatorTree,
        stop: NodeId,
        bottom: NodeId,
        value: T,
    ) -> Option<Self> {
        let top_level = tree.level(stop)? as u32 + 1;
        (bottom != stop).then_some(Self { bottom, top_level, value })
    }

    /// The path's nodes, from the bottom.
    pub(crate) fn nodes<'a>(
        &self,
        tree: &'a DominatorTree,
    ) -> impl Iterator<Item = NodeId> + Clone + use<'a, T> {
        tree.dominators(self.bottom).take(self.len(tree))
    }

    /// The number of the path's nodes.
    pub(crate) fn len(&self, tree: &DominatorTree) -> usize {
        tree.level(self.bottom).map_or(0, |level| level + 1 - self.top_level as usize)
    }
}

define_id! {
    /// A place in the tree's preorder.
    struct Position;
}

/// The values of some chains. A chain's index is its place in the order of their bottoms.
#[derive(Clone, Debug)]
pub(crate) struct Chains<T> {
    values: IdLists<Position, T>,
    /// A complete binary tree from index 1, whose leaves are the chains' top levels.
    minima: Vec<u32>,
}

impl<T: Copy> Chains<T> {
    pub(crate) fn new(tree: &DominatorTree, chains: &[Chain<T>]) -> Self {
        let placed = chains
            .iter()
            .filter_map(|chain| Some((Position::new(tree.preorder_index(chain.bottom)?), chain)));
        let count = tree.preorder().len();
        let values = IdLists::grouped(count, placed.clone().map(|(at, chain)| (at, chain.value)));
        let top_levels = IdLists::grouped(count, placed.map(|(at, chain)| (at, chain.top_level)));

        let leaves = chains.len().next_power_of_two();
        let mut minima = vec![u32::MAX; 2 * leaves];
        minima[leaves..][..chains.len()].copy_from_slice(top_levels.values());
        for index in (1..leaves).rev() {
            minima[index] = minima[2 * index].min(minima[2 * index + 1]);
        }
        Self { values, minima }
    }

    pub(crate) fn values(&self) -> &[T] {
        self.values.values()
    }

    /// The values of the chains that pass `node`, in the preorder of their bottoms.
    pub(crate) fn through<'a>(
        &'a self,
        tree: &DominatorTree,
        node: NodeId,
    ) -> impl Iterator<Item = T> + Clone + use<'a, T> {
        let mut rest = self.under(tree, node);
        let level = tree.level(node).unwrap_or_default();
        iter::from_fn(move || {
            let index = self.first_reaching(rest.clone(), level)?;
            rest.start = index + 1;
            Some(self.values()[index])
        })
    }

    /// The indexes of the chains whose bottoms are in the subtree of `node`.
    #[inline]
    pub(crate) fn under(&self, tree: &DominatorTree, node: NodeId) -> Range<usize> {
        let Some(first) = tree.preorder_index(node) else { return 0..0 };
        let last = first + tree.subtree(node).len() - 1;
        self.values.range(Position::new(first)).start..self.values.range(Position::new(last)).end
    }

    /// The first of these chains that reaches up to `level`. It takes time logarithmic in the number
    /// that it skips.
    #[inline]
    pub(crate) fn first_reaching(&self, range: Range<usize>, level: usize) -> Option<usize> {
        let leaves = self.minima.len() / 2;
        let reaches = |block: usize| self.minima[block] as usize <= level;
        let (mut block, mut height) = (leaves + range.start, 0);
        loop {
            if block << height >= leaves + range.end {
                return None;
            } else if reaches(block) {
                break;
            }
            block += 1;
            if block % 2 == 0 {
                (block, height) = (block / 2, height + 1);
            }
        }
        for _ in 0..height {
            block = 2 * block + usize::from(!reaches(2 * block));
        }
        Some(block - leaves).filter(|&index| index < range.end)
    }
}
