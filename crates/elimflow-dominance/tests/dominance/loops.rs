use std::collections::BTreeSet;

use elimflow_dominance::{Loop, LoopForest, LoopId};
use elimflow_graph::{Flowgraph, Graph, NodeId, Predecessors};
use elimflow_testkit::definitions::{self, Nodes};
use elimflow_testkit::{rng, samples, shapes};

use crate::{probes, sorted};

/// The strongly connected components among `nodes` that hold a cycle.
fn cycles(graph: &Flowgraph, nodes: &Nodes) -> BTreeSet<Nodes> {
    let after = |node| definitions::reached(graph, graph.successors(node), |n| nodes.contains(&n));
    let reach = Vec::from_iter(probes(graph).map(after));
    let around = |node: &NodeId| {
        let returns = |other: &NodeId| reach[other.index()].contains(node);
        reach[node.index()].iter().copied().filter(returns).collect::<Nodes>()
    };
    nodes.iter().map(around).filter(|component| !component.is_empty()).collect()
}

fn node_set(found: Loop<'_>) -> Nodes {
    found.nodes().iter().copied().collect()
}

fn check_boundary(graph: &Flowgraph, reachable: &Nodes, found: Loop<'_>) {
    let nodes = node_set(found);
    let is_outside = |node| reachable.contains(&node) && !nodes.contains(&node);
    let is_entry =
        |&node: &NodeId| node == graph.entry() || graph.predecessors(node).any(is_outside);
    let entries = sorted(nodes.iter().copied().filter(is_entry));
    assert_eq!(sorted(found.entries()), entries, "{found:?} {graph:?}");
    assert_eq!(found.entries().next(), Some(found.header()));
    assert_eq!(found.is_reducible(), entries.len() == 1);

    let edges = || nodes.iter().flat_map(|&node| graph.out_edges(node));
    assert_eq!(sorted(found.exits()), sorted(edges().filter(|edge| is_outside(edge.target()))));
    let latches = edges().filter(|edge| edge.target() == found.header()).map(|edge| edge.source());
    assert!(found.latches().iter().eq(&Nodes::from_iter(latches)));
}

#[test]
fn loops_are_the_components_that_remain_without_headers() {
    for graph in samples(1000) {
        let forest = LoopForest::new(&graph, graph.entry());
        let reachable = definitions::reachable(&graph, graph.entry());
        assert_eq!(forest.is_reducible(), definitions::is_reducible(&graph, graph.entry()));
        assert_eq!(sorted(forest.outermost().map(node_set)), sorted(cycles(&graph, &reachable)));
        assert!(forest.outermost().all(|found| found.parent().is_none()));
        for found in forest.loops() {
            let mut body = node_set(found);
            assert!(body.remove(&found.header()));
            assert_eq!(sorted(found.children().map(node_set)), sorted(cycles(&graph, &body)));
            assert!(found.children().all(|inner| inner.parent().map(Loop::id) == Some(found.id())));
            check_boundary(&graph, &reachable, found);
        }
    }
}

#[test]
fn a_nest_with_many_jumps_has_the_entries_and_exits_of_the_definition() {
    let mut rng = rng();
    for _ in 0..20 {
        // Long lists of crossings are indexed, where short ones are scanned.
        let chain = (1..120).map(|node| (node - 1, node));
        let jumps = Vec::from_iter((0..150).map(|_| (rng.usize(1..120), rng.usize(1..120))));
        let graph = shapes::graph(120, chain.chain(jumps));
        let forest = LoopForest::new(&graph, graph.entry());
        let reachable = definitions::reachable(&graph, graph.entry());
        forest.loops().for_each(|found| check_boundary(&graph, &reachable, found));
    }
}

#[test]
fn queries_and_orders_agree_with_the_loops() {
    for graph in samples(500) {
        let forest = LoopForest::new(&graph, graph.entry());
        assert!(forest.get(LoopId::new(forest.loops().len())).is_none());
        for node in probes(&graph) {
            let around = || forest.loops().filter(|found| found.nodes().contains(&node));
            assert_eq!(forest.depth(node), around().count());
            assert_eq!(forest.innermost(node).map(Loop::id), around().next_back().map(Loop::id));
            assert!(forest.loops().all(|l| l.contains(node) == l.nodes().contains(&node)));
        }
        for found in forest.loops() {
            assert_eq!(forest.get(found.id()).map(Loop::header), Some(found.nodes()[0]));
            for (place, &node) in found.nodes().iter().enumerate() {
                for target in graph.successors(node).filter(|n| found.nodes()[..=place].contains(n))
                {
                    let repeated = forest.innermost(target).unwrap();
                    assert!(repeated.header() == target && repeated.latches().contains(&node));
                }
            }
        }
    }
}
