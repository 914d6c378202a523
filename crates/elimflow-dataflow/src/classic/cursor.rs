//! The facts at single statements, by replaying a block.
//!
//! Invariant: `bits` holds the facts after `marks.len()` statements of `node`, in flow order, and
//! `flips` lists every change on the way there, so that a statement can be undone.

use alloc::vec::Vec;

use bitvec::slice::BitSlice;
use bitvec::vec::BitVec;
use elimflow_graph::{Direction, NodeId};

use super::set::Members;
use super::transfers::Step;
use super::{Analysis, Location, Set};
use crate::Side;

/// Gives the facts before and after any statement, "before" and "after" in program order.
///
/// Moving to another block copies one set. Within a block a move costs only the statements that it
/// passes, in either direction, so walking a block takes linear time whichever way you go.
#[derive(Debug)]
pub struct Cursor<'a, F> {
    analysis: &'a Analysis<F>,
    node: Option<NodeId>,
    bits: BitVec,
    flips: Vec<usize>,
    /// Where each replayed statement starts in `flips`.
    marks: Vec<usize>,
}

impl<'a, F> Cursor<'a, F> {
    pub(super) fn new(analysis: &'a Analysis<F>) -> Self {
        Self { analysis, node: None, bits: BitVec::new(), flips: Vec::new(), marks: Vec::new() }
    }

    /// The facts just before a statement. `None` if there is no such statement, or if its block has
    /// no [`top`](Analysis::top).
    pub fn before(&mut self, statement: Location) -> Option<Set<'_, F>> {
        self.seek(statement, Side::Top)
    }

    /// The facts just after a statement. `None` where [`before`](Self::before) is.
    pub fn after(&mut self, statement: Location) -> Option<Set<'_, F>> {
        self.seek(statement, Side::Bottom)
    }

    fn seek(&mut self, statement: Location, side: Side) -> Option<Set<'_, F>> {
        let (transfers, node) = (&self.analysis.transfers, statement.node());
        let count = transfers.steps().statement_count(node);
        if statement.index() >= count {
            return None;
        }
        let above = statement.index() + usize::from(side == Side::Bottom);
        let passed =
            if transfers.direction() == Direction::Forward { above } else { count - above };
        let facts = &self.analysis.facts;
        Some(Set { facts, members: Members::Replayed(self.advance(node, passed)?) })
    }

    /// The facts after `passed` statements of `node`, in flow order.
    pub(super) fn advance(&mut self, node: NodeId, passed: usize) -> Option<&BitSlice> {
        let transfers = &self.analysis.transfers;
        if self.node != Some(node) {
            self.enter(node)?;
        }
        while self.marks.len() < passed {
            self.replay(transfers.in_flow_order(node, self.marks.len()));
        }
        self.rewind(passed);
        Some(&self.bits)
    }

    fn enter(&mut self, node: NodeId) -> Option<()> {
        let input = match self.analysis.transfers.direction() {
            Direction::Forward => Side::Top,
            Direction::Backward => Side::Bottom,
        };
        self.analysis.solution.at(node, input)?.copy_into(&mut self.bits);
        for (operand, _) in self.analysis.transfers.phi_operands(node) {
            self.bits.set(operand.index(), true);
        }
        self.node = Some(node);
        self.flips.clear();
        self.marks.clear();
        Some(())
    }

    fn replay(&mut self, statement: Location) {
        let transfers = &self.analysis.transfers;
        self.marks.push(self.flips.len());
        for &step in transfers.steps().statement(statement) {
            let start = self.flips.len();
            match step {
                Step::Generate(fact) => {
                    self.flips.extend((!self.bits[fact.index()]).then_some(fact.index()));
                }
                Step::Kill(variable) => {
                    for run in transfers.dependences().runs(variable) {
                        let first = run.start;
                        self.flips.extend(self.bits[run].iter_ones().map(|at| first + at));
                    }
                }
            }
            self.flip_from(start);
        }
    }

    fn rewind(&mut self, passed: usize) {
        if let Some(&start) = self.marks.get(passed) {
            self.flip_from(start);
            self.flips.truncate(start);
            self.marks.truncate(passed);
        }
    }

    fn flip_from(&mut self, start: usize) {
        for &index in &self.flips[start..] {
            let held = self.bits[index];
            self.bits.set(index, !held);
        }
    }
}

impl<F> Clone for Cursor<'_, F> {
    fn clone(&self) -> Self {
        Self {
            bits: self.bits.clone(),
            flips: self.flips.clone(),
            marks: self.marks.clone(),
            ..*self
        }
    }
}
