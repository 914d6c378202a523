//! Problems with many strips of facts, which hold in few places or in many.

use elimflow_dataflow::genkill::{self, FactId, Meet, Options, Problem, SolutionWorkspace, Solver};
use elimflow_graph::{Direction, FnGraph, Graph, NodeId, NodeList};
use elimflow_testkit::genkill::{Facts, PlainProblem};
use elimflow_testkit::{Rng, rng, samples, shapes};

use crate::{first_difference, problem_of, using};

const WORDS: usize = 70;

/// Some facts in each word, which few nodes generate and many kill.
fn wide_problem(rng: &mut Rng, node_count: usize) -> PlainProblem {
    let mut plain = PlainProblem::random(rng, node_count);
    plain.fact_count = 64 * WORDS - rng.usize(..64);
    let fact_count = plain.fact_count;
    let mut some = |one_in: u8| -> Facts {
        let facts = (0..WORDS).map(|word| (64 * word + word % 64).min(fact_count - 1));
        facts.filter(|_| rng.u8(..one_in) == 0).collect()
    };
    plain.boundary = some(30);
    plain.generated = (0..node_count).map(|_| some(3)).collect();
    plain.killed = (0..node_count).map(|_| some(4)).collect();
    plain
}

#[test]
fn full_and_thin_strips_hold_the_maximal_fixed_point() {
    let (mut rng, mut workspace) = (rng(), SolutionWorkspace::new());
    for graph in samples(120).filter(|graph| graph.node_count() < 30).step_by(3) {
        let (count, plain) = (graph.node_count(), wide_problem(&mut rng, graph.node_count()));
        let (problem, expected) = (problem_of(&plain), plain.solve(&graph));
        // Holes in the ids make the facts sparse: with four to a node, every strip is thin.
        for bound in [count, 3 * count, 4 * count] {
            let padded = FnGraph::new(bound, |node| graph.successors(node))
                .with_nodes(|node| node.index() < count);
            let named = Solver::ALL[rng.usize(1..Solver::ALL.len())];
            for solver in [Solver::Auto, named] {
                let solution =
                    workspace.solve(&padded, graph.entry(), &problem, &using(solver)).unwrap();
                assert_eq!(
                    first_difference(solution, &expected),
                    None,
                    "{solver:?} {bound} {graph:?}"
                );
                let node = NodeId::new(rng.usize(..count));
                if let (Some(top), Some((facts, _))) = (solution.top(node), &expected[node]) {
                    assert!(
                        (0..64 * WORDS + 1)
                            .all(|at| top.contains(FactId::new(at)) == facts.contains(&at))
                    );
                    assert!(top.to_bitvec().iter_ones().eq(facts.iter().copied()));
                    assert_eq!(top.len(), facts.len());
                }
            }
        }
    }
}

#[test]
fn sparse_sets_take_memory_in_step_with_their_members() {
    // Two dense sets for each node would take 25,000 bytes.
    const NODES: usize = 100_000;
    let (graph, options) =
        (shapes::chain(NODES), Options::default().with_memory_limit(800 * NODES));
    for (direction, meet) in
        [(Direction::Forward, Meet::Intersection), (Direction::Backward, Meet::Union)]
    {
        let mut problem = Problem::new(direction, meet, NODES + 2);
        for node in graph.nodes() {
            let [below, own, above] = [0, 1, 2].map(|offset| FactId::new(node.index() + offset));
            problem.set_transfer(node, [own], [below, above]);
        }
        let counts = allocation_counter::measure(|| {
            let solution = genkill::solve(&graph, graph.entry(), &problem, &options).unwrap();
            assert!(
                graph
                    .nodes()
                    .skip(1)
                    .take(NODES - 2)
                    .all(|node| solution.top(node).unwrap().len() == 1)
            );
        });
        assert!(counts.bytes_max < 800 * NODES as u64, "{counts:?}");
    }
}

#[test]
fn a_warm_workspace_allocates_nothing() {
    let (mut rng, mut workspace) = (rng(), SolutionWorkspace::new());
    let graph = shapes::nested_while(20);
    let padded = FnGraph::new(4 * graph.node_count(), |node| graph.successors(node))
        .with_nodes(|node| node.index() < graph.node_count());
    let narrow = PlainProblem::random(&mut rng, graph.node_count());
    let problems =
        [narrow, wide_problem(&mut rng, graph.node_count())].map(|plain| problem_of(&plain));
    let mut solve_all = || {
        for (problem, &solver) in
            problems.iter().flat_map(|one| Solver::ALL.iter().map(move |at| (one, at)))
        {
            workspace.solve(&graph, graph.entry(), problem, &using(solver)).unwrap();
            workspace.solve(&padded, graph.entry(), problem, &using(solver)).unwrap();
        }
    };
    solve_all();
    assert_eq!(allocation_counter::measure(solve_all).count_total, 0);
}
