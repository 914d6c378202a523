//! Arguments that do not fit the graph, and graphs that do not fit in memory.

use std::panic::{AssertUnwindSafe, catch_unwind};

use elimflow::decomp::reduction::{Depth, Reduction};
use elimflow::decomp::{Decomposition, DecompositionTree};
use elimflow::dominance::dynamic::DynamicDominators;
use elimflow::dominance::{
    ControlDependence, DjGraph, DominatorSolver, DominatorTree, Frontiers, LoopForest,
    PostDominatorTree,
};
use elimflow::graph::{Components, DepthFirst, NodeId, Reversed};
use elimflow::paths::{Options, PathExpressions, algebras};
use elimflow::sparse::SparseGraphWorkspace;
use elimflow_testkit::shapes;

#[track_caller]
fn assert_panics<T>(expected: &str, call: impl FnOnce() -> T) {
    let payload = catch_unwind(AssertUnwindSafe(call)).err().expect("the call panics");
    let message = payload.downcast::<String>().unwrap();
    assert!(message.contains(expected), "{message}");
}

#[test]
fn an_entry_or_an_exit_beyond_the_graph_is_named() {
    let (graph, beyond, options) = (shapes::chain(3), NodeId::new(3), Options::new());
    let message = "node 3 was given with a graph whose nodes lie below 3";
    assert_panics(message, || DepthFirst::new(&graph, beyond));
    assert_panics(message, || Components::new(&graph, [beyond]));
    assert_panics(message, || Reversed::with_exits(&graph, [beyond]));
    assert_panics(message, || DominatorTree::new(&graph, beyond));
    assert_panics(message, || {
        DominatorTree::with_solver(&graph, beyond, DominatorSolver::HechtUllman)
    });
    assert_panics(message, || DynamicDominators::new(&graph, beyond));
    assert_panics(message, || LoopForest::new(&graph, beyond));
    assert_panics(message, || Decomposition::new(&graph, beyond));
    assert_panics(message, || DecompositionTree::new(&graph, beyond));
    assert_panics(message, || Reduction::new(&graph, beyond));
    assert_panics(message, || Depth::new(&graph, beyond));
    assert_panics(message, || PathExpressions::new(&graph, beyond, &options));
    assert_panics(message, || algebras::frequencies(&graph, beyond, |_| 1.0, &options));
    assert_panics(message, || _ = SparseGraphWorkspace::new().prepare(&graph, beyond));
}

#[test]
fn a_tree_of_another_size_is_refused() {
    let (old, graph) = (shapes::chain(3), shapes::chain(4));
    let (tree, post) = (DominatorTree::new(&old, old.entry()), PostDominatorTree::new(&old));
    let message = "the tree was built from a graph of another size";
    assert_panics(message, || Frontiers::new(&graph, &tree));
    assert_panics(message, || Frontiers::backward(&graph, &post));
    assert_panics(message, || DjGraph::new(&graph, &tree));
    assert_panics(message, || DjGraph::backward(&graph, &post));
    assert_panics(message, || ControlDependence::new(&graph, &post));
    #[cfg(feature = "formats")]
    {
        let illustrator = elimflow::Illustrator::new(&graph, graph.entry());
        assert_panics(message, || illustrator.dominator_tree(&tree));
        assert_panics(message, || illustrator.post_dominator_tree(&post));
    }
}

#[test]
fn frontiers_are_counted_before_they_are_stored() {
    let graph = shapes::nested_repeat(70_000);
    let tree = DominatorTree::new(&graph, graph.entry());
    let error = Frontiers::with_limit(&graph, &tree, u64::MAX).unwrap_err();
    assert_eq!((error.needed(), error.limit()), (70_000 * 70_001, u32::MAX.into()));
}
