use elimflow_graph::{Edge, Flowgraph, Graph, NodeId, NodeList};
use elimflow_paths::Cfg;
use elimflow_paths::algebras::{BlockHint, BranchHints, estimate_probabilities, frequencies};
use elimflow_testkit::{Scattered, on_small_stack, rng, samples, shapes};

fn read(graph: &impl NodeList, entry: NodeId) -> Cfg {
    let mut cfg = Cfg::new();
    cfg.read(graph, entry).unwrap();
    cfg
}

fn marked(marks: &[(usize, BlockHint)]) -> BranchHints {
    let mut hints = BranchHints::new();
    marks.iter().for_each(|&(node, hint)| hints.mark(NodeId::new(node), hint));
    hints
}

/// Checks the probability of the first edge of `node`.
#[track_caller]
fn assert_first(edges: &[(usize, usize)], hints: &BranchHints, node: usize, expected: f64) {
    let count = edges.iter().map(|&(source, target)| source.max(target) + 1).max().unwrap();
    let graph = shapes::graph(count, edges.iter().copied());
    let edge = graph.out_edges(NodeId::new(node)).next().unwrap();
    let found = estimate_probabilities(&read(&graph, graph.entry()), hints).get(edge);
    assert!((found / expected - 1.0).abs() < 1e-5, "{found} is not {expected}");
}

/// Dempster and Shafer's rule, as the paper writes it.
fn combined(one: f64, other: f64) -> f64 {
    one * other / (one * other + (1.0 - one) * (1.0 - other))
}

#[test]
fn loops_go_round_at_the_papers_rates() {
    let calls = marked(&[(2, BlockHint::Calls)]);
    assert_first(&[(0, 1), (1, 1), (1, 2)], &calls, 1, 0.88);
    let with_break = [(0, 1), (1, 2), (1, 4), (2, 3), (2, 4), (3, 1)];
    assert_first(&with_break, &calls, 1, 0.88);
    assert_first(&with_break, &calls, 2, 0.8);
    // The inner loop's latch also leads back to the outer header.
    assert_first(&[(0, 1), (0, 2), (1, 1), (1, 0)], &calls, 1, 0.88);
    // One case of twenty ends an interpreter.
    let cases = [(0, 1)].into_iter().chain([(0, 0); 19]);
    assert_first(&Vec::from_iter(cases), &calls, 0, 0.05);
}

#[test]
fn evidence_combines_by_dempsters_rule() {
    let diamond = [(0, 1), (0, 2), (1, 3), (2, 3)];
    assert_first(&diamond, &BranchHints::new(), 0, 0.5);
    let mut hints = marked(&[(1, BlockHint::Calls), (2, BlockHint::Stores)]);
    assert_first(&diamond, &hints, 0, combined(0.22, 0.55));
    hints.favour(Edge::new(NodeId::new(0), 1, NodeId::new(2)), 0.84);
    assert_first(&diamond, &hints, 0, combined(combined(0.22, 0.55), 0.16));
    // A call that runs either way is no evidence.
    assert_first(&[(0, 1), (0, 2), (1, 2), (2, 3)], &marked(&[(2, BlockHint::Calls)]), 0, 0.5);
    // Through a preheader into a loop, or straight to the return.
    let guarded = [(0, 1), (0, 3), (1, 2), (2, 2), (2, 3)];
    assert_first(&guarded, &BranchHints::new(), 0, combined(0.75, 0.72));
}

#[test]
fn all_that_must_end_in_a_cold_block_is_cold() {
    let (cold, rare) = (marked(&[(3, BlockHint::Cold)]), 0.5_f64.powi(20));
    // A loop prints a report, and then aborts. The other way returns, or never ends.
    assert_first(&[(0, 1), (0, 2), (1, 1), (1, 3)], &cold, 0, rare);
    assert_first(&[(0, 1), (0, 2), (1, 1), (1, 3), (2, 2)], &cold, 0, rare);
    // Where every way ends so, loops are left as usual.
    assert_first(&[(0, 3), (0, 1), (1, 1), (1, 3)], &cold, 0, rare);
    assert_first(&[(0, 3), (0, 1), (1, 1), (1, 3)], &cold, 1, 0.88);
}

#[test]
fn any_graph_gets_a_distribution_that_takes_each_edge() {
    let mut rng = rng();
    for graph in samples(200) {
        let mut hints = BranchHints::new();
        for &edge in graph.edges().as_slice() {
            match rng.u8(..12) {
                0 => hints.mark(edge.target(), BlockHint::Cold),
                1 => hints.mark(edge.target(), BlockHint::Calls),
                2 => hints.favour(edge, rng.choice([0.0, 0.3, 1.0]).unwrap()),
                _ => {}
            }
        }
        let guess = estimate_probabilities(&read(&graph, graph.entry()), &hints);
        assert!(graph.edges().as_slice().iter().all(|&edge| guess.get(edge) > 0.0), "{graph:?}");
        for node in graph.nodes().filter(|&node| graph.successors(node).next().is_some()) {
            let sum: f64 = graph.out_edges(node).map(|edge| guess.get(edge)).sum();
            assert!((sum - 1.0).abs() < 1e-12, "{node} in {graph:?}");
        }
    }
}

#[test]
fn the_estimate_does_not_depend_on_ids() {
    fn estimate(graph: &impl NodeList, entry: NodeId) -> Vec<f64> {
        let mut hints = BranchHints::new();
        graph.nodes().step_by(2).for_each(|node| hints.mark(node, BlockHint::Calls));
        let guess = estimate_probabilities(&read(graph, entry), &hints);
        graph.nodes().flat_map(|node| graph.out_edges(node)).map(|edge| guess.get(edge)).collect()
    }
    let mut rng = rng();
    for graph in samples(500) {
        let scattered = Scattered::new(&mut rng, &graph);
        let expected = estimate(&graph, graph.entry());
        assert_eq!(estimate(&scattered, scattered.entry), expected, "{graph:?}");
    }
}

#[test]
fn an_arm_of_an_endless_loop_can_be_skipped() {
    for (arm, latch) in [(1, 2), (2, 1)] {
        let edges = [(0, arm), (0, latch), (arm, latch), (latch, 0)];
        assert_first(&edges, &marked(&[(arm, BlockHint::Calls)]), 0, 0.22);
        assert_first(&edges, &marked(&[(latch, BlockHint::Calls)]), 0, 0.5);
    }
}

#[test]
fn an_empty_context_has_no_probabilities() {
    let guess = estimate_probabilities(&Cfg::new(), &BranchHints::new());
    assert_eq!(guess.get(Edge::new(NodeId::new(0), 0, NodeId::new(0))), 0.0);
}

#[test]
fn a_long_function_needs_no_stack() {
    on_small_stack(|| {
        let edges = (0..50_000).flat_map(|node| [(node, node), (node, node + 1)]);
        let graph = Flowgraph::from_edges(50_001, edges).unwrap();
        let guess = estimate_probabilities(&read(&graph, graph.entry()), &BranchHints::new());
        let visits = frequencies(&graph, graph.entry(), |it| guess.get(it), &Default::default());
        assert!((visits.unwrap()[NodeId::new(49_999)] * 0.12 - 1.0).abs() < 1e-6);
    });
}
