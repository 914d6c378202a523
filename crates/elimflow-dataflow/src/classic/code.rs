//! An IR's statements as steps that generate a fact or kill a variable's facts.
//!
//! The steps are the only copy of the statements. They serve first to summarise each block, and
//! later for cursors and explanations. For liveness, `t = a + b; a = t` is kept as:
//!
//! | time | | generates | kills |
//! | --- | --- | --- | --- |
//! | 0 | statement 0 reads | `a`, `b` | |
//! | 1 | statement 0 writes | | `t` |
//! | 2 | statement 1 reads | `t` | |
//! | 3 | statement 1 writes | | `a` |

use alloc::vec::Vec;
use core::ops::Range;

use elimflow_graph::{Direction, Meet, NodeId, NodeMap};

use super::Location;
use crate::genkill::FactId;

/// A variable's number. In liveness the variables are the facts, so they share a type.
pub(super) type VariableId = FactId;

/// What the statements are read for.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(super) enum Purpose {
    #[default]
    Live,
    Reaching,
    Available,
    Busy,
    /// SSA form. Each use is in `generates`, and each write in `kills`: early if it may not happen.
    Ssa,
}

impl Purpose {
    pub(super) fn direction(self) -> Direction {
        match self {
            Self::Live | Self::Busy => Direction::Backward,
            _ => Direction::Forward,
        }
    }

    pub(super) fn meet(self) -> Meet {
        match self {
            Self::Available | Self::Busy => Meet::Intersection,
            _ => Meet::Union,
        }
    }

    /// Whether a statement's kills undo what it generates, as `x = x + 1` leaves `x + 1` unavailable.
    pub(super) fn kills_win(self) -> bool {
        self == Self::Available
    }

    /// A number above 0 that grows as facts flow through a segment.
    #[inline]
    pub(super) fn rank(self, step: &Step, is_kill: bool) -> u32 {
        let reversal = if self.direction() == Direction::Backward { !1 } else { 0 };
        ((step.time + 1) << 1 ^ reversal) | u32::from(is_kill == self.kills_win())
    }
}

/// One change to the set of facts.
#[derive(Clone, Copy, Debug)]
pub(super) struct Step {
    pub(super) segment: NodeId,
    /// Twice the statement's place in its block, and one more if the step is *late*: if it does not
    /// happen when the statement leaves by an edge.
    pub(super) time: u32,
    /// The fact that is generated, or the variable whose facts are killed.
    pub(super) id: FactId,
}

impl Step {
    pub(super) fn statement(&self) -> usize {
        self.time as usize / 2
    }

    pub(super) fn is_late(&self) -> bool {
        self.time % 2 == 1
    }
}

/// Code that control enters only at its top and leaves only at its bottom. That is a whole block,
/// under the block's own id, unless the block had to be [cut](super::cuts).
#[derive(Clone, Debug, Default)]
pub(super) struct Segment {
    /// The segment's part of [`Code::generates`], ascending by statement.
    pub(super) generates: Range<u32>,
    /// Its part of [`Code::kills`], likewise.
    pub(super) kills: Range<u32>,
    /// The statements in the whole block. `None` for a hole in the ids, and for a later segment.
    pub(super) statement_count: Option<u32>,
}

/// An operand of a phi.
#[derive(Clone, Copy, Debug)]
pub(super) struct PhiUse {
    /// The segment at whose bottom it is read.
    pub(super) source: NodeId,
    pub(super) variable: VariableId,
    pub(super) block: NodeId,
    pub(super) statement: u32,
}

impl PhiUse {
    /// The fields in order, as one integer, which compares much faster than four.
    #[inline]
    pub(super) fn sort_key(&self) -> u128 {
        let fields = [
            self.source.index(),
            self.variable.index(),
            self.block.index(),
            self.statement as usize,
        ];
        fields.iter().fold(0, |key, &field| key << 32 | field as u128)
    }

    pub(super) fn phi(&self) -> Location {
        Location::new(self.block, self.statement as usize)
    }
}

/// What a statement says of one of its block's edges: that it leaves by it, or defines a variable on
/// it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct EdgeMention {
    pub(super) block: NodeId,
    /// The statement from which the edge leaves, or [`Self::BOTTOM`].
    pub(super) leaves_at: u32,
    pub(super) slot: usize,
    pub(super) statement: u32,
    pub(super) defined: Option<VariableId>,
}

impl EdgeMention {
    pub(super) const BOTTOM: u32 = u32::MAX;

    /// Whether both speak of the same way out of the same block.
    pub(super) fn is_same_exit(&self, other: &Self) -> bool {
        (self.block, self.leaves_at, self.slot) == (other.block, other.leaves_at, other.slot)
    }
}

/// All that an analysis knows of the statements.
#[derive(Clone, Debug, Default)]
pub(super) struct Code {
    pub(super) purpose: Purpose,
    pub(super) segments: NodeMap<Segment>,
    /// For reaching definitions, these name the variable until the definitions are numbered.
    pub(super) generates: Vec<Step>,
    pub(super) kills: Vec<Step>,
    /// Ascending by source, then by variable, once the code is checked.
    pub(super) phi_uses: Vec<PhiUse>,
    /// Ascending, once the code is checked.
    pub(super) edge_mentions: Vec<EdgeMention>,
}

impl Code {
    pub(super) fn reset(&mut self, purpose: Purpose, node_bound: usize) {
        self.purpose = purpose;
        self.segments.refill(node_bound, Segment::default());
        self.generates.clear();
        self.kills.clear();
        self.phi_uses.clear();
        self.edge_mentions.clear();
    }

    pub(super) fn size(&self) -> usize {
        let steps = self.generates.len() + self.kills.len();
        self.segments.len() + steps + self.phi_uses.len() + self.edge_mentions.len()
    }

    /// Records that a statement overwrites a variable.
    #[inline(always)]
    pub(super) fn define(&mut self, step: Step) {
        self.kills.push(step);
        if self.purpose == Purpose::Reaching {
            self.generates.push(step);
        }
    }

    /// Where the next steps of each kind will go.
    #[inline]
    pub(super) fn ends(&self) -> [u32; 2] {
        [&self.generates, &self.kills]
            .map(|steps| u32::try_from(steps.len()).expect("a function has under 2^32 operands"))
    }

    /// The steps of a segment: those that generate, and those that kill.
    #[inline]
    pub(super) fn steps(&self, segment: NodeId) -> (&[Step], &[Step]) {
        let Segment { generates, kills, .. } = &self.segments[segment];
        (&self.generates[widen(generates)], &self.kills[widen(kills)])
    }

    /// The phi operands that are read at the bottom of a segment.
    #[inline]
    pub(super) fn phi_uses_at(&self, segment: NodeId) -> &[PhiUse] {
        let from = &self.phi_uses[self.phi_uses.partition_point(|used| used.source < segment)..];
        &from[..from.partition_point(|used| used.source == segment)]
    }
}

#[inline]
pub(super) fn widen(range: &Range<u32>) -> Range<usize> {
    range.start as usize..range.end as usize
}
