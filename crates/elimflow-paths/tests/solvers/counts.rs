//! Each solver does the work that its paper describes.

use std::collections::BTreeSet;

use elimflow_decomp::DecompositionTree;
use elimflow_graph::{Flowgraph, Graph, NodeId};
use elimflow_paths::{Counts, PathExpressions, Solver};
use elimflow_testkit::definitions::{dominators, frontiers, is_reducible, reachable};
use elimflow_testkit::{samples, shapes};

use crate::options;

fn counts(graph: &Flowgraph, solver: Solver) -> Counts {
    Counts::new(graph, graph.entry(), &options(solver)).unwrap()
}

fn expressions(graph: &Flowgraph, solver: Solver) -> PathExpressions {
    PathExpressions::new(graph, graph.entry(), &options(solver)).unwrap()
}

#[test]
fn the_running_example_of_scholz_and_blieberger() {
    let graph = shapes::graph(6, [(0, 2), (0, 1), (1, 3), (1, 4), (3, 3), (3, 4), (4, 0), (2, 5)]);
    insta::assert_snapshot!(expressions(&graph, Solver::AdtDelayed), @r"
    $1 = 1→3 · 3→3*
    $2 = 1→4 ∪ $1 · 3→4
    P(0) = (0→1 · $2 · 4→0)*
    P(1) = P(0) · 0→1
    P(2) = P(0) · 0→2
    P(3) = P(1) · $1
    P(4) = P(1) · $2
    P(5) = P(2) · 2→5
    ");
}

#[test]
fn the_tree_solvers_follow_the_decomposition_tree() {
    for graph in samples(400) {
        let Ok(tree) = DecompositionTree::new(&graph, graph.entry()) else { continue };
        let path_length: usize = tree.compositions().map(|interval| interval.nodes().len()).sum();
        assert_eq!(counts(&graph, Solver::AdtSimple).updates(), path_length as u64, "{graph:?}");

        let stars = tree.intervals().filter(|interval| !interval.back_edges().is_empty()).count();
        let [simple, delayed] = [Solver::AdtSimple, Solver::AdtDelayed]
            .map(|solver| expressions(&graph, solver).dag().counts());
        assert_eq!([simple.stars(), delayed.stars()], [stars; 2], "{graph:?}");
        assert_eq!(simple.alts(), delayed.alts(), "{graph:?}");
    }
}

/// A derived edge `y→z` exists exactly if `z` is in the frontier of `y`, and takes one rule.
#[test]
fn the_dj_rules_follow_the_dominance_frontiers() {
    for graph in samples(400).filter(|graph| is_reducible(graph, graph.entry())) {
        let dominators = dominators(&graph, graph.entry());
        let level = |node: NodeId| dominators[node].len() as u64;
        let mut rules = [0; 3];
        for (node, frontier) in frontiers(&graph, graph.entry()).iter() {
            for &target in frontier {
                rules[usize::from(node != target) + usize::from(level(node) > level(target))] += 1;
            }
        }
        let edges = reachable(&graph, graph.entry()).into_iter().flat_map(|n| graph.out_edges(n));
        let pairs = BTreeSet::from_iter(edges.map(|edge| (edge.source(), edge.target())));
        let climbs = pairs.iter().map(|&(from, to)| level(from).saturating_sub(level(to)));
        let climbs = Vec::from_iter(climbs.filter(|&levels| levels > 0));

        let [eager, delayed] = [Solver::DjEager, Solver::DjDelayed].map(|it| counts(&graph, it));
        assert_eq!([eager.rule_1(), eager.rule_2a(), eager.rule_2b()], rules, "{graph:?}");
        assert_eq!([delayed.rule_1(), delayed.rule_2a()], rules[..2], "{graph:?}");
        assert_eq!(delayed.rule_2b(), climbs.len() as u64, "{graph:?}");
        assert_eq!(delayed.uncompressed_length(), climbs.iter().sum::<u64>(), "{graph:?}");
        let compressed = delayed.compressed_length();
        assert!((delayed.rule_2b()..=delayed.uncompressed_length()).contains(&compressed));
        assert_eq!([eager.uncompressed_length(), eager.compressed_length()], [0, 0]);
    }
}

#[test]
fn compression_shortens_the_paths_of_nested_loops() {
    // The innermost path has one link. Each other one climbs to the next header in, and one more.
    let counts = counts(&shapes::nested_repeat(100), Solver::DjDelayed);
    assert_eq!((counts.uncompressed_length(), counts.compressed_length()), (100 * 100, 1 + 99 * 3));
}

#[test]
fn irreducible_groups_are_counted() {
    for &solver in Solver::ALL {
        let groups = |graph| {
            let counts = counts(&graph, solver);
            (counts.irreducible_groups(), counts.largest_group())
        };
        assert_eq!(groups(shapes::nested_while(7)), (0, 0));
        assert_eq!(groups(shapes::irreducible_row(7)), (7, 2));
        assert_eq!(groups(shapes::two_way_chain(7)), (1, 7));
    }
}
