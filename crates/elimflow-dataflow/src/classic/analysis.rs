//! The result that the four analyses share.

use alloc::vec::Vec;
use core::borrow::Borrow;
use core::hash::Hash;

use elimflow_code::internal::{Numbering, Reading, Shared};
use elimflow_graph::{IdMap, NodeId, NodeList};

use super::Set;
use super::members::{Members, PhiOperands};
use super::rules::Rules;
use crate::Side;
use crate::genkill::{FactId, Solution};
use crate::words::WORD_BITS;

/// A solved analysis whose facts are of type `F`. It borrows nothing, and takes space linear in the
/// IR beside the gen/kill [`Solution`]. [`Analyser`](super::Analyser) has an example.
#[derive(Clone, Debug)]
pub struct Analysis<F> {
    pub(super) facts: Numbering<FactId, F>,
    pub(super) reading: Shared<Reading>,
    pub(super) solved: Shared<Solved>,
}

/// The part of an [`Analysis`] that knows facts only by their numbers.
#[derive(Clone, Debug)]
pub(super) struct Solved {
    pub(super) entry: NodeId,
    pub(super) rules: Rules,
    /// The fact for which each of the solver's bits stands, ascending.
    pub(super) facts_of_bits: Vec<FactId>,
    /// Over the segments and the bits.
    pub(super) solution: Solution,
}

impl Solved {
    /// About how many items it and its `reading` have, with each word of facts as one.
    #[inline]
    pub(super) fn size(&self, reading: &Reading) -> usize {
        let words = self.facts_of_bits.len().div_ceil(WORD_BITS).max(1);
        words.saturating_mul(reading.segment_bound()).saturating_add(reading.record.size())
    }
}

impl Default for Solved {
    #[inline]
    fn default() -> Self {
        let (rules, facts_of_bits) = Default::default();
        Self { entry: NodeId::new(0), rules, facts_of_bits, solution: Solution::empty() }
    }
}

impl<F> Analysis<F> {
    /// Buffers for an analysis, which must be solved before anyone sees it.
    #[inline]
    pub(super) fn empty() -> Self {
        let (facts, reading, solved) = Default::default();
        Self { facts, reading, solved }
    }

    /// The segment that holds one side of `block`. Later segments' ids name no block.
    #[inline(always)]
    pub(super) fn segment(&self, block: NodeId, side: Side) -> Option<NodeId> {
        let Reading { record, segments, .. } = &*self.reading;
        (block.index() < segments.block_bound()).then(|| match side {
            Side::Top => block,
            Side::Bottom => segments.bottom(record, block),
        })
    }

    /// The variables that are live at the bottom of a segment because a phi reads them.
    #[inline]
    pub(super) fn phi_operands(&self, segment: NodeId) -> Option<PhiOperands<'_>> {
        let (Rules::Live(live), reads) = (&self.solved.rules, self.reading.edge_reads.get(segment))
        else {
            return None;
        };
        (!reads.is_empty()).then_some(PhiOperands { reads, live })
    }

    /// Every fact of the analysis, by its id.
    pub fn facts(&self) -> &IdMap<FactId, F> {
        self.facts.values()
    }

    /// The id of `fact`, or `None` if the IR does not mention it.
    pub fn fact_id<Q: Eq + Hash + ?Sized>(&self, fact: &Q) -> Option<FactId>
    where
        F: Borrow<Q> + Eq + Hash,
    {
        self.facts.get(fact)
    }

    /// The facts before the first statement of `node`, its `in` set. `None` if it is no node of the
    /// graph or, in a forward analysis, the entry does not reach it.
    #[inline(always)]
    pub fn top(&self, node: NodeId) -> Option<Set<'_, F>> {
        self.at(node, Side::Top)
    }

    /// The facts after the last statement of `node`, its `out` set. `None` where
    /// [`top`](Self::top) is.
    #[inline]
    pub fn bottom(&self, node: NodeId) -> Option<Set<'_, F>> {
        self.at(node, Side::Bottom)
    }

    /// The [`top`](Self::top) or the [`bottom`](Self::bottom) of `node`.
    #[inline(always)]
    pub fn at(&self, node: NodeId, side: Side) -> Option<Set<'_, F>> {
        let segment = self.segment(node, side)?;
        let (set, facts) = (self.solved.solution.set(segment, side)?, &self.solved.facts_of_bits);
        let operands = if side == Side::Bottom { self.phi_operands(segment) } else { None };
        let members = Members::Solved { set, facts, operands };
        Some(Set { facts: &self.facts, members })
    }

    /// The graph that was solved in place of yours, if a statement
    /// [leaves by](super::Statement::leaves_by) an edge or [defines on](super::Statement::defines_on)
    /// one. It has a node for each part of a block between such statements, and one on each such
    /// edge. A block's first part keeps the block's id.
    pub fn cut_graph(&self) -> Option<impl NodeList + '_> {
        Some(&self.reading.segments).filter(|segments| segments.is_cut())
    }

    /// The same analysis with other names for its facts, which keep their ids. So you can analyse
    /// dense indexes, which is fastest, and still hand out sets of names.
    ///
    /// # Panics
    ///
    /// If `rename` gives two facts the same name.
    pub fn map_facts<G: Eq + Hash>(self, rename: impl FnMut(F) -> G) -> Analysis<G> {
        let (mut facts, count) = (Numbering::default(), self.facts.len());
        facts.reset(count);
        facts.reserve(count);
        self.facts.into_values().into_iter().map(rename).for_each(|fact| _ = facts.number(fact));
        assert_eq!(facts.len(), count, "two facts were given the same name");
        Analysis { facts, reading: self.reading, solved: self.solved }
    }
}
