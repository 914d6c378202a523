//! Each node's two sets.

use alloc::vec::Vec;
use core::fmt;

use elimflow_graph::{NodeId, NodeMap};

use super::rows::MOST_LANES;
use super::strip::Strip;
use super::{FactSet, Meet};
use crate::Side;
use crate::words::{Word, complement, used_bits};

/// The maximal fixed point of a gen/kill problem: the facts at the top and the bottom of each node.
///
/// Every set is computed and stored; a query only reads. Where two bits for each node and fact would
/// pass 32 MiB, equal parts of sets are stored once. A problem with sparse local sets then takes
/// about a tenth of that size: under 100 MB for 34,000 nodes and 125,000 facts.
#[derive(Clone)]
pub struct Solution {
    pub(super) fact_count: usize,
    pub(super) inflow: Side,
    pub(super) meet: Meet,
    pub(super) covered: NodeMap<bool>,
    pub(super) column_of_word: Vec<u32>,
    pub(super) strips: Vec<Strip>,
    pub(super) passes: Option<usize>,
}

impl Solution {
    pub(crate) fn empty() -> Self {
        Self {
            fact_count: 0,
            inflow: Side::Top,
            meet: Meet::Union,
            covered: NodeMap::new(),
            column_of_word: Vec::new(),
            strips: Vec::new(),
            passes: None,
        }
    }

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
        let slot = node.index() + if side == self.inflow { 0 } else { self.covered.len() };
        self.covered.get(node)?.then_some(FactSet::solved(self, slot))
    }

    /// The number of facts in the problem.
    #[inline]
    pub fn fact_count(&self) -> usize {
        self.fact_count
    }

    /// The passes that [`Solver::RoundRobin`](super::Solver::RoundRobin) took, counting the last,
    /// which changes nothing. `None` after another solver.
    ///
    /// If the graph is reducible and its entry reaches every node, they are at most `d + 2` in either
    /// direction, where `d` is the most back edges on any path without a cycle.
    pub fn passes(&self) -> Option<usize> {
        self.passes
    }

    /// The words of the set in `slot`, from the word with index `first` on.
    #[inline]
    pub(super) fn words(&self, slot: usize, first: usize) -> Words<'_> {
        Words { solution: self, slot, next: first, strip: usize::MAX, row: &[] }
    }
}

/// The words of one set, each with its index.
#[derive(Clone)]
pub(super) struct Words<'a> {
    solution: &'a Solution,
    slot: usize,
    next: usize,
    /// The strip that was read last, and the set's row in it.
    strip: usize,
    row: &'a [Word],
}

impl Iterator for Words<'_> {
    type Item = (usize, Word);

    #[inline]
    fn next(&mut self) -> Option<(usize, Word)> {
        let (solution, index) = (self.solution, self.next);
        let column = *solution.column_of_word.get(index)? as usize;
        if self.strip != column / MOST_LANES {
            self.strip = column / MOST_LANES;
            self.row = solution.strips[self.strip].row(self.slot);
        }
        self.next += 1;
        let bits = self.row[column % MOST_LANES] ^ complement(solution.meet);
        Some((index, bits & used_bits(index, solution.fact_count)))
    }
}

impl fmt::Debug for Solution {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let sets = |node| Some((node, (self.top(node)?, self.bottom(node)?)));
        f.debug_map().entries(self.covered.keys().filter_map(sets)).finish()
    }
}
