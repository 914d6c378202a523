//! Problems that no corpus has: a deep loop nest, and a huge function.

use elimflow::dataflow::genkill::{FactId, Meet, Problem};
use elimflow::graph::{Direction, Flowgraph, NodeId, NodeList};
use elimflow_testkit::{Rng, shapes};

/// `depth` while loops inside each other, with a fact of its own generated in each.
pub(super) fn deep_nest(depth: usize) -> (Flowgraph, Problem) {
    let mut problem = Problem::new(Direction::Forward, Meet::Union, depth);
    for level in 0..depth {
        problem.set_transfer(NodeId::new(level + 1), [FactId::new(level)], []);
    }
    (shapes::nested_while(depth), problem)
}

/// A function with branches and loops, in which each variable is assigned once and used three
/// times, mostly soon after. It is posed as live variables or, forwards, as "maybe initialised" with
/// the last use moving the variable.
pub(super) fn huge_function(
    node_count: usize,
    fact_count: usize,
    direction: Direction,
) -> (Flowgraph, Problem) {
    let (mut rng, last) = (Rng::with_seed(1), node_count - 1);
    let mut edges = Vec::from_iter((0..last).map(|node| (node, node + 1)));
    for node in 1..last {
        match rng.u8(..100) {
            0..35 => edges.push((node, last.min(node + rng.usize(2..12)))),
            35..38 => edges.push((node, node.saturating_sub(rng.usize(..60)).max(1))),
            38..40 => edges.push((node, last)),
            _ => {}
        }
    }
    edges.push((last - 1, 1));
    let graph = shapes::graph(node_count, edges);

    let (mut generated, mut killed) = (vec![Vec::new(); node_count], vec![Vec::new(); node_count]);
    for fact in (0..fact_count).map(FactId::new) {
        let assignment = fact.index() * last / fact_count;
        let reach = if rng.u8(..20) == 0 { node_count / 10 } else { 20 };
        let mut uses = [(); 3].map(|()| last.min(assignment + rng.usize(1..=reach)));
        uses.sort_unstable();
        let (generators, killer) = match direction {
            Direction::Backward => (&uses[..], assignment),
            Direction::Forward => (&[assignment][..], uses[2]),
        };
        generators.iter().for_each(|&node| generated[node].push(fact));
        killed[killer].push(fact);
    }
    let mut problem = Problem::new(direction, Meet::Union, fact_count);
    for (node, (generated, killed)) in graph.nodes().zip(generated.into_iter().zip(killed)) {
        problem.set_transfer(node, generated, killed);
    }
    (graph, problem)
}
