//! The solvers, and the automatic choice among them.

mod eliminator;
mod round_robin;
mod sparse;
mod sweeps;
mod worklist;

use elimflow_graph::{NodeId, NodeList};

pub(super) use self::eliminator::Eliminator;
use self::round_robin::RoundRobin;
use self::sparse::Sparse;
use self::sweeps::Sweeps;
use self::worklist::{Visits, Worklist};
use super::flow::Flow;
use super::program::Program;
use super::run::Run;
use super::{Options, SolveError, Solver};

/// Eliminating a graph takes about as long as this many sweeps.
const SWEEPS_PER_ELIMINATION: usize = 24;

/// Running an elimination's program on a strip takes about as long as this many sweeps.
const SWEEPS_PER_STRIP: usize = 4;

/// The steps for each arc after which the automatic solver takes a graph to be too tangled.
const STEPS_PER_ARC: u64 = 8;

/// The buffers of every solver.
#[derive(Clone, Debug, Default)]
pub(super) struct Solvers {
    flow: Flow,
    worklist: Worklist,
    sparse: Sparse,
    eliminator: Eliminator,
    program: Program,
}

impl Solvers {
    pub(super) fn solve(
        &mut self,
        graph: &impl NodeList,
        entry: NodeId,
        options: &Options,
        run: &mut Run<'_>,
    ) -> Result<(), SolveError> {
        let direction = run.problem().direction();
        match options.solver {
            Solver::Auto => self.auto(graph, entry, run),
            Solver::RoundRobin => self.round_robin(graph, entry, run),
            Solver::Worklist => self.worklist(graph, entry, run),
            Solver::Sparse => {
                self.flow.follow_layout(graph, entry, direction);
                run.cover(self.flow.order().iter().copied());
                self.sparse.solve(graph, entry, self.flow.starts(), run)
            }
            Solver::AdtDelayed | Solver::AdtSimple | Solver::DjEager | Solver::DjDelayed => {
                self.eliminator.record(
                    graph,
                    entry,
                    direction,
                    &options.for_paths(),
                    &mut self.program,
                )?;
                evaluate(&self.program, run)
            }
        }
    }

    /// Sweeps until that has cost what elimination would have, so it loses a constant factor at
    /// worst. Where elimination is too much work or too large, the worklist always finishes.
    fn auto(
        &mut self,
        graph: &impl NodeList,
        entry: NodeId,
        run: &mut Run<'_>,
    ) -> Result<(), SolveError> {
        let direction = run.problem().direction();
        self.flow.follow_layout(graph, entry, direction);
        run.cover(self.flow.order().iter().copied());

        let (flow, arc_count) = (&self.flow, self.flow.arc_count());
        let credit = &mut arc_count.saturating_mul(SWEEPS_PER_ELIMINATION);
        let is_solved = run.solve_strips(0, |rows| {
            *credit = credit.saturating_add(arc_count * SWEEPS_PER_STRIP);
            rows.run(Sweeps { flow, credit })
        })?;
        if is_solved {
            return Ok(());
        }

        let options =
            elimflow_paths::Options::default().with_budget(STEPS_PER_ARC * arc_count as u64);
        let recorded = self.eliminator.record(graph, entry, direction, &options, &mut self.program);
        if recorded.is_ok() && run.can_spare(self.program.extra_register_count()) {
            evaluate(&self.program, run)
        } else {
            self.worklist(graph, entry, run)
        }
    }

    fn round_robin(
        &mut self,
        graph: &impl NodeList,
        entry: NodeId,
        run: &mut Run<'_>,
    ) -> Result<(), SolveError> {
        self.flow.follow_search(graph, entry, run.problem().direction());
        run.cover(self.flow.order().iter().copied());
        let mut passes = 1;
        run.solve_all_strips(0, |rows| {
            passes = passes.max(rows.run(RoundRobin { flow: &self.flow }));
        })?;
        run.record_passes(passes);
        Ok(())
    }

    fn worklist(
        &mut self,
        graph: &impl NodeList,
        entry: NodeId,
        run: &mut Run<'_>,
    ) -> Result<(), SolveError> {
        let Self { flow, worklist, .. } = self;
        flow.follow_search(graph, entry, run.problem().direction());
        run.cover(flow.order().iter().copied());
        worklist.prepare(flow);
        run.solve_all_strips(0, |rows| rows.run(Visits { worklist, flow }))
    }
}

/// Runs a recorded elimination on each strip that is not yet solved.
pub(super) fn evaluate(program: &Program, run: &mut Run<'_>) -> Result<(), SolveError> {
    run.cover(program.nodes());
    run.solve_all_strips(program.extra_register_count(), |rows| rows.run(program))
}
