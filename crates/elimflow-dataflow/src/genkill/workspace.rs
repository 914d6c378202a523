//! Solving a problem, with fresh buffers or with kept ones.

use elimflow_dominance::Cfg;
use elimflow_graph::{Graph, NodeId, NodeList};

use super::error::check_entry;
use super::local::LocalSets;
use super::run::{Buffers, Run};
use super::solvers::{Solvers, evaluate};
use super::{Elimination, Options, Problem, Solution, SolveError, Solver};

/// Solves `problem` on `graph`. On real code, the default solver takes time in step with the graph,
/// the local sets and the answer, and at most O(n + m) for each 512 facts. [`Solver`] gives each
/// one's cost.
///
/// Forwards, the boundary flows into `entry`, and nodes that `entry` does not reach get no sets and
/// affect nothing. Backwards, `entry` only guides the order of work: the boundary flows into each node without
/// successors, and every node gets its sets. Facts flow round a loop that never exits, but the
/// boundary does not enter it.
///
/// ```
/// use elimflow_dataflow::genkill::{self, FactId, Meet, Options, Problem};
/// use elimflow_graph::{Direction, Flowgraph, NodeId};
///
/// let graph = Flowgraph::from_edges(3, [(0, 1), (1, 1), (1, 2)])?;
/// let [first, second] = [0, 1].map(FactId::new);
/// let mut reaching = Problem::new(Direction::Forward, Meet::Union, 2);
/// reaching.set_transfer(NodeId::new(0), [first], [second]);
/// reaching.set_transfer(NodeId::new(1), [second], [first]);
///
/// let solution = genkill::solve(&graph, graph.entry(), &reaching, &Options::default())?;
/// assert!(solution.top(NodeId::new(1)).unwrap().iter().eq([first, second]));
/// assert!(!solution.top(NodeId::new(2)).unwrap().contains(first));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
///
/// # Errors
///
/// If the problem names a node beyond the graph, or passes a limit of `options`.
pub fn solve(
    graph: &impl NodeList,
    entry: NodeId,
    problem: &Problem,
    options: &Options,
) -> Result<Solution, SolveError> {
    let mut workspace = SolutionWorkspace::new();
    workspace.solve(graph, entry, problem, options)?;
    Ok(workspace.solution)
}

/// The buffers of [`solve`] and [`Elimination::solve`], kept so that a run allocates nothing once
/// they are warm.
///
/// ```
/// use elimflow_dataflow::genkill::{FactId, Meet, Options, Problem, SolutionWorkspace};
/// use elimflow_graph::{Direction, Flowgraph, NodeId};
///
/// let mut problem = Problem::new(Direction::Backward, Meet::Union, 1);
/// problem.set_boundary([FactId::new(0)]);
/// let mut workspace = SolutionWorkspace::new();
/// for size in 1..10 {
///     let chain = Flowgraph::from_edges(size, (1..size).map(|node| (node - 1, node)))?;
///     let solution = workspace.solve(&chain, chain.entry(), &problem, &Options::default())?;
///     assert_eq!(solution.top(NodeId::new(0)).unwrap().len(), 1);
/// }
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug)]
pub struct SolutionWorkspace {
    solution: Solution,
    engine: Engine,
}

impl SolutionWorkspace {
    /// Empty buffers.
    pub fn new() -> Self {
        Self { solution: Solution::empty(), engine: Engine::default() }
    }

    /// As [`solve`].
    ///
    /// # Errors
    ///
    /// As [`solve`].
    pub fn solve(
        &mut self,
        graph: &impl NodeList,
        entry: NodeId,
        problem: &Problem,
        options: &Options,
    ) -> Result<&Solution, SolveError> {
        check_entry(graph, entry)?;
        problem.check_nodes(graph.node_bound())?;
        self.engine.solve(graph, entry, &problem.local_sets(), options, &mut self.solution)?;
        Ok(&self.solution)
    }

    /// As [`Elimination::solve`].
    ///
    /// # Errors
    ///
    /// As [`Elimination::solve`].
    pub fn solve_prepared(
        &mut self,
        elimination: &Elimination,
        problem: &Problem,
        options: &Options,
    ) -> Result<&Solution, SolveError> {
        if problem.direction() != elimination.direction() {
            return Err(SolveError::WrongDirection { prepared: elimination.direction() });
        }
        let (program, sets) = (&elimination.program, problem.local_sets());
        problem.check_nodes(program.node_bound())?;
        let mut run = Run::new(
            &sets,
            program.node_bound(),
            Solver::AdtDelayed,
            options.allowance(),
            &mut self.engine.buffers,
            &mut self.solution,
        )?;
        evaluate(program, &mut run)?;
        Ok(&self.solution)
    }
}

impl Elimination {
    /// What [`solve`](super::solve) gives for `problem` on the eliminated graph, in one pass over
    /// the steps for each 512 facts. Of `options`, only the memory limit counts.
    /// [`SolutionWorkspace::solve_prepared`] keeps its buffers.
    ///
    /// # Errors
    ///
    /// If the problem has the other direction, names a node beyond the graph, or passes the memory
    /// limit.
    pub fn solve(&self, problem: &Problem, options: &Options) -> Result<Solution, SolveError> {
        let mut workspace = SolutionWorkspace::new();
        workspace.solve_prepared(self, problem, options)?;
        Ok(workspace.solution)
    }
}

impl Default for SolutionWorkspace {
    fn default() -> Self {
        Self::new()
    }
}

/// The buffers of all solvers, for a caller that keeps the solution itself.
#[derive(Clone, Debug, Default)]
pub(crate) struct Engine {
    buffers: Buffers,
    solvers: Solvers,
}

impl Engine {
    /// The nodes of `sets` must lie in the graph.
    pub(crate) fn solve(
        &mut self,
        graph: &impl NodeList,
        entry: NodeId,
        sets: &LocalSets<'_>,
        options: &Options,
        solution: &mut Solution,
    ) -> Result<(), SolveError> {
        let (bound, allowance) = (graph.node_bound(), options.allowance());
        let mut run =
            Run::new(sets, bound, options.solver, allowance, &mut self.buffers, solution)?;
        self.solvers.solve(graph, entry, options, &mut run)
    }

    /// Promises that the graph and the entry stay the same until another name is given, so that
    /// several problems share the work on them.
    #[inline]
    pub(crate) fn name_graph(&mut self, name: u64) {
        self.solvers.name_graph(name);
    }

    /// The arcs of the last graph, if the buffers have served nothing but sweeps.
    pub(crate) fn swept_arc_count(&self) -> Option<usize> {
        self.solvers.swept_arc_count()
    }

    /// As [`solve`](Self::solve), from the entry of a context.
    pub(crate) fn solve_on(
        &mut self,
        cfg: &Cfg,
        sets: &LocalSets<'_>,
        options: &Options,
        solution: &mut Solution,
    ) -> Result<(), SolveError> {
        self.solve(cfg, cfg.entry(), sets, options, solution)
    }

    /// As [`solve_on`](Self::solve_on) with the automatic solver, which here never turns to elimination.
    /// So a program that calls only this links none of the path solvers.
    pub(crate) fn iterate(
        &mut self,
        cfg: &Cfg,
        sets: &LocalSets<'_>,
        options: &Options,
        solution: &mut Solution,
    ) -> Result<(), SolveError> {
        let (bound, allowance) = (cfg.node_bound(), options.allowance());
        let mut run = Run::new(sets, bound, Solver::Auto, allowance, &mut self.buffers, solution)?;
        self.solvers.iterate(cfg, cfg.entry(), &mut run)
    }
}
