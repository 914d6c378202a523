//! The two doors to the solvers.

use elimflow_graph::{NodeId, NodeList};

use super::run::{Buffers, Run};
use super::solvers::Solvers;
use super::{Options, Problem, Solution, SolveError};

/// Solves `problem` on `graph`.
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

/// The buffers of [`solve`], kept from one run to the next.
#[derive(Clone, Debug)]
pub struct SolutionWorkspace {
    solution: Solution,
    buffers: Buffers,
    solvers: Solvers,
}

impl SolutionWorkspace {
    /// Empty buffers.
    pub fn new() -> Self {
        Self {
            solution: Solution::empty(),
            buffers: Buffers::default(),
            solvers: Solvers::default(),
        }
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
        let node_bound = graph.node_bound();
        if entry.index() >= node_bound {
            return Err(SolveError::NoSuchNode { node: entry, node_bound });
        }
        prefetch(problem, graph.successors(entry).next());
        let mut run =
            Run::new(problem, node_bound, options, &mut self.buffers, &mut self.solution)?;
        self.solvers.solve(graph, entry, options, &mut run)?;
        Ok(&self.solution)
    }
}

/// Starts to load a problem while `also` is being loaded. A small function's data is rarely in the
/// cache, and waiting for each part in turn takes about a tenth of the whole run.
#[inline]
fn prefetch<T>(problem: &Problem, also: T) {
    let one_in_each_line = problem.effects().iter().step_by(3).take(24);
    core::hint::black_box((also, one_in_each_line.fold(0, |all, effect| all ^ effect.word)));
}

impl Default for SolutionWorkspace {
    fn default() -> Self {
        Self::new()
    }
}
