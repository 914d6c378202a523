use elimflow_structure::{
    Edge, Flowgraph, FnGraph, Graph, NodeId, NodeList, Options, Reducible, StructureError,
};
use elimflow_testkit::{definitions, shapes};

use crate::{graphs, node};

/// Checks `result` against `graph`, and returns the originals of its copies and its dispatch nodes.
fn check(graph: &Flowgraph, result: &Reducible) -> (Vec<NodeId>, usize) {
    assert_eq!(result.entry(), graph.entry());
    assert!(definitions::is_reducible(result, result.entry()), "{graph:?}");
    assert!(result.nodes().eq(definitions::reachable(result, result.entry())), "{graph:?}");
    for kept in definitions::reachable(graph, graph.entry()) {
        assert_eq!(result.original_node(kept), Some(kept));
    }
    for source in result.nodes() {
        let originals = result.out_edges(source).map(|edge| result.original_edge(edge));
        let Some(original) = result.original_node(source) else {
            assert!(result.is_dispatch(source) && originals.flatten().next().is_none());
            continue;
        };
        assert!(originals.eq(graph.out_edges(original).map(Some)));
        for (edge, expected) in result.out_edges(source).zip(graph.successors(original)) {
            let value = result.dispatch_value(edge);
            assert_eq!(value.is_some(), result.is_dispatch(edge.target()));
            let chosen = value.map(|value| result.successors(edge.target()).nth(value).unwrap());
            assert_eq!(result.original_node(chosen.unwrap_or(edge.target())), Some(expected));
        }
    }
    let added = result.nodes().filter(|added| added.index() >= graph.node_count());
    let copies = added.filter_map(|added| result.original_node(added)).collect();
    (copies, result.nodes().filter(|&each| result.is_dispatch(each)).count())
}

fn added(graph: &Flowgraph, options: Options<'_>) -> (Vec<NodeId>, usize) {
    check(graph, &Reducible::new(graph, graph.entry(), options).unwrap())
}

/// The loop of nodes 1 and 2 is entered at both, and node 3 lies on the way from 2 to 1.
fn two_entries() -> Flowgraph {
    shapes::graph(5, [(0, 1), (0, 2), (1, 2), (2, 3), (3, 1), (3, 4)])
}

#[test]
fn any_graph_becomes_reducible_within_the_rules() {
    let weight = |node: NodeId| node.index() % 4;
    let is_copyable = |node: NodeId| node.index() % 5 != 2;
    for graph in graphs().filter(|graph| graph.node_count() < 45) {
        let (copies, dispatch_nodes) = added(&graph, Options::new());
        assert!(copies.len() <= graph.node_count());
        let is_reducible = definitions::is_reducible(&graph, graph.entry());
        assert_eq!(is_reducible, copies.len() + dispatch_nodes == 0);
        for budget in [0, 7, 40].into_iter().filter(|_| !is_reducible) {
            let options = Options::new().with_weights(&weight).with_copyable(&is_copyable);
            let (copies, _) = added(&graph, options.with_budget(budget));
            assert!(copies.iter().map(|&copy| weight(copy).max(1)).sum::<usize>() <= budget);
            assert!(copies.into_iter().all(is_copyable));
            let strict = options.with_budget(budget).with_dispatch(false);
            if let Ok(result) = Reducible::new(&graph, graph.entry(), strict) {
                assert_eq!(check(&graph, &result).1, 0);
            }
        }
    }
}

#[test]
fn the_lighter_side_is_copied_unless_that_is_forbidden() {
    let graph = two_entries();
    assert_eq!(added(&graph, Options::new()), (vec![node(1)], 0));
    let heavy_first = |each| if each == node(1) { 3 } else { 1 };
    assert_eq!(
        added(&graph, Options::new().with_weights(&heavy_first)),
        (vec![node(2), node(3)], 0)
    );
    let not_first = |each| each != node(1);
    assert_eq!(
        added(&graph, Options::new().with_copyable(&not_first)),
        (vec![node(2), node(3)], 0)
    );
    assert_eq!(added(&graph, Options::new().with_budget(0)), (vec![], 1));
}

#[test]
fn a_small_budget_goes_to_the_cheapest_loops() {
    let dear = [(0, 1), (0, 3), (1, 2), (2, 3), (3, 4), (4, 1), (4, 5)];
    let graph = shapes::graph(8, dear.into_iter().chain([(5, 6), (5, 7), (6, 7), (7, 6)]));
    assert_eq!(added(&graph, Options::new().with_budget(2)), (vec![node(7)], 1));
    assert_eq!(added(&graph, Options::new().with_budget(3)).1, 0);
}

#[test]
fn a_loop_that_needs_dispatch_anyway_is_not_copied() {
    assert_eq!(added(&shapes::complete(16), Options::new()), (vec![], 1));
    let (copies, dispatch_nodes) = added(&shapes::complete(5), Options::new().with_budget(100));
    assert_eq!((copies.len(), dispatch_nodes), (26, 0));
}

#[test]
fn errors_name_their_cause() {
    let graph = two_entries();
    let refusal = |entry, options| Reducible::new(&graph, node(entry), options).unwrap_err();
    let strict = Options::new().with_dispatch(false);
    assert_eq!(
        refusal(5, strict).to_string(),
        "the entry is node 5, which the graph does not have"
    );
    let stray = FnGraph::new(2, |source: NodeId| [node(source.index() + 1)]);
    assert_eq!(
        Reducible::new(&stray, node(0), strict).unwrap_err().to_string(),
        "successor 0 of node 1 is node 2, which the graph does not have"
    );
    let error = refusal(0, strict.with_budget(0));
    assert!(
        matches!(error, StructureError::OverBudget { node: at, budget: 0, .. } if at == node(1))
    );
    let only_second = |each| each == node(2);
    let StructureError::Uncopyable { first, second, .. } =
        refusal(0, strict.with_copyable(&only_second))
    else {
        panic!("nodes 1 and 3 may not be copied");
    };
    assert_eq!([first, second], [node(1), node(3)]);
}

#[test]
fn holes_are_never_asked_about_and_queries_are_total() {
    let graph = FnGraph::new(9, |source: NodeId| match source.index() {
        2 => vec![node(4), node(6)],
        4 => vec![node(6)],
        6 => vec![node(4)],
        hole => panic!("{hole} is a hole"),
    });
    let result = Reducible::new(&graph, node(2), Options::new().with_budget(0)).unwrap();
    assert!(result.nodes().eq([2, 4, 6, 9].map(node)));
    for hole in [node(3), node(99)] {
        assert_eq!((result.original_node(hole), result.is_dispatch(hole)), (None, false));
        let edge = Edge::new(node(2), 0, hole);
        assert_eq!((result.original_edge(edge), result.dispatch_value(edge)), (None, None));
    }
}
