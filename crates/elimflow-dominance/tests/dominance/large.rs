//! Graphs on which recursion would overflow, and a quadratic step would not finish.

use elimflow_dominance::{
    ControlDependence, DjGraph, DominatorTree, IteratedFrontierWorkspace, LoopForest,
    PostDominatorTree, verify,
};
use elimflow_graph::{Flowgraph, Graph, NodeId, Reversed};
use elimflow_testkit::{on_small_stack, shapes};

const SIZE: usize = 30_000;

fn check(graph: &impl Graph, entry: NodeId) {
    let tree = DominatorTree::new(graph, entry);
    assert_eq!(verify(graph, entry, |node| tree.idom(node)), Ok(()));
    let forest = LoopForest::new(graph, entry);
    let phis = DjGraph::new(graph, &tree).iterated_frontier(tree.preorder().iter().copied());
    for found in forest.loops() {
        let header = found.header();
        assert_eq!(
            found.is_reducible(),
            found.latches().iter().all(|&n| tree.dominates(header, n))
        );
        assert!(phis.binary_search(&header).is_ok());
    }
}

#[test]
fn every_family_is_solved_in_both_directions() {
    for (_, family) in shapes::FAMILIES {
        let graph = family(SIZE);
        let reversed = Reversed::new(&graph);
        on_small_stack(|| {
            check(&graph, graph.entry());
            check(&reversed, reversed.virtual_exit());
        });
    }
}

#[test]
fn a_chain_of_a_million_nodes_has_as_many_levels() {
    let graph = shapes::chain(1_000_000);
    let tree = on_small_stack(|| DominatorTree::new(&graph, graph.entry()));
    assert_eq!(tree.level(NodeId::new(999_999)), Some(999_999));
}

#[test]
fn quadratic_entries_and_exits_take_linear_space() {
    // A nest whose innermost node has `SIZE` edges that enter all loops, and as many that leave.
    let (innermost, exit) = (SIZE, 2 * SIZE + 1);
    let nest = shapes::nested_repeat(SIZE);
    let edges = nest.edges().as_slice().iter().map(|e| (e.source().index(), e.target().index()));
    let crossing = (0..SIZE).flat_map(|_| [(0, innermost), (innermost, exit)]);
    let graph = shapes::graph(exit + 1, edges.chain(crossing));

    let forest = LoopForest::new(&graph, graph.entry());
    assert_eq!(forest.depth(NodeId::new(innermost)), SIZE);
    let middle = forest.innermost(NodeId::new(SIZE / 2)).unwrap();
    assert!(middle.entries().eq([SIZE / 2, innermost].map(NodeId::new)));
    assert_eq!(middle.exits().count(), SIZE + 1);

    let control = ControlDependence::new(&nest, &PostDominatorTree::new(&nest));
    assert_eq!(control.controllers(NodeId::new(innermost)).count(), SIZE);
}

#[test]
fn a_variable_costs_only_what_it_meets() {
    let count = 200_000;
    let graph = shapes::early_exits(count);
    let dj_graph = DjGraph::new(&graph, &DominatorTree::new(&graph, graph.entry()));
    let mut workspace = IteratedFrontierWorkspace::new();
    for node in (1..count).map(NodeId::new) {
        assert_eq!(workspace.compute(&dj_graph, [graph.entry(), node]), [NodeId::new(count)]);
    }
}

/// Asks for the phis of `count` variables, each of which must have just one.
fn check_single_phis<const N: usize>(
    graph: &Flowgraph,
    count: usize,
    stores_use_and_phi: impl Fn(usize) -> ([usize; N], usize, usize),
) {
    let dj_graph = DjGraph::new(graph, &DominatorTree::new(graph, graph.entry()));
    let mut workspace = IteratedFrontierWorkspace::new();
    for (stores, used, phi) in (0..count).map(stores_use_and_phi) {
        let phis =
            workspace.compute_with_uses(&dj_graph, stores.map(NodeId::new), [NodeId::new(used)]);
        assert_eq!(phis, [NodeId::new(phi)]);
    }
}

#[test]
fn pruning_walks_neither_a_long_life_nor_a_deep_nest() {
    let k = 100_000;
    // `if`s in a row. The entry sets each variable, one arm sets it again, and its join reads it.
    let ifs = (0..k).flat_map(|i| [(0, 1), (0, 2), (1, 2)].map(|(a, b)| (2 * i + a, 2 * i + b)));
    let row = shapes::graph(2 * k + 1, ifs);
    check_single_phis(&row, k, |i| ([0, 2 * i + 1], 2 * i + 2, 2 * i + 2));

    // The same with each `if` inside the arm of the one before.
    let chain = (0..2 * k).map(|node| (node, node + 1));
    let nest = shapes::graph(2 * k + 1, chain.chain((0..k).map(|test| (test, 2 * k - test))));
    check_single_phis(&nest, k, |i| ([0, i + 1], 2 * k - i, 2 * k - i));

    // The same with the cases of one switch.
    let switch = shapes::graph(k + 2, (1..=k).flat_map(|case| [(0, case), (case, k + 1)]));
    check_single_phis(&switch, k, |i| ([0, i + 1], k + 1, k + 1));

    // Nested loops, each with a counter that is set just before it and stepped in its latch.
    let loops = shapes::nested_repeat(k);
    check_single_phis(&loops, k, |i| ([i, 2 * k - i], 2 * k - i, i + 1));
}
