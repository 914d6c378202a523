use elimflow_graph::{Edge, EdgeMap, Flowgraph, NodeList, NodeMap};
use elimflow_paths::algebras::{Distance, ShortestPaths};
use elimflow_testkit::{rng, samples};

use crate::every_solver;

/// What still improves after n rounds lies behind a negative cycle.
fn bellman_ford(graph: &Flowgraph, length: impl Fn(Edge) -> i64) -> NodeMap<Distance> {
    let mut distances = NodeMap::filled(graph.node_count(), Distance::Unreachable);
    distances[graph.entry()] = Distance::Finite(0);
    for round in 0..2 * graph.node_count() {
        for &edge in graph.edges().as_slice() {
            let offer = match distances[edge.source()] {
                Distance::Finite(before) => Distance::Finite(before + i128::from(length(edge))),
                other => other,
            };
            if offer < distances[edge.target()] {
                distances[edge.target()] =
                    if round < graph.node_count() { offer } else { Distance::Unbounded };
            }
        }
    }
    distances
}

#[test]
fn distances_are_those_of_bellman_and_ford() {
    let mut rng = rng();
    for graph in samples(400) {
        let scale = if rng.bool() { 1 } else { i64::MAX / 9 };
        let lengths: EdgeMap<_> = graph.edges().keys().map(|_| rng.i64(-2..=9) * scale).collect();
        let length = |edge| lengths[graph.edge_id(edge).unwrap()];
        let expected = bellman_ford(&graph, length);
        for options in every_solver() {
            let weight = |_: &mut _, edge| length(edge).into();
            let paths =
                elimflow_paths::solve(&graph, graph.entry(), &mut ShortestPaths, weight, &options)
                    .unwrap();
            let found =
                graph.nodes().map(|node| *paths.get(node).unwrap_or(&Distance::Unreachable));
            assert_eq!(NodeMap::from_iter(found), expected, "{options:?} on {graph:?}");
        }
    }
}
