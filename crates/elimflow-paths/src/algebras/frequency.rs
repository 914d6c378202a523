//! Block frequency: the expected visits to the states of a Markov chain.
//!
//! A solver computes them in the algebra [`ExpectedVisits`], which bounds its own error. Its star,
//! `1/(1 − p)`, cancels where a loop is rarely left, and in a nest the losses multiply. No algebra
//! can avoid that, since the chance to leave a loop is no function of the paths inside it. So where
//! the bound is too wide, the answer comes from an elimination that never subtracts.
//!
//! That elimination also takes the graphs that are too dense for a solver, such as a threaded
//! interpreter, in which each opcode jumps to every other. It ends on a plain matrix of numbers.

mod chain;
mod dense;
mod error;
mod estimate;
mod links;
mod subtraction_free;
mod wide;

use elimflow_graph::{Edge, Graph, NodeId, NodeMap};

use self::chain::Chain;
pub use self::error::FrequencyError;
pub use self::estimate::{Estimate, ExpectedVisits};
use crate::{BudgetError, Options};

/// The relative error that a solver's answer may have.
const TOLERANCE: f64 = 1e-10;

/// A solver is stopped when the cheapest pivot of a group takes more products than this. The group
/// has then filled in, and the dense kernel is hundreds of times as fast.
const LARGEST_PIVOT: u64 = 256;

/// How often each node is expected to run when control enters once at `entry`, and leaves each node
/// by an edge with that edge's `probability`. It ends at a node without successors.
///
/// - A node that is never reached has 0.
/// - A node of a cycle that is entered and never left has infinity. That is decided from which
///   probabilities are 0, so rounding plays no part.
/// - Any other node has a finite number, good to about ten digits however rarely its loops are
///   left, irreducible ones too. One too large for `f64` is `f64::MAX`, and one too small is 0.
///
/// The probabilities of a node's edges must sum to 1, give or take 0.02 for rounding, and are
/// scaled to sum to exactly 1. If control can also vanish at a node, give it an edge to an exit.
///
/// It costs one [`solve`](crate::solve), with a running bound on the error. If that bound passes
/// 10⁻¹⁰, the graph is solved again by Grassmann, Taksar and Heyman's elimination, which is
/// near-linear on the graphs of programs and has the same budget.
///
/// That elimination also takes over, whatever the solver, where a cycle is dense or fills in, and
/// finishes it with a vectorised kernel. A dense cycle of n nodes takes n³/768 steps of the budget
/// and 8n² bytes, so the default allows about 3,000 opcodes that each jump to every other.
///
/// ```
/// use elimflow_graph::{Edge, Flowgraph, NodeId};
/// use elimflow_paths::algebras::frequencies;
///
/// // Nodes 1 and 2 form a loop with two ways in.
/// let graph = Flowgraph::from_edges(4, [(0, 1), (0, 2), (1, 2), (1, 3), (2, 1), (2, 3)])?;
/// let probability = |edge: Edge| [0.75, 0.25][edge.slot()];
/// let visits = frequencies(&graph, graph.entry(), probability, &Default::default())?;
/// assert!((visits[NodeId::new(1)] - 15.0 / 7.0).abs() < 1e-12);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
///
/// # Errors
///
/// If a reachable node's probabilities are not as above, or elimination passes its budget.
pub fn frequencies(
    graph: &impl Graph,
    entry: NodeId,
    probability: impl FnMut(Edge) -> f64,
    options: &Options,
) -> Result<NodeMap<f64>, FrequencyError> {
    let chain = Chain::new(graph, entry, probability)?;
    let mut visits = finite_visits(&chain, options)?;
    chain.endless().for_each(|node| visits[node] = f64::INFINITY);
    Ok(visits)
}

/// The visits to each node outside the endless loops, by the method that suits the chain.
fn finite_visits(chain: &Chain, options: &Options) -> Result<NodeMap<f64>, FrequencyError> {
    let eliminate = || subtraction_free::visits(chain, options.budget_for(chain.edge_count()));
    if !chain.has_dense_cycle() {
        match by_solver(chain, &options.clone().with_largest_pivot(LARGEST_PIVOT)) {
            Ok(Some(visits)) => return Ok(visits),
            Ok(None) => return eliminate(),
            Err(error) if error.is_for_group() => {}
            Err(error) => return Err(error.into()),
        }
    }
    // A solver pays only for irreducible groups, so it may yet fit a budget that elimination passes.
    eliminate().or_else(|refusal| by_solver(chain, options)?.ok_or(refusal))
}

/// The visits, or `None` if rounding may have spoilt one.
fn by_solver(chain: &Chain, options: &Options) -> Result<Option<NodeMap<f64>>, BudgetError> {
    let weight = |_: &mut _, edge| chain.estimate(edge);
    let estimates = crate::solve(chain, chain.entry(), &mut ExpectedVisits, weight, options)?;
    let visits = |node| estimates.get(node).map_or(Some(0.0), |visits| visits.within(TOLERANCE));
    Ok((0..chain.node_bound()).map(NodeId::new).map(visits).collect())
}
