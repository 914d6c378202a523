//! One run of a solver: the loop over the strips, and the memory that it may take.

use alloc::boxed::Box;

use elimflow_graph::internal::{clear_for, values_of_mut};
use elimflow_graph::{NodeId, NodeList, NodeMap};

use super::columns::{Columns, StripProblem};
use super::explorer::Explorer;
use super::local::LocalSets;
use super::memory::{Allowance, table_bytes};
use super::rows::{AlignedWords, AnyRows, MOST_LANES};
use super::store::Store;
use super::strip::{Interner, Strip};
use super::{Solution, SolveError, Solver};
use crate::Side;
use crate::words::Word;

/// A problem with more columns than this is *wide*: its strips may be thin or shared.
const MOST_NARROW_COLUMNS: usize = 2 * MOST_LANES;

/// A wide solution with more bytes than this shares its rows.
const MOST_DENSE_BYTES: usize = 32 << 20;

/// Preparing the [`Explorer`] takes about as long as solving this many strips on the whole graph.
const STRIPS_PER_EXPLORER: usize = 8;

/// What a [`Run`] keeps for the next one.
#[derive(Clone, Debug, Default)]
pub(super) struct Buffers {
    columns: Columns,
    transfers: AlignedWords,
    /// The inputs and outputs of a strip of a wide problem, until it is stored.
    rows: AlignedWords,
    interner: Interner,
    explorer: Option<Box<Explorer>>,
}

/// A problem whose first strips are solved.
pub(super) struct Run<'a> {
    sets: &'a LocalSets<'a>,
    buffers: &'a mut Buffers,
    solution: &'a mut Solution,
    allowance: Allowance,
    node_bound: usize,
    is_wide: bool,
    may_be_dense: bool,
    explores: bool,
}

/// The memory in which a solver works on a strip whose rows it shares itself.
pub(super) struct Scratch<'a> {
    pub(super) transfers: &'a mut AlignedWords,
    pub(super) rows: &'a mut AlignedWords,
}

impl<'a> Run<'a> {
    /// Cuts the problem into strips, or refuses it before anything large is allocated.
    pub(super) fn new(
        sets: &'a LocalSets<'a>,
        node_bound: usize,
        solver: Solver,
        mut allowance: Allowance,
        buffers: &'a mut Buffers,
        solution: &'a mut Solution,
    ) -> Result<Self, SolveError> {
        // The placement's two tables, and the boundary.
        allowance.take::<(u32, u32, Word)>(sets.word_count(), 1)?;
        solution.clear();
        (solution.fact_count, solution.inflow) = (sets.fact_count, Side::inflow(sets.direction));
        let columns = &mut buffers.columns;
        columns.assign(sets, &mut solution.placement);

        let (slot_count, strip_count) = (node_bound.saturating_mul(2), columns.strip_count());
        let is_wide = columns.len() > MOST_NARROW_COLUMNS;
        let dense_bytes = table_bytes::<Word>(slot_count, columns.len());
        // The transfer functions, then the rows on which the solver works.
        allowance.take::<Word>(slot_count, columns.widest())?;
        if is_wide || solver == Solver::Sparse {
            allowance.take::<Word>(slot_count, columns.widest())?;
            allowance.take::<(Strip, [Word; MOST_LANES])>(strip_count, 1)?;
        } else {
            allowance.take::<u8>(dense_bytes, 1)?;
        }
        if is_wide && solver != Solver::Auto {
            // The other solvers visit every slot of every strip. Refusing a problem whose shared
            // strips would not fit also bounds their time.
            allowance.clone().take::<u32>(slot_count, strip_count)?;
        }
        let may_be_dense = dense_bytes <= MOST_DENSE_BYTES.min(allowance.remaining());

        if solution.strips.len() < strip_count {
            solution.strips.reserve_exact(strip_count - solution.strips.len());
            solution.strips.resize_with(strip_count, Strip::default);
        }
        let explores = false;
        Ok(Self { sets, buffers, solution, allowance, node_bound, is_wide, may_be_dense, explores })
    }

    pub(super) fn sets(&self) -> &'a LocalSets<'a> {
        self.sets
    }

    #[cfg(test)]
    pub(super) fn solved_strip_count(&self) -> usize {
        self.solution.strip_count
    }

    /// Records which nodes get sets.
    pub(super) fn cover(&mut self, nodes: impl Iterator<Item = NodeId>) {
        self.solution.covered.refill(self.node_bound, false);
        nodes.for_each(|node| self.solution.covered[node] = true);
    }

    /// As [`cover`](Self::cover), from a table.
    pub(super) fn cover_as(&mut self, covered: &NodeMap<bool>) {
        let own = values_of_mut(&mut self.solution.covered);
        clear_for(own, covered.len());
        own.extend_from_slice(covered.as_slice());
    }

    /// Lets the [`Explorer`] try each strip before the solver does, if there are enough of them.
    pub(super) fn explore_first(&mut self, graph: &impl NodeList, entry: NodeId) {
        self.explores = self.buffers.columns.strip_count() >= STRIPS_PER_EXPLORER
            && self.allowance.take::<u8>(self.node_bound, Explorer::BYTES_PER_NODE).is_ok();
        if self.explores {
            let explorer = self.buffers.explorer.get_or_insert_default();
            explorer.prepare(graph, entry, self.sets.direction);
        }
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
        solve: &mut dyn FnMut(AnyRows<'_>) -> bool,
    ) -> Result<bool, SolveError> {
        self.allowance.take::<Word>(2 * extra_transfers, self.buffers.columns.widest())?;
        let Buffers { columns, transfers, rows, interner, explorer } = &mut *self.buffers;
        let Solution { covered, placement, strips, strip_count, .. } = &mut *self.solution;
        let (slot_count, may_be_dense) = (2 * self.node_bound, self.may_be_dense);
        for index in *strip_count..columns.strip_count() {
            let part = columns.strip(index, self.sets, placement);
            // Neighbouring facts tend to be alike, so after a full strip the explorer would most
            // likely give up. If it would not, the full strip's size pays for the time lost.
            let explores = self.explores && (index == 0 || strips[index - 1].is_thin());
            let (strip, lanes, allowance) = (&mut strips[index], part.lanes(), &mut self.allowance);
            let store = Store { strip, lanes, covered, may_be_dense, may_be_thin: true, allowance };

            let explorer = explorer.as_mut().filter(|_| explores);
            if let Some(listed) = explorer.and_then(|explorer| explorer.solve(part)) {
                store.listed_rows(listed, interner)?;
            } else {
                let transfers = transfers.reuse((slot_count + 2 * extra_transfers) * lanes);
                part.load(&mut transfers[..slot_count * lanes], |node| node.index());
                let words = match self.is_wide {
                    true => rows.reuse(slot_count * lanes),
                    false => store.strip.make_dense(slot_count, lanes),
                };
                if !solve(AnyRows::new(transfers, words, part.boundary)) {
                    return Ok(false);
                }
                part.undo_complement(words);
                if self.is_wide {
                    store.all_rows(rows.reuse(slot_count * lanes), interner)?;
                }
            }
            *strip_count += 1;
        }
        self.solution.index_strips();
        Ok(true)
    }

    /// As [`solve_strips`](Self::solve_strips), for a solver that never gives up.
    pub(super) fn solve_all_strips(
        &mut self,
        extra_transfers: usize,
        mut solve: impl FnMut(AnyRows<'_>),
    ) -> Result<(), SolveError> {
        self.solve_strips(extra_transfers, &mut |rows| {
            solve(rows);
            true
        })
        .map(drop)
    }

    /// Has `build` solve and store each strip.
    pub(super) fn build_strips(
        &mut self,
        mut build: impl FnMut(StripProblem<'_>, Scratch<'_>, Store<'_>) -> Result<(), SolveError>,
    ) -> Result<(), SolveError> {
        let Buffers { columns, transfers, rows, .. } = &mut *self.buffers;
        let Solution { covered, placement, strips, strip_count, .. } = &mut *self.solution;
        *strip_count = columns.strip_count();
        for (index, strip) in strips[..*strip_count].iter_mut().enumerate() {
            let part = columns.strip(index, self.sets, placement);
            let (lanes, may_be_thin, allowance) = (part.lanes(), self.is_wide, &mut self.allowance);
            let store =
                Store { strip, lanes, covered, may_be_dense: false, may_be_thin, allowance };
            build(part, Scratch { transfers, rows }, store)?;
        }
        self.solution.index_strips();
        Ok(())
    }
}
