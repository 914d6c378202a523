//! The weak topological order against its definition, and against Bourdoncle's recursive algorithm.

use elimflow_dataflow::monotone::WeakTopologicalOrder;
use elimflow_graph::{DepthFirst, Flowgraph, FnGraph, Graph, NodeId, NodeList};
use elimflow_testkit::definitions::{Nodes, reachable};
use elimflow_testkit::{on_small_stack, samples, shapes};

/// Splits `nodes` into strongly connected components, and each of those again without its head.
fn by_recursion(graph: &Flowgraph, search: &DepthFirst, nodes: &Nodes) -> Vec<String> {
    let within =
        FnGraph::new(graph.node_count(), |it| graph.successors(it).filter(|to| nodes.contains(to)));
    let (mut left, mut elements) = (nodes.clone(), Vec::new());
    for head in search.reverse_postorder() {
        if left.remove(&head) {
            let mut rest = reachable(&within, head);
            rest.retain(|&node| node != head && reachable(&within, node).contains(&head));
            left = &left - &rest;
            elements.push(if rest.is_empty() && graph.successors(head).all(|to| to != head) {
                head.to_string()
            } else {
                let inner = [vec![head.to_string()], by_recursion(graph, search, &rest)];
                format!("({})", inner.concat().join(" "))
            });
        }
    }
    elements
}

#[test]
fn the_order_is_that_of_the_recursive_decomposition() {
    for graph in samples(300) {
        let (entry, search) = (graph.entry(), DepthFirst::new(&graph, graph.entry()));
        let expected = by_recursion(&graph, &search, &reachable(&graph, entry)).join(" ");
        assert_eq!(WeakTopologicalOrder::new(&graph, entry).to_string(), expected, "{graph:?}");
    }
}

#[test]
fn the_queries_agree_and_only_an_edge_to_an_enclosing_head_leads_back() {
    for graph in samples(300) {
        let order = WeakTopologicalOrder::new(&graph, graph.entry());
        let holds = |head, node| order.component(head).is_some_and(|nodes| nodes.contains(&node));
        for node in graph.nodes().chain([NodeId::new(graph.node_count())]) {
            assert_eq!(order.position(node), order.nodes().iter().position(|&it| it == node));
            let mut heads = order.nodes().iter().copied().filter(|&head| head != node);
            assert_eq!(order.enclosing_head(node), heads.rfind(|&head| holds(head, node)));
        }
        for edge in order.nodes().iter().flat_map(|&node| graph.out_edges(node)) {
            let (from, to) = (edge.source(), edge.target());
            assert!(order.position(from) < order.position(to) || holds(to, from), "{graph:?}");
        }
    }
}

#[test]
fn large_and_deep_graphs_need_no_stack() {
    for (name, shape) in shapes::FAMILIES {
        let graph = shape(100_000);
        let text = on_small_stack(|| WeakTopologicalOrder::new(&graph, graph.entry()).to_string());
        assert_eq!(text.split(' ').count(), graph.node_count(), "{name}");
        assert_eq!(text.matches('(').count(), text.matches(')').count(), "{name}");
    }
}
