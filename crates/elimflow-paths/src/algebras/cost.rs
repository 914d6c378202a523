//! Worst-case cost as a (max, +) algebra whose star is bounded by its loop: the timing schema of
//! Shaw, "Reasoning about time in higher-level language software" (1989), on path expressions.
//!
//! A bounded star breaks the law `(a ∪ b)* = (a*·b)*·a*`, by which a solver may split a loop with
//! two back edges into two stars, each with the whole bound. So all back edges to a header are
//! first led through one added latch. Invariant: each loop is then closed by exactly one star,
//! whose body ends with the edge from that latch, and that edge carries the bound.

use alloc::vec::Vec;

use elimflow_expr::Algebra;
use elimflow_graph::{DepthFirst, Edge, Graph, IdLists, NodeId, NodeMap};

use super::back_edges::back_edges;
use crate::{BudgetError, Options};

/// The greatest cost of a path from the top of `entry` to the bottom of each node, or `None` for an
/// unreachable one. A path pays `cost` for each visit to a node.
///
/// A loop goes by its header, the target of its back edges. `bound` says how often control may
/// return to the header, by all those edges together, each time that it enters the loop. For a
/// `while` loop that is the number of iterations, and for a `do`–`while` loop one less.
///
/// The answer is exact: some path within the bounds has that cost. It takes one
/// [`solve`](crate::solve), however large the bounds are.
///
/// ```
/// use elimflow_graph::{Flowgraph, NodeId};
/// use elimflow_paths::algebras::worst_case_costs;
///
/// // A test at node 1, a body at node 2, and the exit at node 3.
/// let graph = Flowgraph::from_edges(4, [(0, 1), (1, 2), (2, 1), (1, 3)])?;
/// let cost = |node: NodeId| [0, 1, 10, 0][node.index()];
/// let costs = worst_case_costs(&graph, graph.entry(), cost, |_| Some(8), &Default::default())?;
/// assert_eq!(costs[NodeId::new(3)], Some(9 + 8 * 10));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
///
/// # Errors
///
/// If a reachable loop has no bound, if a cost passes `u64::MAX`, or if the graph is irreducible: a
/// loop with two ways in has no one header to count at.
pub fn worst_case_costs(
    graph: &impl Graph,
    entry: NodeId,
    mut cost: impl FnMut(NodeId) -> u64,
    bound: impl FnMut(NodeId) -> Option<u64>,
    options: &Options,
) -> Result<NodeMap<Option<u64>>, CostError> {
    let latched = Latched::new(graph, entry, bound)?;
    let node_bound = graph.node_bound();
    // An edge pays for its source, and the last node of a path is added below.
    let weight = |_: &mut _, edge: Edge| {
        Some(match edge.source().index().checked_sub(node_bound) {
            Some(latch) => Paths { cost: 0, bound: Some(latched.bounds[latch]) },
            None => Paths { cost: cost(edge.source()).into(), bound: None },
        })
    };
    let arrivals = crate::solve(&latched, entry, &mut WorstCase, weight, options)?;
    let total = |node| {
        let Some(Some(arrival)) = arrivals.get(node) else { return Ok(None) };
        let total = arrival.cost.saturating_add(cost(node).into());
        u64::try_from(total).map(Some).map_err(|_| CostError::Overflow { node })
    };
    (0..node_bound).map(NodeId::new).map(total).collect()
}

/// Why there is no worst-case cost.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum CostError {
    /// A loop has no bound.
    #[error("the loop whose header is node {header} has no bound")]
    #[non_exhaustive]
    Unbounded {
        /// The loop's header.
        header: NodeId,
    },
    /// The graph is irreducible.
    #[error("no bound applies to the loop that edge {edge} closes, since it has two ways in")]
    #[non_exhaustive]
    Irreducible {
        /// A retreating edge whose target does not dominate its source.
        edge: Edge,
    },
    /// A cost does not fit in 64 bits.
    #[error("the worst-case cost of node {node} does not fit in 64 bits")]
    #[non_exhaustive]
    Overflow {
        /// The lowest node with such a cost.
        node: NodeId,
    },
    /// Solving would pass the budget.
    #[error(transparent)]
    Budget(#[from] BudgetError),
}

/// A reducible graph with one more node for each loop, the source of its only back edge.
struct Latched {
    successors: IdLists<NodeId, NodeId>,
    /// The bound of each added node's loop, in their order.
    bounds: Vec<u64>,
}

impl Latched {
    fn new(
        graph: &impl Graph,
        entry: NodeId,
        mut bound: impl FnMut(NodeId) -> Option<u64>,
    ) -> Result<Self, CostError> {
        let search = DepthFirst::new(graph, entry);
        let is_back =
            back_edges(graph, entry, &search).map_err(|edge| CostError::Irreducible { edge })?;
        let mut latches = NodeMap::filled(graph.node_bound(), None);
        let (mut edges, mut bounds) = (Vec::new(), Vec::new());
        for &node in search.preorder() {
            for edge in graph.out_edges(node) {
                let header = edge.target();
                if is_back(edge) && latches[header].is_none() {
                    let latch = NodeId::new(graph.node_bound() + bounds.len());
                    bounds.push(bound(header).ok_or(CostError::Unbounded { header })?);
                    latches[header] = Some(latch);
                    edges.push((latch, header));
                }
                edges.push((node, latches[header].filter(|_| is_back(edge)).unwrap_or(header)));
            }
        }
        let successors = IdLists::grouped(graph.node_bound() + bounds.len(), edges.iter().copied());
        Ok(Self { successors, bounds })
    }
}

impl Graph for Latched {
    fn node_bound(&self) -> usize {
        self.successors.len()
    }

    fn successors(&self, node: NodeId) -> impl Iterator<Item = NodeId> {
        self.successors.get(node).iter().copied()
    }
}

/// A set of paths that is not empty.
#[derive(Clone, Copy)]
struct Paths {
    /// The greatest cost. It saturates far beyond any cost that is reported.
    cost: u128,
    /// The bound on the last back edge that lies outside every star.
    bound: Option<u64>,
}

struct WorstCase;

impl Algebra for WorstCase {
    type Value = Option<Paths>;

    fn zero(&mut self) -> Self::Value {
        None
    }

    fn one(&mut self) -> Self::Value {
        Some(Paths { cost: 0, bound: None })
    }

    fn seq(&mut self, first: &Self::Value, second: &Self::Value) -> Self::Value {
        let (first, second) = first.zip(*second)?;
        Some(Paths {
            cost: first.cost.saturating_add(second.cost),
            bound: second.bound.or(first.bound),
        })
    }

    fn alt(&mut self, left: &Self::Value, right: &Self::Value) -> Self::Value {
        left.iter().chain(right).copied().max_by_key(|paths| paths.cost)
    }

    fn star(&mut self, body: &Self::Value) -> Self::Value {
        let Some(body) = body else { return self.one() };
        let bound = body.bound.expect("every cycle ends with a back edge");
        Some(Paths { cost: body.cost.saturating_mul(bound.into()), bound: None })
    }
}
