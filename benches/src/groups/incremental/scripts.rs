//! The random edits. Each is followed by the one that undoes it, so a script can be replayed.

use elimflow::dataflow::genkill::{FactId, Meet};
use elimflow::graph::{Direction, NodeId, NodeList};
use elimflow_testkit::rng;

use crate::corpus::Function;

/// The number of edits in a script, apart from those that undo them.
const EDITS: usize = 400;

/// One edit. An edge is given by its source and its target.
pub(super) enum Step {
    Delete(NodeId, NodeId),
    Insert(NodeId, NodeId),
    Transfer { node: NodeId, generated: Vec<FactId>, killed: Vec<FactId> },
}

/// Deletes any edge, and puts it back.
pub(super) fn edge_edits(Function { graph, .. }: &Function) -> Vec<Step> {
    let mut rng = rng();
    let edges = (0..EDITS).filter_map(|_| rng.choice(graph.edges().as_slice()));
    let ends = edges.map(|edge| (edge.source(), edge.target()));
    ends.flat_map(|(from, to)| [Step::Delete(from, to), Step::Insert(from, to)]).collect()
}

/// Takes from a block what generates one of its facts, and puts it back. The block is any that
/// generates a fact, so each edit changes its function.
///
/// - Live variables: the block's uses of a variable are replaced by a constant.
/// - Available and very busy expressions: a computation is removed as redundant.
/// - Reaching definitions: a store is deleted, so it also stops killing the variable's others.
pub(super) fn transfer_edits(Function { graph, problem, .. }: &Function) -> Vec<Step> {
    let Some(problem) = problem else { return Vec::new() };
    let is_reaching = (problem.direction(), problem.meet()) == (Direction::Forward, Meet::Union);
    // The definitions of one variable are generated or killed by the same blocks.
    let mut blocks_of = vec![Vec::new(); problem.fact_count()];
    for node in graph.nodes() {
        for fact in problem.generated(node).chain(problem.killed(node)) {
            blocks_of[fact.index()].push(node);
            blocks_of[fact.index()].dedup();
        }
    }

    let generates = |&node: &NodeId| problem.generated(node).next().is_some();
    let (blocks, mut rng) = (Vec::from_iter(graph.nodes().filter(generates)), rng());
    let mut script = Vec::new();
    for _ in 0..EDITS {
        let Some(&node) = rng.choice(&blocks) else { break };
        let generated = Vec::from_iter(problem.generated(node));
        let dropped = generated[rng.usize(..generated.len())];
        let is_sibling =
            |fact: &FactId| is_reaching && blocks_of[fact.index()] == blocks_of[dropped.index()];
        script.push(Step::Transfer {
            node,
            generated: problem.generated(node).filter(|&fact| fact != dropped).collect(),
            killed: problem.killed(node).filter(|fact| !is_sibling(fact)).collect(),
        });
        script.push(Step::Transfer { node, generated, killed: problem.killed(node).collect() });
    }
    script
}
