//! Intervals, T1/T2 and the depth, against their definitions and Hecht and Ullman's theorems.

use std::collections::BTreeSet;

use elimflow_decomp::reduction::{Depth, Intervals, Reduction, Step, derived_sequence};
use elimflow_graph::{
    DepthFirst, Edge, EdgeClass, Flowgraph, Graph, NodeId, NodeList, NodeMap, Predecessors,
};
use elimflow_testkit::definitions::{self, Nodes, reachable};
use elimflow_testkit::{on_small_stack, samples, shapes};

fn interval_by_definition(graph: &Flowgraph, header: NodeId) -> Nodes {
    let live = reachable(graph, graph.entry());
    let mut interval = Nodes::from([header]);
    while let Some(&next) = live.difference(&interval).find(|&&node| {
        let mut sources = graph.predecessors(node).filter(|source| live.contains(source));
        node != graph.entry() && sources.all(|source| interval.contains(&source))
    }) {
        interval.insert(next);
    }
    interval
}

fn live_edges(graph: &Flowgraph) -> BTreeSet<Edge> {
    reachable(graph, graph.entry()).into_iter().flat_map(|node| graph.out_edges(node)).collect()
}

#[test]
fn intervals_are_those_of_the_definition() {
    for graph in samples(600) {
        let intervals = Intervals::new(&graph, graph.entry());
        let mut covered = Vec::new();
        for id in intervals.derived().nodes() {
            let nodes = intervals.nodes(id);
            let expected = interval_by_definition(&graph, nodes[0]);
            assert_eq!(Nodes::from_iter(nodes.iter().copied()), expected, "{graph:?}");
            for (place, &node) in nodes.iter().enumerate() {
                assert_eq!(intervals.interval(node), Some(id));
                let is_earlier = |target| nodes[1..=place].contains(&target);
                assert!(!graph.successors(node).any(is_earlier), "{graph:?}");
            }
            covered.extend_from_slice(nodes);
        }
        covered.sort();
        assert!(covered.into_iter().eq(reachable(&graph, graph.entry())), "{graph:?}");

        let image = |edge: &Edge| [edge.source(), edge.target()].map(|end| intervals.interval(end));
        let expected: BTreeSet<_> =
            live_edges(&graph).iter().map(image).filter(|ends| ends[0] != ends[1]).collect();
        let edges = intervals.derived().edges().as_slice().iter();
        let mut found = Vec::from_iter(edges.map(|edge| [edge.source(), edge.target()].map(Some)));
        found.sort();
        assert!(found.into_iter().eq(expected), "{graph:?}");
    }
}

#[test]
fn the_three_tests_of_reducibility_agree() {
    for graph in samples(1500) {
        let reduction = Reduction::new(&graph, graph.entry());
        let sequence = Vec::from_iter(derived_sequence(&graph, graph.entry()));
        let own_size = reachable(&graph, graph.entry()).len();
        let limit_size = sequence.last().map_or(own_size, |last| last.derived().node_count());

        let expected = definitions::is_reducible(&graph, graph.entry());
        assert_eq!((reduction.is_reducible(), limit_size == 1), (expected, expected), "{graph:?}");
        assert_eq!(reduction.region_count(), limit_size, "{graph:?}");
        assert_eq!(reduction.derived_length(), sequence.len(), "{graph:?}");
    }
}

#[test]
fn the_parse_replays() {
    for graph in samples(600) {
        let reduction = Reduction::new(&graph, graph.entry());
        let dominators = definitions::dominators(&graph, graph.entry());
        let mut region: NodeMap<_> = graph.nodes().collect();
        let mut left = live_edges(&graph);
        for (step, removed) in reduction.parse() {
            let (source, target) = match step {
                Step::T1 { region, .. } => (region, region),
                Step::T2 { region, consumed, .. } => (region, consumed),
                _ => unreachable!("there are two transformations"),
            };
            let entering = || left.iter().filter(|edge| region[edge.target()] == target);
            let between = entering().filter(|edge| region[edge.source()] == source);
            assert!(!removed.is_empty() && between.eq(removed), "{step:?} in {graph:?}");
            assert!(source == target || target != graph.entry() && entering().eq(removed));
            for edge in removed {
                assert_eq!(dominators[edge.source()].contains(&edge.target()), source == target);
                left.remove(edge);
            }
            region
                .as_mut_slice()
                .iter_mut()
                .filter(|at| **at == target)
                .for_each(|at| *at = source);
        }
        assert_eq!(left.is_empty(), reduction.is_reducible());
        for node in graph.nodes() {
            let is_reachable = !dominators[node].is_empty();
            assert_eq!(reduction.region(node), is_reachable.then_some(region[node]));
        }
    }
}

fn deepest(graph: &Flowgraph, search: &DepthFirst, path: &mut Vec<NodeId>, node: NodeId) -> usize {
    path.push(node);
    let mut most = 0;
    for edge in graph.out_edges(node) {
        if !path.contains(&edge.target()) {
            let own = usize::from(search.class(edge) == Some(EdgeClass::Retreating));
            most = most.max(own + deepest(graph, search, path, edge.target()));
        }
    }
    path.pop();
    most
}

#[test]
fn the_depth_is_that_of_the_deepest_path_and_at_most_k() {
    for graph in samples(2000).filter(|graph| graph.node_count() < 20) {
        let search = DepthFirst::new(&graph, graph.entry());
        let from = |&start| deepest(&graph, &search, &mut Vec::new(), start);
        let expected = search.preorder().iter().map(from).max().unwrap();
        assert_eq!(Depth::new(&graph, graph.entry()).exact(), Some(expected), "{graph:?}");

        let reduction = Reduction::new(&graph, graph.entry());
        assert!(!reduction.is_reducible() || reduction.derived_length() >= expected, "{graph:?}");
        for budget in [0, 3, 20] {
            let depth = Depth::with_budget(&graph, graph.entry(), budget);
            assert!((depth.lower_bound()..=depth.upper_bound()).contains(&expected), "{graph:?}");
        }
    }
}

#[test]
fn k_can_be_far_above_d() {
    let graph = shapes::nested_repeat(30);
    assert_eq!(Reduction::new(&graph, graph.entry()).derived_length(), 31);
    assert_eq!(Depth::new(&graph, graph.entry()).exact(), Some(1));
    let hasty = Depth::with_budget(&graph, graph.entry(), 5);
    assert_eq!((hasty.exact(), hasty.lower_bound(), hasty.upper_bound()), (None, 1, 30));
}

#[test]
fn nine_nodes_with_every_edge_are_exact() {
    let graph = shapes::graph(9, (0..81).map(|pair| (pair / 9, pair % 9)));
    assert_eq!(Depth::new(&graph, graph.entry()).exact(), Some(8));
}

#[test]
fn large_graphs_fit_a_small_stack() {
    on_small_stack(|| {
        for (name, family) in shapes::FAMILIES {
            let graph = family(20_000);
            let is_reducible = !matches!(name, "two-way-chain" | "irreducible-row");
            assert_eq!(
                Reduction::new(&graph, graph.entry()).is_reducible(),
                is_reducible,
                "{name}"
            );
            assert!(Intervals::new(&graph, graph.entry()).interval(NodeId::new(19_999)).is_some());
        }
        let nest = shapes::nested_while(20_000);
        assert_eq!(Depth::with_budget(&nest, nest.entry(), 100_000).upper_bound(), 19_999);
    });
}
