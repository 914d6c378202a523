//! Frequencies on cycles that are dense or fill in.

use elimflow_graph::{Flowgraph, Graph, NodeId, NodeList};
use elimflow_paths::algebras::FrequencyError;
use elimflow_paths::{Counts, Options};
use elimflow_testkit::{rng, shapes};

use crate::every_solver;
use crate::frequency::{assert_close, shares, solve};

/// Node 0 is the entry and node 1 the exit. Each opcode has a handler of `blocks` nodes in a row,
/// whose last jumps to every opcode. The first handler may also return.
fn interpreter(opcodes: usize, blocks: usize) -> Flowgraph {
    let firsts = (0..opcodes).map(move |opcode| 2 + opcode * blocks);
    let inside = firsts.clone().flat_map(|first| (first + 1..first + blocks).map(|b| (b - 1, b)));
    let dispatches = firsts.clone().map(|first| first + blocks - 1).chain([0]);
    let jumps = dispatches.flat_map(|source| firsts.clone().map(move |target| (source, target)));
    shapes::graph(2 + opcodes * blocks, inside.chain(jumps).chain([(1 + blocks, 1)]))
}

/// A ring with an exit, in which each node also has two edges to random nodes.
fn tangle(size: usize) -> Flowgraph {
    let mut rng = rng();
    let edges = (0..size).flat_map(|node| {
        [(node + 1) % size, rng.usize(..size), rng.usize(..size)].map(|to| (node, to))
    });
    shapes::graph(size + 1, edges.chain([(size - 1, size)]))
}

/// Each node runs as often as it is entered, and the exit runs once.
fn assert_balanced(graph: &Flowgraph, probabilities: &[f64], visits: &[f64]) {
    let mut entered = vec![0.0; graph.node_count()];
    entered[graph.entry().index()] = 1.0;
    for (id, edge) in graph.edges().iter() {
        entered[edge.target().index()] += visits[edge.source().index()] * probabilities[id.index()];
    }
    visits.iter().zip(entered).for_each(|(&found, expected)| assert_close(found, expected));
    let exits = graph.nodes().filter(|&node| graph.successors(node).next().is_none());
    assert_close(exits.map(|exit| visits[exit.index()]).sum(), 1.0);
}

#[test]
fn every_solver_takes_a_threaded_interpreter_by_default() {
    for blocks in [1, 12] {
        let graph = interpreter(256, blocks);
        let probabilities = shares(&graph, |_| 1.0);
        for options in every_solver() {
            let visits = solve(&graph, &probabilities, &options).unwrap();
            assert_close(visits[1], 1.0);
            visits[2..].iter().for_each(|&visits| assert_close(visits, 257.0));
        }
    }
}

#[test]
fn uneven_odds_balance_at_every_size_of_matrix() {
    let mut rng = rng();
    for opcodes in 9..80 {
        let (graph, spread) = (interpreter(opcodes, rng.usize(1..4)), rng.i32(1..40));
        let probabilities =
            shares(&graph, |_| (0.1 + rng.f64()) * 0.1_f64.powi(rng.i32(0..spread)));
        let visits = solve(&graph, &probabilities, &Options::default()).unwrap();
        assert_balanced(&graph, &probabilities, &visits);
    }
}

#[test]
fn a_sparse_cycle_that_fills_in_is_finished_densely() {
    let graph = tangle(2000);
    let probabilities = shares(&graph, |_| 1.0);
    let options = Options::default().with_budget(600_000);
    assert!(Counts::new(&graph, graph.entry(), &options).is_err());
    assert_balanced(&graph, &probabilities, &solve(&graph, &probabilities, &options).unwrap());
}

#[test]
fn chances_below_the_range_of_the_matrix_still_count() {
    // Control climbs from one of three layers to the next with chance 1e-200, and else falls back to
    // the lowest. Only the highest has an exit. The entry lies in the middle one and is removed
    // first, which leaves links of 1e-400.
    const SIZE: usize = 40;
    let layer = |node: usize| [1, 0, 2, 3][node / SIZE];
    let pairs = (0..3 * SIZE).flat_map(|from| (0..3 * SIZE).map(move |to| (from, to)));
    let inner = pairs.filter(|&(from, to)| layer(to) == 0 || layer(to) == layer(from) + 1);
    let graph =
        shapes::graph(3 * SIZE + 1, inner.chain((2 * SIZE..3 * SIZE).map(|from| (from, 3 * SIZE))));
    let is_rare = |target: NodeId| (1..3).contains(&layer(target.index()));
    let probabilities = shares(&graph, |edge| if is_rare(edge.target()) { 1e-200 } else { 1.0 });

    let visits = solve(&graph, &probabilities, &Options::default()).unwrap();
    let third = (SIZE + 1) as f64 / SIZE as f64;
    for (node, &visits) in visits.iter().enumerate() {
        assert_close(visits, [f64::MAX, third * 1e200, third, 1.0][layer(node)]);
    }
}

#[test]
fn an_interpreter_that_never_returns_is_infinite() {
    let graph = interpreter(64, 2);
    let probabilities = shares(&graph, |edge| if edge.target().index() == 1 { 0.0 } else { 1.0 });
    let visits = solve(&graph, &probabilities, &Options::default()).unwrap();
    assert_eq!(visits[..2], [1.0, 0.0]);
    assert!(visits[2..].iter().all(|&visits| visits == f64::INFINITY));
}

#[test]
fn the_dense_kernel_keeps_to_the_budget() {
    let graph = interpreter(96, 1);
    let with_budget =
        |steps| solve(&graph, &shares(&graph, |_| 1.0), &Options::default().with_budget(steps));
    let steps = 96 * 96 * 96 / 768;
    assert!(with_budget(steps).is_ok());
    assert!(matches!(with_budget(steps - 1), Err(FrequencyError::Budget(_))));
}

#[test]
fn a_dense_reducible_loop_needs_no_budget() {
    let forward = (0..100).flat_map(|from| (from + 1..=100).map(move |to| (from, to)));
    let graph = shapes::graph(101, forward.chain((1..100).map(|from| (from, 0))));
    let probabilities = shares(&graph, |_| 1.0);
    let visits = solve(&graph, &probabilities, &Options::default().with_budget(0)).unwrap();
    assert_balanced(&graph, &probabilities, &visits);
}
