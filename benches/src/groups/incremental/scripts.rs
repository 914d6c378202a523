//! The random edits. Each is followed by the one that undoes it, so a script can be replayed.

use elimflow::dataflow::genkill::{FactId, Meet, Problem};
use elimflow::graph::{Direction, Flowgraph, NodeId, NodeList};
use elimflow_testkit::rng;

/// The number of edits in a script, apart from those that undo them.
const EDITS: usize = 400;

/// An edit of the edge from the first node to the second.
#[derive(Clone, Copy)]
pub(super) enum EdgeEdit {
    Delete(NodeId, NodeId),
    Insert(NodeId, NodeId),
}

/// A node's new transfer function.
pub(super) struct TransferEdit {
    pub(super) node: NodeId,
    pub(super) generated: Vec<FactId>,
    pub(super) killed: Vec<FactId>,
}

/// Deletes any edge, and puts it back.
pub(super) fn edge_edits(graph: &Flowgraph) -> Vec<EdgeEdit> {
    let mut rng = rng();
    let edges = (0..EDITS).filter_map(|_| rng.choice(graph.edges().as_slice()));
    let ends = edges.map(|edge| (edge.source(), edge.target()));
    ends.flat_map(|(from, to)| [EdgeEdit::Delete(from, to), EdgeEdit::Insert(from, to)]).collect()
}

/// Takes from a block what generates one of its facts, and puts it back. The block is any that
/// generates a fact, so each edit changes its function.
///
/// - Live variables: the block's uses of a variable are replaced by a constant.
/// - Available and very busy expressions: a computation is removed as redundant.
/// - Reaching definitions: a store is deleted, so it also stops killing the variable's others.
pub(super) fn transfer_edits(graph: &Flowgraph, problem: &Problem) -> Vec<TransferEdit> {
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
        script.push(TransferEdit {
            node,
            generated: problem.generated(node).filter(|&fact| fact != dropped).collect(),
            killed: problem.killed(node).filter(|fact| !is_sibling(fact)).collect(),
        });
        script.push(TransferEdit { node, generated, killed: problem.killed(node).collect() });
    }
    script
}
