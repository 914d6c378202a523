//! Reused buffers, and graphs that are large or have holes.

use elimflow_graph::{Flowgraph, FnGraph, Graph, NodeId, NodeList};
use elimflow_sparse::{Form, Role, SparseGraph, SparseGraphWorkspace};
use elimflow_testkit::{on_small_stack, random, rng, samples, shapes};

use crate::{FORMS, cases, some_nodes};

/// Some nodes of each role.
fn roles(graph: &Flowgraph) -> impl Iterator<Item = (NodeId, Role)> {
    graph
        .nodes()
        .step_by(2)
        .zip([Role::Modifying, Role::Constant, Role::Required].into_iter().cycle())
}

#[test]
fn a_used_workspace_builds_what_a_fresh_one_does() {
    let (mut workspace, mut rng) = (SparseGraphWorkspace::new(), rng());
    for graph in samples(300) {
        let (mut prepared, entry) = (workspace.prepare(&graph, graph.entry()), graph.entry());
        for _ in 0..6 {
            let (form, modifying) = (FORMS[rng.usize(..FORMS.len())], some_nodes(&mut rng, &graph));
            let fresh = SparseGraph::new(&graph, entry, form, modifying.clone());
            assert_eq!(prepared.compute(form, modifying), &fresh, "{form:?} of {graph:?}");
        }
        let fresh = SparseGraph::partial(&graph, entry, roles(&graph));
        assert_eq!(prepared.compute_partial(roles(&graph)), &fresh);
    }
}

#[test]
fn a_warm_workspace_allocates_nothing() {
    let (mut workspace, mut rng) = (SparseGraphWorkspace::new(), rng());
    let graphs = [80, 20, 50].map(|size| random::arbitrary(&mut rng, size));
    let mut build_all = || {
        for graph in &graphs {
            let mut prepared = workspace.prepare(graph, graph.entry());
            for form in [Form::Compact, Form::QuickPropagation, Form::Minimal] {
                prepared.compute(form, graph.nodes().step_by(5));
            }
            prepared.compute_partial(roles(graph));
        }
    };
    assert!(allocation_counter::measure(&mut build_all).count_total > 0);
    assert_eq!(allocation_counter::measure(&mut build_all).count_total, 0);
}

#[test]
fn dominators_are_found_once_for_all_variables() {
    let graph = random::arbitrary(&mut rng(), 80);
    let mut workspace = SparseGraphWorkspace::new();
    let mut prepared = workspace.prepare(&graph, graph.entry());
    let mut build_all = || {
        graph.nodes().for_each(|store| _ = prepared.compute(Form::SparseEvaluation, [store]));
    };
    build_all();
    assert_eq!(allocation_counter::measure(build_all).count_total, 0);
}

#[test]
fn ids_may_have_holes() {
    let spread = |node: NodeId| NodeId::new(3 * node.index() + 1);
    for ((graph, modifying), form) in cases(200).zip(FORMS.into_iter().cycle()) {
        let holed = FnGraph::new(3 * graph.node_count(), |node: NodeId| {
            assert_eq!(node.index() % 3, 1, "asked about a hole");
            graph.successors(NodeId::new(node.index() / 3)).map(spread)
        });
        let plain = SparseGraph::new(&graph, graph.entry(), form, modifying.clone());
        let sparse = SparseGraph::new(
            &holed,
            spread(graph.entry()),
            form,
            modifying.into_iter().map(spread),
        );
        assert!(
            graph.nodes().all(|node| sparse.sparse_node(spread(node)) == plain.sparse_node(node))
        );
    }
}

#[test]
fn deep_graphs_need_no_stack() {
    for (name, shape) in shapes::FAMILIES {
        let graph = shape(20_000);
        let modifying = || graph.nodes().skip(7).step_by(5_000);
        on_small_stack(|| {
            for form in FORMS {
                let sparse = SparseGraph::new(&graph, graph.entry(), form, modifying());
                let is_kept =
                    |node| sparse.modifier(sparse.sparse_node(node).unwrap()) == Some(node);
                assert!(modifying().all(is_kept), "{form:?} of {name}");
            }
            assert!(SparseGraph::partial(&graph, graph.entry(), roles(&graph)).node_count() > 1);
        });
    }
}
