use std::collections::BTreeMap;

use elimflow_graph::{Flowgraph, Graph, NodeId, NodeList, NodeMap};
use elimflow_paths::Options;
use elimflow_paths::algebras::{CostError, worst_case_costs};
use elimflow_testkit::{definitions, on_small_stack, rng, samples, shapes};

use crate::every_solver;

/// Follows every run within the bounds. A state is a node, and how often control has returned to
/// each of its dominators since it last came there by another edge.
fn enumerate(
    graph: &Flowgraph,
    costs: &NodeMap<u64>,
    bounds: &NodeMap<u64>,
) -> NodeMap<Option<u64>> {
    let dominators = definitions::dominators(graph, graph.entry());
    let mut worst = NodeMap::filled(graph.node_count(), None);
    let mut seen = BTreeMap::new();
    let mut runs = vec![(graph.entry(), BTreeMap::<NodeId, u64>::new(), costs[graph.entry()])];
    while let Some((node, returns, cost)) = runs.pop() {
        let best = seen.entry((node, returns.clone())).or_insert(None);
        if *best >= Some(cost) {
            continue;
        }
        *best = Some(cost);
        worst[node] = worst[node].max(Some(cost));
        for next in graph.successors(node) {
            let mut returns = returns.clone();
            returns.retain(|header, _| dominators[next].contains(header));
            if dominators[node].contains(&next) {
                *returns.entry(next).or_default() += 1;
            }
            if returns.get(&next).is_none_or(|&count| count <= bounds[next]) {
                runs.push((next, returns, cost + costs[next]));
            }
        }
    }
    worst
}

#[test]
fn costs_are_those_of_enumeration() {
    let mut rng = rng();
    for graph in samples(1200).filter(|graph| graph.node_count() < 11) {
        let [costs, bounds] =
            [20, 3].map(|end| NodeMap::from_iter(graph.nodes().map(|_| rng.u64(..end))));
        let is_reducible = definitions::is_reducible(&graph, graph.entry());
        let expected = is_reducible.then(|| enumerate(&graph, &costs, &bounds));
        for options in every_solver() {
            let (cost, bound) = (|node| costs[node], |node| Some(bounds[node]));
            let found = worst_case_costs(&graph, graph.entry(), cost, bound, &options);
            assert_eq!(matches!(found, Err(CostError::Irreducible { .. })), !is_reducible);
            assert_eq!(found.ok(), expected, "{options:?} on {graph:?}, {costs:?}, {bounds:?}");
        }
    }
}

#[test]
fn two_back_edges_share_one_bound() {
    let graph = shapes::switch_loop(2);
    for options in every_solver() {
        let costs = worst_case_costs(&graph, graph.entry(), |_| 1, |_| Some(10), &options).unwrap();
        assert_eq!(costs[NodeId::new(4)], Some(1 + 11 + 10 + 1));
    }
}

#[test]
fn a_loop_without_a_bound_is_named() {
    let graph = shapes::nested_while(3);
    let bound = |header: NodeId| (header.index() != 2).then_some(5);
    let error =
        worst_case_costs(&graph, graph.entry(), |_| 1, bound, &Options::default()).unwrap_err();
    assert_eq!(error.to_string(), "the loop whose header is node 2 has no bound");
}

#[test]
fn a_cost_that_overflows_is_an_error() {
    let graph = shapes::nested_repeat(20_000);
    let solve = |bound| {
        on_small_stack(|| {
            worst_case_costs(&graph, graph.entry(), |_| 1, |_| Some(bound), &Options::default())
        })
    };
    assert!(matches!(solve(1), Err(CostError::Overflow { .. })));
    assert_eq!(solve(0).unwrap().as_slice().last(), Some(&Some(40_002)));
}
