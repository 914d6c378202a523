use elimflow_expr::Algebra;
use elimflow_graph::{Edge, EdgeMap, Flowgraph, FnGraph, Graph, NodeId, NodeList, NodeMap};
use elimflow_paths::Options;
use elimflow_paths::algebras::{Estimate, ExpectedVisits, FrequencyError, frequencies};
use elimflow_testkit::definitions::reachable;
use elimflow_testkit::{on_small_stack, rng, samples, shapes};

use crate::every_solver;

#[track_caller]
pub(crate) fn assert_close(found: f64, expected: f64) {
    assert!(
        found == expected || (found / expected - 1.0).abs() < 1e-9,
        "{found} is not {expected}"
    );
}

pub(crate) fn solve(
    graph: &Flowgraph,
    probabilities: &[f64],
    options: &Options,
) -> Result<Vec<f64>, FrequencyError> {
    let probability = |edge| probabilities[graph.edge_id(edge).unwrap().index()];
    frequencies(graph, graph.entry(), probability, options).map(Vec::from)
}

/// Each edge's share of the weights of its source's edges.
pub(crate) fn shares(graph: &Flowgraph, weight: impl FnMut(Edge) -> f64) -> Vec<f64> {
    let weights: EdgeMap<f64> = graph.edges().as_slice().iter().copied().map(weight).collect();
    let mut sums = NodeMap::filled(graph.node_count(), 0.0);
    graph.edges().iter().for_each(|(id, edge)| sums[edge.source()] += weights[id]);
    graph.edges().iter().map(|(id, edge)| weights[id] / sums[edge.source()]).collect()
}

/// The visits by the matrix-tree theorem, which only adds and multiplies. Each way to pick one edge
/// for each passing node so that no cycle forms is a term of the determinant; the terms of a node's
/// numerator are those in which that node picks none, and the entry's picks lead to it.
fn by_forests(graph: &Flowgraph, probabilities: &[f64]) -> Vec<f64> {
    let probability = |edge| probabilities[graph.edge_id(edge).unwrap().index()];
    let possible = |node| graph.out_edges(node).filter(|&edge| probability(edge) > 0.0);
    let taken = FnGraph::new(graph.node_count(), |node| possible(node).map(Edge::target));
    let returns = |node| {
        reachable(&taken, node).into_iter().all(|other| reachable(&taken, other).contains(&node))
    };
    let live = reachable(&taken, graph.entry());
    let passing = Vec::from_iter(live.iter().copied().filter(|&node| !returns(node)));

    let forests = |root: Option<NodeId>| {
        let mut picks = vec![(NodeMap::filled(graph.node_count(), None), 1.0)];
        for &node in passing.iter().filter(|&&node| Some(node) != root) {
            let extend = |(picked, weight): &(NodeMap<Option<NodeId>>, f64), edge: Edge| {
                let mut onward = std::iter::successors(Some(edge.target()), |&at| picked[at]);
                onward.all(|at| at != node).then(|| {
                    let mut picked = picked.clone();
                    picked[node] = Some(edge.target());
                    (picked, weight * probability(edge))
                })
            };
            picks = picks
                .iter()
                .flat_map(|pick| possible(node).filter_map(|edge| extend(pick, edge)))
                .collect();
        }
        let end = |picked: &NodeMap<_>| {
            std::iter::successors(Some(graph.entry()), |&at| picked[at]).last()
        };
        picks
            .iter()
            .filter(|(picked, _)| root.is_none() || end(picked) == root)
            .map(|pick| pick.1)
            .sum::<f64>()
    };
    let visits = |node| match (live.contains(&node), returns(node) && possible(node).count() > 0) {
        (false, _) => 0.0,
        (true, true) => f64::INFINITY,
        (true, false) => forests(Some(node)) / forests(None),
    };
    graph.nodes().map(visits).collect()
}

#[test]
fn visits_are_those_of_the_matrix_tree_theorem() {
    let mut rng = rng();
    for graph in samples(2000).filter(|graph| graph.node_count() < 12) {
        // Ordinary odds, or ones so uneven that loops need the elimination that never subtracts.
        let spread = if rng.bool() { 1 } else { 20 };
        let probabilities = shares(&graph, |edge| match rng.u8(..8) {
            0 if edge.slot() > 0 => 0.0,
            _ => (0.1 + rng.f64()) * 0.1_f64.powi(rng.i32(0..spread)),
        });
        let expected = by_forests(&graph, &probabilities);
        for options in every_solver() {
            let found = solve(&graph, &probabilities, &options).unwrap();
            found
                .iter()
                .zip(&expected)
                .for_each(|(&found, &expected)| assert_close(found, expected));
        }
    }
}

#[test]
fn a_loop_with_two_ways_in() {
    let graph = shapes::graph(4, [(0, 1), (0, 2), (1, 2), (1, 3), (2, 1), (2, 3)]);
    for options in every_solver() {
        let visits = solve(&graph, &[0.75, 0.25].repeat(3), &options).unwrap();
        assert_close(visits[1], 15.0 / 7.0);
        assert_close(visits[2], 13.0 / 7.0);
    }
}

#[test]
fn nests_of_loops_that_are_rarely_left() {
    for (depth, leave) in [(1, 1e-12), (3, 1e-12), (100, 0.1), (2, 1e-100)] {
        let graph = shapes::nested_repeat(depth);
        let probabilities =
            shares(&graph, |edge| if edge.slot() == 0 { leave } else { 1.0 - leave });
        for options in every_solver() {
            let visits = solve(&graph, &probabilities, &options).unwrap();
            (0..=depth).for_each(|level| assert_close(visits[level], leave.powi(-(level as i32))));
            assert_close(visits[2 * depth + 1], 1.0);
        }
    }
}

#[test]
fn a_hundred_nested_while_loops() {
    let graph = shapes::nested_while(100);
    let goes_on = |edge: Edge| edge.source() <= edge.target() && edge.target().index() <= 100;
    let probabilities = shares(&graph, |edge| if goes_on(edge) { 0.9 } else { 0.1 });
    for options in every_solver() {
        let visits = solve(&graph, &probabilities, &options).unwrap();
        (1..=100)
            .for_each(|level| assert_close(visits[level], 10.0 * 9_f64.powi(level as i32 - 1)));
    }
}

#[test]
fn a_dense_loop_that_is_rarely_left() {
    // By symmetry, each of the 30 nodes of the loop has an equal part of its 1e15 steps.
    let inner = (1..=30).flat_map(|source| (1..=31).map(move |target| (source, target)));
    let graph = shapes::graph(32, (1..=30).map(|target| (0, target)).chain(inner));
    let probabilities =
        shares(&graph, |edge| if edge.target().index() == 31 { 30e-15 } else { 1.0 });
    let visits = solve(&graph, &probabilities, &Options::default()).unwrap();
    visits[1..=30].iter().for_each(|&visits| assert_close(visits, 1e15 / 30.0));
}

#[test]
fn a_count_beyond_the_range_is_finite_and_spoils_no_other() {
    let graph = shapes::nested_repeat(1100);
    for options in every_solver() {
        let visits = solve(&graph, &shares(&graph, |_| 1.0), &options).unwrap();
        assert_eq!((visits[1100], visits[2201]), (f64::MAX, 1.0));
        assert_close(visits[1000], 2_f64.powi(1000));
    }
}

#[test]
fn a_chance_below_the_range_still_counts() {
    // Two edges of 1e-200 lead to a loop that repeats 1e300 times, and on to one without an end.
    let graph = shapes::graph(5, [(0, 1), (0, 4), (1, 2), (1, 4), (2, 3), (2, 2), (3, 3)]);
    for options in every_solver() {
        let visits =
            solve(&graph, &[1e-200, 1.0, 1e-200, 1.0, 1e-300, 1.0, 1.0], &options).unwrap();
        assert_close(visits[2], 1e-100);
        assert_eq!(visits[3], f64::INFINITY);
    }
}

#[test]
fn rounded_probabilities_do_not_end_an_endless_loop() {
    let graph = shapes::graph(2, [(0, 1), (1, 1), (1, 1), (1, 1)]);
    for third in [0.33, 1.0 / 3.0, 0.334] {
        let visits = solve(&graph, &[1.0, third, third, third], &Options::default());
        assert_eq!(visits.unwrap(), [1.0, f64::INFINITY]);
    }
}

#[test]
fn bad_probabilities_are_refused() {
    let graph = shapes::graph(2, [(0, 1), (0, 0)]);
    let message = |first, second| {
        solve(&graph, &[first, second], &Options::default()).unwrap_err().to_string()
    };
    for bad in [1.5, -0.25, f64::NAN, f64::INFINITY] {
        assert_eq!(
            message(0.5, bad),
            format!("the probability of edge 0→0 is {bad}, which is not between 0 and 1")
        );
    }
    for sum in [0.0, 0.97, 1.03] {
        assert_eq!(
            message(sum / 2.0, sum / 2.0),
            format!("the probabilities of the edges that leave node 0 sum to {sum}, not to 1")
        );
    }
}

#[test]
fn the_elimination_that_never_subtracts_keeps_to_the_budget() {
    let graph = shapes::nested_repeat(100);
    let outcome = solve(&graph, &shares(&graph, |_| 1.0), &Options::default().with_budget(10));
    assert!(matches!(outcome, Err(FrequencyError::OverBudget { budget: 10, .. })));
}

#[test]
fn large_graphs_lose_no_flow_on_a_small_stack() {
    for (name, family) in shapes::FAMILIES {
        let graph = family(20_000);
        let visits =
            on_small_stack(|| solve(&graph, &shares(&graph, |_| 1.0), &Options::default()))
                .unwrap();
        let exits = graph.nodes().filter(|&node| graph.successors(node).next().is_none());
        let expected = if name == "irreducible-row" { 0.0 } else { 1.0 };
        assert_close(exits.map(|exit| visits[exit.index()]).sum(), expected);
    }
}

#[test]
fn an_estimate_grows_less_certain_only_where_it_rounds() {
    let (third, rounding) = (Estimate::of_probability(1.0 / 3.0).unwrap(), f64::EPSILON / 2.0);
    let one = ExpectedVisits.one();
    assert_eq!(ExpectedVisits.seq(&one, &third).within(rounding), Some(1.0 / 3.0));
    assert_eq!(ExpectedVisits.seq(&third, &third).within(2.5 * rounding), None);
    assert_eq!(ExpectedVisits.star(&one).within(f64::MAX), None);
}
