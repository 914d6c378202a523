//! One run of a solver: the loop over the strips, and the memory that it may take.

use alloc::vec::Vec;

use elimflow_graph::NodeId;

use super::columns::{Columns, StripProblem};
use super::memory::{Allowance, table_bytes};
use super::rows::{AlignedWords, AnyRows, MOST_LANES};
use super::strip::{Interner, Strip};
use super::{Problem, Solution, SolveError, Solver};
use crate::Side;
use crate::words::Word;

/// A solution with more bytes than this shares its rows.
const MOST_DENSE_BYTES: usize = 32 << 20;

/// What a [`Run`] keeps for the next one.
#[derive(Clone, Debug, Default)]
pub(super) struct Buffers {
    columns: Columns,
    transfers: AlignedWords,
    /// The inputs and outputs of a strip whose rows will be shared.
    scratch: AlignedWords,
    interner: Interner,
    spare_strips: Vec<Strip>,
}

/// A problem whose first strips are solved.
pub(super) struct Run<'a> {
    problem: &'a Problem,
    buffers: &'a mut Buffers,
    solution: &'a mut Solution,
    allowance: Allowance,
    node_bound: usize,
    shares_rows: bool,
}

/// The memory in which a solver works on a strip whose rows it shares itself.
pub(super) struct Scratch<'a> {
    pub(super) transfers: &'a mut AlignedWords,
    pub(super) rows: &'a mut AlignedWords,
    pub(super) allowance: &'a mut Allowance,
}

impl<'a> Run<'a> {
    /// Cuts the problem into strips, or refuses it before anything large is allocated.
    pub(super) fn new(
        problem: &'a Problem,
        node_bound: usize,
        solver: Solver,
        mut allowance: Allowance,
        buffers: &'a mut Buffers,
        solution: &'a mut Solution,
    ) -> Result<Self, SolveError> {
        if let Some(node) = problem.node_beyond(node_bound) {
            return Err(SolveError::NoSuchNode { node, node_bound });
        }
        // Each word's column, here and in the solution, and the boundary.
        allowance.take::<(u32, u32, Word)>(problem.word_count(), 1)?;
        buffers.columns.assign(problem);

        let (slot_count, column_count) = (node_bound.saturating_mul(2), buffers.columns.len());
        let widest = buffers.columns.widest();
        allowance.take::<Word>(slot_count, widest)?;
        let dense_bytes = table_bytes::<Word>(slot_count, column_count);
        let shares_rows = solver == Solver::Sparse
            || column_count > 2 * MOST_LANES
                && dense_bytes > MOST_DENSE_BYTES.min(allowance.remaining());
        if shares_rows {
            allowance.take::<Word>(slot_count, widest)?;
            allowance.take::<u32>(slot_count, buffers.columns.strips().len())?;
        } else {
            allowance.take::<Word>(slot_count, column_count)?;
        }

        buffers.spare_strips.extend(solution.strips.drain(..).rev());
        solution.fact_count = problem.fact_count();
        solution.inflow = Side::inflow(problem.direction());
        solution.meet = problem.meet();
        solution.column_of_word.clear();
        solution.column_of_word.extend(buffers.columns.of_word());
        solution.passes = None;
        Ok(Self { problem, buffers, solution, allowance, node_bound, shares_rows })
    }

    pub(super) fn problem(&self) -> &'a Problem {
        self.problem
    }

    /// Records which nodes get sets.
    pub(super) fn cover(&mut self, nodes: impl Iterator<Item = NodeId>) {
        self.solution.covered.refill(self.node_bound, false);
        nodes.for_each(|node| self.solution.covered[node] = true);
    }

    /// Whether `extra_transfers` would leave at least half of the remaining memory.
    pub(super) fn can_spare(&self, extra_transfers: usize) -> bool {
        table_bytes::<Word>(2 * extra_transfers, self.buffers.columns.widest())
            <= self.allowance.remaining() / 2
    }

    pub(super) fn record_passes(&mut self, passes: usize) {
        self.solution.passes = Some(passes);
    }

    /// Gives `solve` each unsolved strip until it gives up on one, and tells whether all are solved.
    /// The table of transfers has room for `extra_transfers` after the nodes' own.
    pub(super) fn solve_strips(
        &mut self,
        extra_transfers: usize,
        mut solve: impl FnMut(AnyRows<'_>) -> bool,
    ) -> Result<bool, SolveError> {
        let Buffers { columns, transfers, scratch, interner, spare_strips } = &mut *self.buffers;
        self.allowance.take::<Word>(2 * extra_transfers, columns.widest())?;
        for part in columns.strips().skip(self.solution.strips.len()) {
            let (lanes, slot_count) = (part.lanes(), 2 * self.node_bound);
            let transfers = transfers.reuse((slot_count + 2 * extra_transfers) * lanes);
            part.load(self.problem, &mut transfers[..slot_count * lanes], |node| node.index());

            let mut strip = spare_strips.pop().unwrap_or_default();
            let words = if self.shares_rows {
                // Nodes without sets must not add rows to share.
                let words = scratch.reuse(slot_count * lanes);
                words.fill(0);
                words
            } else {
                strip.dense(slot_count, lanes)
            };
            if !solve(AnyRows::new(transfers, words, part.boundary)) {
                spare_strips.push(strip);
                return Ok(false);
            }
            if self.shares_rows {
                let (rows, row_of_slot) = interner.intern(scratch.reuse(slot_count * lanes), lanes);
                strip.share(rows, lanes, row_of_slot.iter().copied(), &mut self.allowance)?;
            }
            self.solution.strips.push(strip);
        }
        Ok(true)
    }

    /// As [`solve_strips`](Self::solve_strips), for a solver that never gives up.
    pub(super) fn solve_all_strips(
        &mut self,
        extra_transfers: usize,
        mut solve: impl FnMut(AnyRows<'_>),
    ) -> Result<(), SolveError> {
        self.solve_strips(extra_transfers, |rows| {
            solve(rows);
            true
        })
        .map(drop)
    }

    /// Has `build` make each strip, with shared rows.
    pub(super) fn build_strips(
        &mut self,
        mut build: impl FnMut(StripProblem<'_>, Scratch<'_>, &mut Strip) -> Result<(), SolveError>,
    ) -> Result<(), SolveError> {
        let Buffers { columns, transfers, scratch: rows, spare_strips, .. } = &mut *self.buffers;
        for part in columns.strips() {
            let mut strip = spare_strips.pop().unwrap_or_default();
            build(part, Scratch { transfers, rows, allowance: &mut self.allowance }, &mut strip)?;
            self.solution.strips.push(strip);
        }
        Ok(())
    }
}
