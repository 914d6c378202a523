//! Each node's two sets.

use alloc::vec::Vec;

use elimflow_graph::{NodeId, NodeMap};

use super::FactSet;
use super::facts::Word;

/// An end of a node, whichever way facts flow.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Side {
    /// Before the node's first statement: its `in` set.
    Top,
    /// After its last statement: its `out` set.
    Bottom,
}

/// The maximal fixed point of a gen/kill problem: the facts at the top and the bottom of each node.
#[derive(Clone, Debug)]
pub struct Solution {
    pub(super) fact_count: usize,
    pub(super) sets: NodeMap<Option<[Vec<Word>; 2]>>,
}

impl Solution {
    /// The facts at the top of `node`, its `in` set. `None` if it is no node of the graph or, in a
    /// forward problem, the entry does not reach it.
    #[inline]
    pub fn top(&self, node: NodeId) -> Option<FactSet<'_>> {
        self.at(node, Side::Top)
    }

    /// The facts at the bottom of `node`, its `out` set. `None` where [`top`](Self::top) is.
    #[inline]
    pub fn bottom(&self, node: NodeId) -> Option<FactSet<'_>> {
        self.at(node, Side::Bottom)
    }

    /// The [`top`](Self::top) or the [`bottom`](Self::bottom) of `node`.
    #[inline]
    pub fn at(&self, node: NodeId, side: Side) -> Option<FactSet<'_>> {
        self.sets.get(node)?.as_ref().map(|_| FactSet { solution: self, node, side })
    }

    /// The number of facts in the problem.
    #[inline]
    pub fn fact_count(&self) -> usize {
        self.fact_count
    }

    pub(super) fn word(&self, node: NodeId, side: Side, index: usize) -> Word {
        self.sets[node].as_ref().map_or(0, |sets| sets[side as usize][index])
    }
}
