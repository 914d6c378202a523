//! Each workspace gives what its one-call function gives, and allocates nothing once it is warm.

use std::hint::black_box;

use elimflow_dominance::{
    DjGraph, DominatorTree, DominatorWorkspace, FrontierWorkspace, Frontiers,
    IteratedFrontierWorkspace, LoopForest, LoopWorkspace, PostDominatorTree,
    PostDominatorWorkspace,
};
use elimflow_graph::{Flowgraph, NodeList};
use elimflow_testkit::{samples, shapes};

/// Small and large graphs in turn, so that stale buffers would show. The combs make Semi-NCA hand over.
fn graphs() -> Vec<Flowgraph> {
    shapes::FAMILIES.iter().map(|(_, family)| family(300)).chain(samples(200)).collect()
}

fn assert_warm_runs_allocate_nothing<T>(inputs: &[T], mut run: impl FnMut(&T)) {
    let cold = allocation_counter::measure(|| inputs.iter().for_each(&mut run));
    let warm = allocation_counter::measure(|| inputs.iter().rev().for_each(&mut run));
    assert!(cold.count_total > 0);
    assert_eq!(warm.count_total, 0);
}

#[test]
fn dominators() {
    let mut workspace = DominatorWorkspace::new();
    assert_warm_runs_allocate_nothing(&graphs(), |graph| {
        black_box(workspace.compute(graph, graph.entry()));
        black_box(workspace.compute_immediate(graph, graph.entry()));
    });
}

#[test]
fn post_dominators() {
    let (graphs, mut workspace) = (graphs(), PostDominatorWorkspace::new());
    let assert_same = |found: &PostDominatorTree, expected: PostDominatorTree| {
        assert_eq!((found, found.preorder()), (&expected, expected.preorder()));
        assert_eq!((found.exits(), found.endless()), (expected.exits(), expected.endless()));
    };
    assert_warm_runs_allocate_nothing(&graphs, |graph| {
        black_box(workspace.compute(graph));
        black_box(workspace.compute_with_exits(graph, [graph.entry()]));
    });
    for graph in &graphs {
        assert_same(workspace.compute(graph), PostDominatorTree::new(graph));
        let exits = || graph.nodes().step_by(5);
        assert_same(
            workspace.compute_with_exits(graph, exits()),
            PostDominatorTree::with_exits(graph, exits()),
        );
    }
}

#[test]
fn loops() {
    let (graphs, mut workspace) = (graphs(), LoopWorkspace::new());
    let describe = |graph: &Flowgraph, forest: &LoopForest| {
        let loops = forest.loops().map(|found| {
            let crossings = (Vec::from_iter(found.entries()), Vec::from_iter(found.exits()));
            (found.nodes().to_vec(), found.latches().to_vec(), crossings)
        });
        let depths = graph.nodes().map(|node| forest.depth(node));
        (Vec::from_iter(loops), Vec::from_iter(depths), forest.is_reducible())
    };
    assert_warm_runs_allocate_nothing(&graphs, |graph| {
        black_box(workspace.compute(graph, graph.entry()));
    });
    for graph in &graphs {
        let expected = describe(graph, &LoopForest::new(graph, graph.entry()));
        assert_eq!(describe(graph, workspace.compute(graph, graph.entry())), expected);
    }
}

#[test]
fn frontiers() {
    let with_trees = |graph: Flowgraph| {
        (DominatorTree::new(&graph, graph.entry()), PostDominatorTree::new(&graph), graph)
    };
    let inputs = Vec::from_iter(graphs().into_iter().map(with_trees));
    let mut workspace = FrontierWorkspace::new();
    assert_warm_runs_allocate_nothing(&inputs, |(tree, post, graph)| {
        black_box(workspace.compute(graph, tree));
        black_box(workspace.compute_backward(graph, post));
    });
    for (tree, post, graph) in &inputs {
        assert_eq!(workspace.compute(graph, tree), &Frontiers::new(graph, tree));
        assert_eq!(
            workspace.compute_with_limit(graph, tree, 9).cloned(),
            Frontiers::with_limit(graph, tree, 9)
        );
        assert_eq!(workspace.compute_backward(graph, post), &Frontiers::backward(graph, post));
    }
}

#[test]
fn iterated_frontiers() {
    let with_dj_graph = |graph: Flowgraph| {
        (DjGraph::new(&graph, &DominatorTree::new(&graph, graph.entry())), graph)
    };
    let inputs = Vec::from_iter(graphs().into_iter().map(with_dj_graph));
    let mut workspace = IteratedFrontierWorkspace::new();
    assert_warm_runs_allocate_nothing(&inputs, |(dj_graph, graph)| {
        for step in [2, 7, 100] {
            let stores = || graph.nodes().skip(1).step_by(step);
            black_box(workspace.compute(dj_graph, stores()));
            black_box(workspace.compute_with_uses(dj_graph, stores(), graph.nodes().step_by(11)));
        }
    });
}
