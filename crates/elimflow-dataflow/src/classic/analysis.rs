//! The result that the four analyses share.

use alloc::vec::Vec;
use core::borrow::Borrow;
use core::hash::Hash;

use elimflow_graph::{IdMap, NodeId, NodeList};

use super::Set;
use super::code::{Code, PhiUse, Purpose};
use super::cuts::Cuts;
use super::dependences::Dependences;
use super::members::Members;
use super::numbering::Numbering;
use super::recycled::{Recyclable, Recycled, define_swap_spare};
use super::summary::Summary;
use crate::Side;
use crate::genkill::{FactId, Problem, Solution};

/// A solved analysis whose facts are of type `F`. It owns its data, and takes space linear in the
/// IR beside the gen/kill [`Solution`]. [`live_variables`](super::live_variables) has an example.
#[derive(Clone, Debug)]
pub struct Analysis<F> {
    pub(super) facts: Numbering<F>,
    pub(super) solved: Recycled<Solved>,
}

/// The part of an [`Analysis`] that knows facts only by their numbers.
#[derive(Clone, Debug)]
pub(super) struct Solved {
    pub(super) entry: NodeId,
    pub(super) code: Code,
    pub(super) cuts: Cuts,
    pub(super) dependences: Dependences,
    /// The fact for which each of the solver's bits stands, ascending.
    pub(super) facts_of_bits: Vec<FactId>,
    /// Over the segments and the bits.
    pub(super) solution: Solution,
    /// Whether the buffers have ever served a large function.
    pub(super) has_grown: bool,
}

impl Default for Solved {
    fn default() -> Self {
        Self {
            entry: NodeId::new(0),
            code: Code::default(),
            cuts: Cuts::default(),
            dependences: Dependences::default(),
            facts_of_bits: Vec::new(),
            solution: Solution::empty(),
            has_grown: false,
        }
    }
}

impl Recyclable for Solved {
    fn is_small(&self) -> bool {
        !self.has_grown
    }

    define_swap_spare!(Solved);
}

impl Solved {
    /// The segment that holds one side of `block`. Later segments' ids name no block.
    #[inline(always)]
    pub(super) fn segment(&self, block: NodeId, side: Side) -> Option<NodeId> {
        self.cuts.is_block(block).then(|| match side {
            Side::Top => block,
            Side::Bottom => self.cuts.segment_at(block, u32::MAX),
        })
    }

    /// The variables that are live at the bottom of a segment because a phi reads them, ascending.
    #[inline]
    pub(super) fn phi_uses(&self, segment: NodeId) -> &[PhiUse] {
        if self.code.purpose == Purpose::Live { self.code.phi_uses_at(segment) } else { &[] }
    }

    #[inline(always)]
    pub(super) fn members(&self, segment: NodeId, side: Side) -> Option<Members<'_>> {
        let phi_uses = if side == Side::Bottom { self.phi_uses(segment) } else { &[] };
        let (set, facts) = (self.solution.set(segment, side)?, self.facts_of_bits.as_slice());
        Some(match set.only_row() {
            Some(row) if phi_uses.is_empty() => Members::Row { row, facts },
            _ => Members::Solved { set, facts, phi_uses },
        })
    }
}

impl<F> Analysis<F> {
    /// Buffers for an analysis, which must be solved before anyone sees it.
    #[inline]
    pub(super) fn empty() -> Self {
        Self { facts: Numbering::default(), solved: Recycled::take() }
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
        let members = self.solved.members(self.solved.segment(node, side)?, side)?;
        Some(Set { facts: &self.facts, members })
    }

    /// Each block's gen and kill sets, for example to [follow edits](crate::incremental). It takes
    /// time linear in those sets. A phi's operand counts as a use at the end of the predecessor, so
    /// the problem's solution has the same tops, and bottoms without such operands.
    ///
    /// If there is a [`cut_graph`](Self::cut_graph), the problem is over that graph.
    pub fn problem(&self) -> Problem {
        Summary::problem(&self.solved.code, &self.solved.dependences, self.facts.len())
    }

    /// The graph that was solved in place of yours, if a statement
    /// [leaves by](super::Statement::leaves_by) an edge or [defines on](super::Statement::defines_on)
    /// one. It has a node for each part of a block between such statements, and for each such
    /// definition. A block's first part keeps the block's id.
    pub fn cut_graph(&self) -> Option<impl NodeList + '_> {
        Some(&self.solved.cuts).filter(|cuts| !cuts.is_empty())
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
        Analysis { facts, solved: self.solved }
    }
}
