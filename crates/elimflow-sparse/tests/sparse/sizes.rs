//! Each form keeps just the nodes that its definition names.

use std::collections::BTreeSet;

use elimflow_graph::{Edge, Flowgraph, FnGraph, Graph, NodeId, NodeList, NodeMap, Reversed};
use elimflow_sparse::{Form, SparseGraph};
use elimflow_testkit::definitions::{Nodes, frontiers, reachable, reached};
use elimflow_testkit::shapes;

use crate::{FORMS, cases, effective};

fn build(graph: &Flowgraph, form: Form, modifying: &Nodes) -> SparseGraph {
    SparseGraph::new(graph, graph.entry(), form, modifying.iter().copied())
}

#[test]
fn minimal_is_no_larger_than_compact_and_compact_than_the_others() {
    let mut is_sometimes_smaller = [false; 3];
    for (graph, modifying) in cases(1500) {
        let [compact, seg, qpg, minimal] = FORMS.map(|form| build(&graph, form, &modifying));
        let pairs = [(&minimal, &compact), (&compact, &seg), (&compact, &qpg)];
        for ((small, large), seen) in pairs.into_iter().zip(&mut is_sometimes_smaller) {
            assert!(small.node_count() <= large.node_count(), "{graph:?} with {modifying:?}");
            assert!(small.edge_count() <= large.edge_count(), "{graph:?} with {modifying:?}");
            *seen |= small.node_count() < large.node_count();
        }
    }
    assert_eq!(is_sometimes_smaller, [true; 3]);
}

#[test]
fn the_sparse_evaluation_graph_keeps_the_iterated_frontier() {
    for (graph, modifying) in cases(500) {
        let frontiers = frontiers(&graph, graph.entry());
        let steps = FnGraph::new(graph.node_count(), |node| frontiers[node].iter().copied());
        let kept = reached(&steps, effective(&graph, &modifying), |_| true);
        assert_keeps(&graph, Form::SparseEvaluation, &modifying, &kept);
    }
}

/// Checks that the sparse nodes are `kept`, one each.
fn assert_keeps(graph: &Flowgraph, form: Form, modifying: &Nodes, kept: &Nodes) {
    let sparse = build(graph, form, modifying);
    let images = Nodes::from_iter(kept.iter().filter_map(|&node| sparse.sparse_node(node)));
    let counts = [sparse.node_count(), images.len()];
    assert_eq!(counts, [kept.len(); 2], "{graph:?} with {modifying:?}");
}

#[test]
fn the_minimal_graph_has_a_node_for_each_set_of_last_modifiers() {
    for (graph, modifying) in cases(1500) {
        let modifiers = effective(&graph, &modifying);
        let mut last = NodeMap::filled(graph.node_count(), Nodes::new());
        for &modifier in &modifiers {
            let fed = reached(&graph, [modifier], |to| to == modifier || !modifiers.contains(&to));
            fed.into_iter().for_each(|node| _ = last[node].insert(modifier));
        }
        let mut seen = BTreeSet::new();
        let kept = graph
            .nodes()
            .filter(|&node| !last[node].is_empty() && seen.insert(&last[node]))
            .collect();
        assert_keeps(&graph, Form::Minimal, &modifying, &kept);
    }
}

/// Every set of nodes that one edge enters and one leaves, once a virtual node leads from the exits
/// to the entry. All the nodes of `graph` must be reachable.
fn single_entry_single_exit_regions(graph: &Flowgraph) -> Vec<Nodes> {
    let reversed = Reversed::new(graph);
    let outside = reversed.virtual_exit();
    let closing = reversed.successors(outside).map(|exit| Edge::new(exit, 1 << 20, outside));
    let edges = Vec::from_iter(graph.edges().as_slice().iter().copied().chain(closing));
    let mut regions = Vec::new();
    for (entering, leaving) in edges.iter().flat_map(|a| edges.iter().map(move |b| (a, b))) {
        let without_exit = FnGraph::new(reversed.node_bound(), |node| {
            let others = edges.iter().filter(move |&edge| edge.source() == node && edge != leaving);
            others.map(|edge| edge.target())
        });
        let region = reachable(&without_exit, entering.target());
        let enters =
            |edge: &&Edge| !region.contains(&edge.source()) && region.contains(&edge.target());
        if !region.contains(&outside) && edges.iter().filter(enters).eq([entering]) {
            regions.push(region);
        }
    }
    regions
}

#[test]
fn the_quick_propagation_graph_bypasses_each_region_that_modifies_nothing() {
    for (graph, modifying) in cases(700).filter(|(graph, _)| graph.node_count() < 24) {
        let live = reachable(&graph, graph.entry());
        if live.len() < graph.node_count() || !Reversed::new(&graph).endless().is_empty() {
            continue;
        }
        let modifiers = effective(&graph, &modifying);
        let mut regions = single_entry_single_exit_regions(&graph);
        regions.retain(|region| region.is_disjoint(&modifiers));
        let kept = &live - &regions.into_iter().flatten().collect();
        assert_keeps(&graph, Form::QuickPropagation, &modifying, &kept);
    }
}

#[test]
fn an_endless_loop_that_modifies_nothing_is_a_region() {
    let graph = shapes::graph(4, [(0, 1), (0, 2), (2, 3), (3, 2)]);
    assert_eq!(build(&graph, Form::QuickPropagation, &Nodes::new()).node_count(), 1);
}

#[test]
fn only_the_minimal_graph_shares_two_joins_of_the_same_values() {
    let graph = shapes::graph(5, [(0, 1), (0, 2), (1, 3), (2, 3), (1, 4), (2, 4)]);
    let modifying = Nodes::from([1, 2].map(NodeId::new));
    assert_eq!(FORMS.map(|form| build(&graph, form, &modifying).node_count()), [5, 5, 5, 4]);
}
