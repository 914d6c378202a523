//! The solvers, and the automatic choice among them.

mod eliminator;
mod round_robin;
mod sparse;
mod sweeps;
mod worklist;

use alloc::boxed::Box;

use elimflow_graph::{NodeId, NodeList};

pub(super) use self::eliminator::Eliminator;
use self::round_robin::RoundRobin;
use self::sparse::Sparse;
use self::sweeps::Sweeps;
use self::worklist::Visits;
use super::flow::Flow;
use super::program::Program;
use super::run::Run;
use super::schedule::Schedule;
use super::{Options, SolveError, Solver};

/// Eliminating a graph takes about as long as this many sweeps.
const SWEEPS_PER_ELIMINATION: usize = 24;

/// Running an elimination's program on a strip takes about as long as this many sweeps.
const SWEEPS_PER_STRIP: usize = 4;

/// The steps for each arc after which the automatic solver takes a graph to be too tangled.
const STEPS_PER_ARC: u64 = 8;

/// The buffers of every solver. Most runs need only `flow`, and for a small function, setting up
/// and dropping the others would take as long as solving it. So they are made on demand.
#[derive(Clone, Debug, Default)]
pub(super) struct Solvers {
    flow: Flow,
    schedule: Option<Box<Schedule>>,
    sparse: Option<Box<Sparse>>,
    elimination: Option<Box<(Eliminator, Program)>>,
}

impl Solvers {
    pub(super) fn solve(
        &mut self,
        graph: &impl NodeList,
        entry: NodeId,
        options: &Options,
        run: &mut Run<'_>,
    ) -> Result<(), SolveError> {
        let direction = run.sets().direction;
        match options.solver {
            Solver::Auto if self.sweep(graph, entry, run)? => Ok(()),
            Solver::Auto => self.eliminate_or_iterate(graph, entry, run),
            Solver::RoundRobin => self.round_robin(graph, entry, run),
            Solver::Worklist => self.worklist(graph, entry, run),
            Solver::Sparse => {
                self.flow.follow_layout(graph, entry, direction);
                run.cover_as(self.flow.covered());
                self.sparse.get_or_insert_default().solve(graph, entry, self.flow.starts(), run)
            }
            Solver::AdtDelayed | Solver::AdtSimple | Solver::DjEager | Solver::DjDelayed => {
                let (eliminator, program) = &mut **self.elimination.get_or_insert_default();
                eliminator.record(graph, entry, direction, &options.for_paths(), program)?;
                evaluate(program, run)
            }
        }
    }

    #[inline]
    pub(super) fn name_graph(&mut self, name: u64) {
        self.flow.name_graph(name);
    }

    pub(super) fn swept_arc_count(&self) -> Option<usize> {
        let Self { flow, schedule: None, sparse: None, elimination: None } = self else {
            return None;
        };
        Some(flow.arc_count())
    }

    /// The automatic solver without elimination.
    pub(super) fn iterate(
        &mut self,
        graph: &impl NodeList,
        entry: NodeId,
        run: &mut Run<'_>,
    ) -> Result<(), SolveError> {
        if self.sweep(graph, entry, run)? { Ok(()) } else { self.worklist(graph, entry, run) }
    }

    /// The first stage of the automatic solver. It explores the strips whose facts hold in few
    /// places, and sweeps over the others. Once the sweeps have cost what elimination would have, it
    /// stops and gives `false`, so it loses a constant factor at worst.
    fn sweep(
        &mut self,
        graph: &impl NodeList,
        entry: NodeId,
        run: &mut Run<'_>,
    ) -> Result<bool, SolveError> {
        let direction = run.sets().direction;
        self.flow.follow_layout(graph, entry, direction);
        run.cover_as(self.flow.covered());
        run.explore_first(graph, entry);

        let (flow, arc_count) = (&self.flow, self.flow.arc_count());
        let credit = &mut arc_count.saturating_mul(SWEEPS_PER_ELIMINATION);
        run.solve_strips(0, &mut |rows| {
            *credit = credit.saturating_add(arc_count * SWEEPS_PER_STRIP);
            rows.run(Sweeps { flow, credit })
        })
    }

    /// The second stage, for the remaining strips. Where elimination is too much work or too large,
    /// the worklist always finishes.
    fn eliminate_or_iterate(
        &mut self,
        graph: &impl NodeList,
        entry: NodeId,
        run: &mut Run<'_>,
    ) -> Result<(), SolveError> {
        let (direction, arc_count) = (run.sets().direction, self.flow.arc_count());
        let options =
            elimflow_paths::Options::default().with_budget(STEPS_PER_ARC * arc_count as u64);
        let (eliminator, program) = &mut **self.elimination.get_or_insert_default();
        let recorded = eliminator.record(graph, entry, direction, &options, program);
        if recorded.is_ok() && run.can_spare(program.extra_register_count()) {
            evaluate(program, run)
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
        self.flow.follow_search(graph, entry, run.sets().direction);
        run.cover_as(self.flow.covered());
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
        let (flow, schedule) = (&mut self.flow, self.schedule.get_or_insert_default());
        flow.follow_search(graph, entry, run.sets().direction);
        run.cover_as(flow.covered());
        schedule.prepare(flow);
        run.solve_all_strips(0, |rows| rows.run(Visits { schedule, flow }))
    }
}

/// Runs a recorded elimination on each strip that is not yet solved.
pub(super) fn evaluate(program: &Program, run: &mut Run<'_>) -> Result<(), SolveError> {
    run.cover(program.nodes());
    run.solve_all_strips(program.extra_register_count(), |rows| rows.run(program))
}

#[cfg(test)]
mod tests {
    use elimflow_graph::{Direction, Meet, NodeId, NodeList};
    use elimflow_testkit::shapes;

    use super::Solvers;
    use crate::genkill::run::{Buffers, Run};
    use crate::genkill::{self, FactId, Options, Problem, Solution, Solver};

    #[test]
    fn auto_hands_over_in_the_middle_of_a_problem() {
        // Each node kills the first strip's facts, so those settle in one sweep. The second strip has
        // a fact for each node, which climbs out of the nest by one loop a sweep.
        let graph = shapes::nested_while(150);
        let mut problem = Problem::new(Direction::Forward, Meet::Union, 512 + graph.node_count());
        for node in graph.nodes() {
            let own = [node.index() % 8 * 64, 512 + node.index()].map(FactId::new);
            problem.set_transfer(node, own, (0..512).map(FactId::new));
        }
        let (sets, options) = (problem.local_sets(), Options::default());
        let (mut buffers, mut solution) = (Buffers::default(), Solution::empty());
        let (bound, allowance) = (graph.node_count(), options.allowance());
        let run = Run::new(&sets, bound, Solver::Auto, allowance, &mut buffers, &mut solution);
        let (mut run, mut solvers) = (run.unwrap(), Solvers::default());

        assert!(!solvers.sweep(&graph, NodeId::new(0), &mut run).unwrap());
        assert_eq!(run.solved_strip_count(), 1);
        solvers.eliminate_or_iterate(&graph, NodeId::new(0), &mut run).unwrap();
        assert!(solvers.elimination.is_some() && solvers.schedule.is_none());

        let options = options.with_solver(Solver::RoundRobin);
        let expected = genkill::solve(&graph, NodeId::new(0), &problem, &options).unwrap();
        assert!(graph.nodes().all(|node| solution.top(node) == expected.top(node)));
    }
}
