//! The two doors to the solvers.

use alloc::collections::VecDeque;
use alloc::vec;

use elimflow_graph::{DepthFirst, Direction, Graph, NodeId, NodeList, NodeMap, Reversed};

use super::facts::{WORD_BITS, Word, locate};
use super::{Meet, Options, Problem, Solution, SolveError};

/// Solves `problem` on `graph`.
///
/// Forwards, the boundary flows into `entry`, and nodes that `entry` does not reach get no sets and
/// affect nothing. Backwards, `entry` plays no part: the boundary flows into each node without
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
}

impl SolutionWorkspace {
    /// Empty buffers.
    pub fn new() -> Self {
        Self { solution: Solution { fact_count: 0, sets: NodeMap::new() } }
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
        if let Some(node) = problem.node_beyond(node_bound) {
            return Err(SolveError::NoSuchNode { node, node_bound });
        }
        let needed = node_bound.saturating_mul(problem.fact_count().div_ceil(4));
        if needed > options.memory_limit {
            return Err(SolveError::TooLarge { needed, limit: options.memory_limit });
        }
        self.solution.fact_count = problem.fact_count();
        self.solution.sets.refill(node_bound, None);
        if problem.direction() == Direction::Forward {
            self.iterate(graph, entry, &[entry], problem);
        } else {
            let reversed = Reversed::new(graph);
            self.iterate(&reversed, reversed.virtual_exit(), reversed.exits(), problem);
        }
        Ok(&self.solution)
    }

    fn iterate(&mut self, flow: &impl Graph, root: NodeId, starts: &[NodeId], problem: &Problem) {
        // An intersection is the union of the complements.
        let flip = if problem.meet() == Meet::Union { 0 } else { Word::MAX };
        let (sets, width) = (&mut self.solution.sets, problem.fact_count().div_ceil(WORD_BITS));
        let mut inputs = NodeMap::filled(flow.node_bound(), vec![flip; width]);
        for &start in starts {
            inputs[start].fill(0);
            problem.boundary().map(locate).for_each(|(word, bit)| inputs[start][word] |= bit);
        }
        let search = DepthFirst::new(flow, root);
        let mut queue: VecDeque<_> = search.reverse_postorder().collect();
        while let Some(node) = queue.pop_front() {
            let mut output = inputs[node].clone();
            for effect in problem.effects_of(node) {
                let word = &mut output[effect.word as usize];
                *word = effect.generated | *word & !effect.killed;
            }
            for target in flow.successors(node) {
                let before = inputs[target].clone();
                for (word, &bits) in inputs[target].iter_mut().zip(&output) {
                    *word = ((*word ^ flip) | (bits ^ flip)) ^ flip;
                }
                queue.extend((before != inputs[target]).then_some(target));
            }
            let mut both = [inputs[node].clone(), output];
            if problem.direction() == Direction::Backward {
                both.reverse();
            }
            for last in both.iter_mut().filter_map(|words| words.last_mut()) {
                *last &= Word::MAX >> (width * WORD_BITS - problem.fact_count());
            }
            if let Some(place) = sets.get_mut(node) {
                *place = Some(both);
            }
        }
    }
}

impl Default for SolutionWorkspace {
    fn default() -> Self {
        Self::new()
    }
}
