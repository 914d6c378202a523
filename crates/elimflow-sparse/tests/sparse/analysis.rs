//! A plain solver, and transfer functions that are monotone but not distributive.

use elimflow_graph::{Graph, NodeId, NodeMap};
use elimflow_testkit::Rng;
use elimflow_testkit::definitions::reachable;

/// The input and the output of each reachable node, as sets of 64 facts.
pub(crate) type Solution = NodeMap<Option<(u64, u64)>>;

/// The least solution under union. `boundary` enters at the entry.
pub(crate) fn solve(
    graph: &impl Graph,
    entry: NodeId,
    boundary: u64,
    transfer: impl Fn(NodeId, u64) -> u64,
) -> Solution {
    let mut inputs = NodeMap::filled(graph.node_bound(), None);
    let mut pending = Vec::from_iter(reachable(graph, entry));
    pending.iter().for_each(|&node| inputs[node] = Some(0));
    inputs[entry] = Some(boundary);
    while let Some(node) = pending.pop() {
        let output = transfer(node, inputs[node].unwrap());
        for target in graph.successors(node) {
            let input = inputs[target].as_mut().unwrap();
            if output & !*input != 0 {
                *input |= output;
                pending.push(target);
            }
        }
    }
    inputs.iter().map(|(node, input)| input.map(|input| (input, transfer(node, input)))).collect()
}

/// A function of the node's own. It moves facts, and makes some only from pairs of others.
pub(crate) fn scramble(node: NodeId, input: u64) -> u64 {
    let mut rng = Rng::with_seed(node.index() as u64);
    let moved = input.rotate_left(rng.u32(..64)) & rng.u64(..) & rng.u64(..);
    let paired = input & input.rotate_left(rng.u32(1..64)) & rng.u64(..);
    moved | paired | rng.u64(..) & rng.u64(..) & rng.u64(..)
}
