//! The solvers, and the automatic choice among them.

mod round_robin;
mod sparse;
mod sweeps;
mod worklist;

use elimflow_graph::{NodeId, NodeList};

use self::round_robin::RoundRobin;
use self::sparse::Sparse;
use self::sweeps::Sweeps;
use self::worklist::{Visits, Worklist};
use super::flow::Flow;
use super::run::Run;
use super::{Options, SolveError, Solver};

/// How often the automatic solver lets a stage go over each arc before it calls that crawling.
const PATIENCE: usize = 24;

/// The buffers of every solver.
#[derive(Clone, Debug, Default)]
pub(super) struct Solvers {
    flow: Flow,
    worklist: Worklist,
    sparse: Sparse,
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
        if matches!(options.solver, Solver::RoundRobin | Solver::Worklist) {
            self.flow.follow_search(graph, entry, direction);
        } else {
            self.flow.follow_layout(graph, entry, direction);
        }
        run.cover(self.flow.covered());
        match options.solver {
            Solver::RoundRobin => self.round_robin(run),
            Solver::Worklist => self.worklist(usize::MAX, run).map(drop),
            Solver::Sparse => self.sparse.solve(graph, entry, self.flow.starts(), run),
            _ => self.auto(graph, entry, run),
        }
    }

    fn auto(
        &mut self,
        graph: &impl NodeList,
        entry: NodeId,
        run: &mut Run<'_>,
    ) -> Result<(), SolveError> {
        let (flow, direction) = (&self.flow, run.problem().direction());
        let budget = PATIENCE * (flow.advancing().len() + flow.retreating().len());
        if run.solve_strips(0, |rows| rows.run(Sweeps { flow, budget }))? {
            return Ok(());
        }
        self.flow.follow_search(graph, entry, direction);
        self.worklist(usize::MAX, run).map(drop)
    }

    fn round_robin(&self, run: &mut Run<'_>) -> Result<(), SolveError> {
        let mut passes = 1;
        run.solve_strips(0, |rows| {
            passes = passes.max(rows.run(RoundRobin { flow: &self.flow }));
            true
        })?;
        run.record_passes(passes);
        Ok(())
    }

    fn worklist(&mut self, budget: usize, run: &mut Run<'_>) -> Result<bool, SolveError> {
        let Self { flow, worklist, .. } = self;
        worklist.prepare(flow);
        run.solve_strips(0, |rows| rows.run(Visits { worklist, flow, budget }))
    }
}
