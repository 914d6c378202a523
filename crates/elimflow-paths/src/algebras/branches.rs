//! Branch probabilities without a profile: Wu and Larus, "Static branch frequency and program profile
//! analysis" (1994), Algorithm 1, with the heuristics of Ball and Larus (1993).
//!
//! Each heuristic favours one edge, and is right at a measured rate. The paper combines the rates of
//! those that apply by Dempster and Shafer's rule, which for two edges is to multiply their odds.
//! Take an `if` whose first arm calls (avoided at 78%) and whose second returns (avoided at 72%).
//! The odds are 22/78 to 28/72, so the first arm is taken 42% of the time.
//!
//! It differs from the paper in three ways.
//!
//! - Cold edges are set aside first, and the heuristics share out the others.
//! - The test at the top of a loop counts as its loop branch, as the one at the bottom does. So a
//!   loop runs about eight times whether or not the compiler has rotated it.
//! - What the successors hold says nothing about a branch that leaves a loop. A call in the body
//!   would otherwise make the loop as cold as the code around it.

mod cold;
mod hints;

use alloc::vec::Vec;

use elimflow_dominance::internal::post_dominators_to_latches;
use elimflow_dominance::{Cfg, LoopForest, PostDominatorTree};
use elimflow_graph::{Edge, Graph, IdLists, NodeId, NodeList};

use self::cold::Coldness;
pub use self::hints::{BlockHint, BranchHints};

/// How often each heuristic is right, from the paper's Table 1.
const LOOP_BRANCH: f64 = 0.88;
const LOOP_EXIT: f64 = 0.80;
const LOOP_HEADER: f64 = 0.75;
const CALL: f64 = 0.78;
const STORE: f64 = 0.55;
const RETURN: f64 = 0.72;

/// The share of a node's cold edges together. LLVM gives the same to unwinding.
const COLD: f64 = 1.0 / (1 << 20) as f64;

/// The answer of [`estimate_probabilities`].
#[derive(Clone, Debug, PartialEq)]
pub struct BranchProbabilities(IdLists<NodeId, f64>);

impl BranchProbabilities {
    /// The probability that control leaves the source of `edge` by it. It is above 0 for each edge
    /// of the graph, and 0 for a slot that the source lacks. O(1).
    pub fn get(&self, edge: Edge) -> f64 {
        self.0.get(edge.source()).get(edge.slot()).copied().unwrap_or(0.0)
    }
}

/// Guesses the probability of each edge from the shape of the graph and from `hints`, after Wu and
/// Larus (1994), for [`frequencies`](super::frequencies). It takes any graph, in near-linear time, and
/// uses the loops and the predecessors of the context.
///
/// | A branch that | Goes |
/// | --- | --- |
/// | can avoid the [cold](BlockHint::Cold) blocks | to them once in 2²⁰ times |
/// | is a loop's test, or leads back to its header | round the loop, 88% of the time |
/// | leaves a loop elsewhere | on in the loop, 80% |
/// | can skip a loop | into it, 75% |
/// | can skip a block that calls, returns or stores | past it: 78%, 72% and 55% |
///
/// The last two rows apply to branches with two edges, and multiply their odds. The answer does not
/// depend on the ids.
///
/// ```
/// use elimflow_graph::{Flowgraph, NodeId};
/// use elimflow_paths::Cfg;
/// use elimflow_paths::algebras::{BlockHint, BranchHints, estimate_probabilities, frequencies};
///
/// // Node 1 tests a loop. Its body, node 2, may abort in node 4.
/// let graph = Flowgraph::from_edges(5, [(0, 1), (1, 2), (1, 3), (2, 1), (2, 4)])?;
/// let mut cfg = Cfg::new();
/// cfg.read(&graph, graph.entry())?;
/// let mut hints = BranchHints::new();
/// hints.mark(NodeId::new(4), BlockHint::Cold);
///
/// let guess = estimate_probabilities(&cfg, &hints);
/// let visits = frequencies(&cfg, cfg.entry(), |edge| guess.get(edge), &Default::default())?;
/// assert!(visits[NodeId::new(2)] > 7.0 && visits[NodeId::new(4)] < 1e-4);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
pub fn estimate_probabilities(cfg: &Cfg, hints: &BranchHints) -> BranchProbabilities {
    let coldness = Coldness::new(cfg, hints);
    let post = &*post_dominators_to_latches(cfg);
    let estimator = Estimator { cfg, hints, loops: cfg.loops(), post };
    let (mut all, mut warm, mut cold) = (Vec::new(), Vec::new(), Vec::new());
    for node in cfg.nodes() {
        warm.extend(cfg.out_edges(node).map(|edge| (edge, 1.0)));
        coldness.set_aside(&mut warm, &mut cold, estimator.loops);
        estimator.weigh(&mut warm);
        let total: f64 = warm.iter().map(|&(_, weight)| weight).sum();
        let (rest, each_cold) =
            if cold.is_empty() { (1.0, 0.0) } else { (1.0 - COLD, COLD / cold.len() as f64) };
        let first = all.len();
        all.resize(first + warm.len() + cold.len(), (node, each_cold));
        for (edge, weight) in warm.drain(..) {
            all[first + edge.slot()].1 = rest * weight / total;
        }
        cold.clear();
    }
    BranchProbabilities(IdLists::grouped(cfg.node_bound(), all.iter().copied()))
}

struct Estimator<'a> {
    cfg: &'a Cfg,
    hints: &'a BranchHints,
    loops: &'a LoopForest,
    post: &'a PostDominatorTree,
}

impl Estimator<'_> {
    /// Multiplies the weights of one node's edges by the odds of each heuristic that applies.
    fn weigh(&self, edges: &mut [(Edge, f64)]) {
        let [(first, _), _, ..] = *edges else { return };
        if let Some(inner) = self.loops.innermost(first.source()) {
            let stays = |edge: Edge| inner.contains(edge.target());
            let is_back = |edge: Edge| edge.target() == inner.header();
            let is_test =
                first.source() == inner.header() || edges.iter().any(|&(edge, _)| is_back(edge));
            if favour(edges, stays, if is_test { LOOP_BRANCH } else { LOOP_EXIT }) {
                if !is_test {
                    self.apply_edge_hints(edges);
                }
                return;
            }
            if favour(edges, is_back, LOOP_BRANCH) {
                return;
            }
        }
        self.apply_edge_hints(edges);
        if edges.len() == 2 {
            edges.iter_mut().for_each(|(edge, weight)| *weight *= self.odds_of_target(*edge));
        }
    }

    fn apply_edge_hints(&self, edges: &mut [(Edge, f64)]) {
        // An edge with the odds 1 to 1 against all others together gets half.
        let others = (edges.len() - 1) as f64;
        for (edge, weight) in edges {
            *weight *= self.hints.odds(*edge).map_or(1.0, |odds| odds * others);
        }
    }

    /// The product of the heuristics that look at what an edge leads to.
    fn odds_of_target(&self, edge: Edge) -> f64 {
        let target = edge.target();
        let is_optional = !self.post.post_dominates(target, edge.source());
        let has = |hint| is_optional && self.hints.has(target, hint);
        let evidence = [
            (is_optional && self.enters_loop(edge), LOOP_HEADER),
            (has(BlockHint::Calls), 1.0 - CALL),
            (has(BlockHint::Stores), 1.0 - STORE),
            (self.cfg.successors(target).next().is_none(), 1.0 - RETURN),
        ];
        evidence.iter().filter(|(applies, _)| *applies).map(|&(_, rate)| odds(rate)).product()
    }

    /// Whether an edge leads into a loop, at once or through a preheader.
    fn enters_loop(&self, edge: Edge) -> bool {
        let is_in_other_loop =
            |node| self.loops.innermost(node).is_some_and(|inner| !inner.contains(edge.source()));
        let mut next = self.cfg.successors(edge.target());
        is_in_other_loop(edge.target())
            || matches!((next.next(), next.next()), (Some(only), None) if is_in_other_loop(only))
    }
}

/// Gives the favoured edges `rate` together, unless equal shares give them more, as in a large
/// `switch`. Returns whether there are edges of both kinds.
fn favour(edges: &mut [(Edge, f64)], is_favoured: impl Fn(Edge) -> bool, rate: f64) -> bool {
    let count = edges.iter().filter(|&&(edge, _)| is_favoured(edge)).count();
    if count == 0 || count == edges.len() {
        return false;
    }
    let factor = (odds(rate) * (edges.len() - count) as f64 / count as f64).max(1.0);
    edges.iter_mut().filter(|(edge, _)| is_favoured(*edge)).for_each(|(_, it)| *it *= factor);
    true
}

fn odds(probability: f64) -> f64 {
    probability / (1.0 - probability)
}
