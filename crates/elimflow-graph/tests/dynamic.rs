//! `DynamicGraph` against plain lists that take the same edits.

use elimflow_graph::dynamic::{DynamicGraph, EdgeKey, Edit, EditError};
use elimflow_graph::{Edge, Graph, NodeId, NodeList, Predecessors};
use elimflow_testkit::edits::{Editor, Step};
use elimflow_testkit::{Rng, make_step, rng, samples, shapes};

/// Every edge. Each node's edges, in and out, have the order that they have here.
type Model = Vec<(EdgeKey, NodeId, NodeId)>;

fn model_of(graph: &DynamicGraph) -> Model {
    let edges_of = |node| graph.outgoing(node).map(move |(key, target)| (key, node, target));
    graph.nodes().flat_map(edges_of).collect()
}

fn make(graph: &mut DynamicGraph, model: &mut Model, step: Step) {
    let place = |model: &Model, key| model.iter().position(|edge| edge.0 == key).unwrap();
    let hand_over = |model: &mut Model, from, to| {
        model.iter_mut().filter(|edge| edge.1 == from).for_each(|edge| edge.1 = to);
    };
    match step {
        Step::AddNode => _ = graph.add_node(),
        Step::InsertEdge(from, to) => model.push((graph.insert_edge(from, to).unwrap(), from, to)),
        Step::DeleteEdge(key) => {
            let (_, source, target) = model.remove(place(model, key));
            assert_eq!(graph.delete_edge(key), Ok((source, target)));
        }
        Step::SplitEdge(key) => {
            let ((middle, onward), place) = (graph.split_edge(key).unwrap(), place(model, key));
            model.insert(place + 1, (onward, middle, model[place].2));
            model[place].2 = middle;
        }
        Step::SplitNode(node) => {
            let (tail, key) = graph.split_node(node).unwrap();
            hand_over(model, node, tail);
            model.push((key, node, tail));
        }
        Step::MergeNodes(first, second) => {
            let key = graph.merge_nodes(first, second).unwrap();
            assert_eq!(model.remove(place(model, key)), (key, first, second));
            hand_over(model, second, first);
        }
        Step::RedirectEdge(key, target) => {
            let place = place(model, key);
            assert_eq!(graph.redirect_edge(key, target), Ok(model[place].2));
            model[place].2 = target;
        }
        Step::RemoveNode(node) => {
            graph.remove_node(node).unwrap();
            model.retain(|edge| edge.1 != node && edge.2 != node);
        }
    }
}

fn check_node(graph: &DynamicGraph, model: &Model, node: NodeId, rng: &mut Rng) {
    let leaving = Vec::from_iter(model.iter().filter(|e| e.1 == node).map(|e| (e.0, e.2)));
    let (mut ours, mut expected) = (graph.outgoing(node), leaving.iter().copied());
    while expected.len() > 0 {
        let skipped = rng.usize(..=expected.len().min(200)) * usize::from(rng.u8(..8) == 0);
        assert_eq!(ours.nth(skipped), expected.nth(skipped));
        assert_eq!((ours.next_back(), ours.len()), (expected.next_back(), expected.len()));
    }
    assert_eq!((ours.next(), ours.next_back()), (None, None));
    assert!(graph.outgoing(node).eq(leaving.iter().copied()));
    if let Some(slot) = rng.choice(0..leaving.len()) {
        let (key, target) = leaving[slot];
        assert_eq!(graph.key_at(Edge::new(node, slot, target)), Some(key));
        assert_eq!(graph.ends(key), Some((node, target)));
    }
    let other = NodeId::new(rng.usize(..graph.node_bound()));
    let last = leaving.iter().rfind(|edge| edge.1 == other).map(|edge| edge.0);
    assert_eq!(
        (graph.key((node, other)).ok(), graph.has_edge(node, other)),
        (last, last.is_some())
    );

    let mut entering = Vec::from_iter(model.iter().filter(|e| e.2 == node).map(|e| (e.0, e.1)));
    let mut ours = Vec::from_iter(graph.incoming(node));
    entering.sort();
    ours.sort();
    assert_eq!(ours, entering);
}

#[test]
fn random_edits_keep_keys_and_slots() {
    let mut rng = rng();
    for function in samples(200).step_by(5) {
        let (mut graph, mut editor) = (DynamicGraph::new(&function), Editor::default());
        let mut model = model_of(&graph);
        for _ in 0..40 {
            let step = editor.step(&graph, function.entry(), &mut rng);
            make(&mut graph, &mut model, step);
            assert_eq!(graph.edge_count(), model.len());
            graph.nodes().for_each(|node| check_node(&graph, &model, node, &mut rng));
        }
    }
}

#[test]
fn a_node_with_thousands_of_edges_grows_and_shrinks() {
    let (mut rng, hub) = (rng(), NodeId::new(0));
    let (mut graph, mut model) = (DynamicGraph::new(&shapes::graph(3, [])), Model::new());
    for round in 0..6000 {
        let target = NodeId::new(rng.usize(..3));
        let step = match rng.choice(&model) {
            Some(edge) if rng.u8(..4) == 0 => Step::RedirectEdge(edge.0, target),
            Some(edge) if round >= 2500 => Step::DeleteEdge(edge.0),
            _ => Step::InsertEdge(hub, target),
        };
        make(&mut graph, &mut model, step);
        if round % 10 == 0 {
            check_node(&graph, &model, hub, &mut rng);
        }
    }
    assert!(model.len() < 5);
}

#[test]
fn a_split_edge_keeps_its_place_among_the_predecessors() {
    let mut graph = DynamicGraph::new(&shapes::graph(3, [(0, 2), (0, 1), (1, 2)]));
    let [test, then, join] = [0, 1, 2].map(NodeId::new);
    let (middle, _) = graph.split_edge((test, join)).unwrap();
    assert!(graph.predecessors(join).eq([middle, then]));
}

#[test]
fn an_edit_that_is_taken_back_leaves_no_trace() {
    let mut rng = rng();
    for function in samples(100).step_by(5) {
        let (mut graph, mut editor) = (DynamicGraph::new(&function), Editor::default());
        let mut twin = graph.clone();
        for _ in 0..20 {
            let step = editor.step(&graph, function.entry(), &mut rng);
            let missing = NodeId::new(graph.node_bound() + 1);
            let mut doomed = step.plain(&graph);
            doomed.push(Edit::InsertEdge(missing, missing));
            assert!(matches!(graph.apply(&doomed), Err(EditError::NoSuchNode { .. })));
            make_step!(graph, step).unwrap();
            graph.undo();
            assert_eq!(format!("{graph:?}"), format!("{twin:?}"));

            make_step!(graph, step).unwrap();
            make_step!(twin, step).unwrap();
            assert!(graph.nodes().all(|node| graph.incoming(node).eq(twin.incoming(node))));
        }
    }
}

#[test]
fn only_a_lone_edge_between_two_nodes_merges_them() {
    let edges = [(0, 1), (0, 2), (1, 3), (2, 3), (4, 4)];
    let mut graph = DynamicGraph::new(&shapes::graph(5, edges));
    for pair in [[0, 1], [1, 3], [4, 4], [1, 2]] {
        let [first, second] = pair.map(NodeId::new);
        assert!(matches!(graph.merge_nodes(first, second), Err(EditError::CannotMerge { .. })));
    }
    let [first, missing] = [0, 5].map(NodeId::new);
    assert!(matches!(graph.merge_nodes(first, missing), Err(EditError::NoSuchNode { .. })));
    assert!(matches!(graph.split_node(missing), Err(EditError::NoSuchNode { .. })));
    assert!(matches!(graph.remove_node(missing), Err(EditError::NoSuchNode { .. })));
    assert!(matches!(graph.split_edge((first, first)), Err(EditError::NoSuchEdge { .. })));
    let edge = (first, NodeId::new(1));
    assert!(matches!(graph.redirect_edge(edge, missing), Err(EditError::NoSuchNode { .. })));
    assert_eq!(graph.edge_count(), edges.len());
}
