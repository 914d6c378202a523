//! What a solver refuses, and how it stays within its memory.

use elimflow_dataflow::genkill::{
    self, FactId, Meet, Options, Problem, SolutionWorkspace, SolveError, Solver,
};
use elimflow_dataflow::incremental::IncrementalSolution;
use elimflow_graph::{Direction, NodeId, NodeList};
use elimflow_testkit::{random, rng, shapes};

use crate::using;

#[test]
fn a_node_beyond_the_graph_is_an_error() {
    let (graph, beyond) = (shapes::chain(3), NodeId::new(3));
    let mut problem = Problem::new(Direction::Forward, Meet::Union, 1);
    let solve =
        |entry, problem: &Problem| genkill::solve(&graph, entry, problem, &Options::default());
    assert!(
        matches!(solve(beyond, &problem), Err(SolveError::NoSuchNode { node, .. }) if node == beyond)
    );
    problem.set_transfer(beyond, [FactId::new(0)], []);
    let message = solve(graph.entry(), &problem).unwrap_err().to_string();
    assert_eq!(message, "the problem names node 3, but the graph's nodes lie below 3");
    problem.set_transfer(beyond, [], []);
    assert!(solve(graph.entry(), &problem).is_ok());
}

#[test]
fn a_problem_too_large_for_memory_is_refused() {
    let graph = shapes::chain(100_000);
    // The automatic solver needs no room for sets that stay empty, but the others visit them all.
    for (fact_count, solvers) in [(100_000_000, &Solver::ALL[1..]), (usize::MAX, Solver::ALL)] {
        let problem = Problem::new(Direction::Forward, Meet::Intersection, fact_count);
        for &solver in solvers {
            let outcome = genkill::solve(&graph, graph.entry(), &problem, &using(solver));
            assert!(matches!(outcome, Err(SolveError::TooLarge { .. })), "{solver:?}");
        }
    }
}

#[test]
fn shared_rows_fit_where_dense_ones_do_not() {
    let (mut rng, mut workspace) = (rng(), SolutionWorkspace::new());
    let (node_count, fact_count) = (300, 40_000);
    let graph = random::arbitrary(&mut rng, node_count);
    for (direction, meet) in
        [(Direction::Forward, Meet::Intersection), (Direction::Backward, Meet::Union)]
    {
        let mut problem = Problem::new(direction, meet, fact_count);
        problem.set_boundary((0..fact_count).step_by(64).map(FactId::new));
        for node in graph.nodes() {
            let [generated, killed] = [(); 2].map(|()| [FactId::new(rng.usize(..fact_count))]);
            problem.set_transfer(node, generated, killed);
        }
        let dense = genkill::solve(&graph, graph.entry(), &problem, &Options::default()).unwrap();
        let dense_bytes = 2 * node_count * fact_count / 8;
        for &solver in Solver::ALL {
            let too_little = using(solver).with_memory_limit(dense_bytes / 20);
            let outcome = workspace.solve(&graph, graph.entry(), &problem, &too_little);
            assert!(matches!(outcome, Err(SolveError::TooLarge { .. })), "{solver:?}");

            let enough = using(solver).with_memory_limit(dense_bytes / 2);
            let shared = workspace.solve(&graph, graph.entry(), &problem, &enough).unwrap();
            for node in graph.nodes() {
                assert_eq!(shared.top(node), dense.top(node), "{solver:?}");
                assert_eq!(shared.bottom(node), dense.bottom(node), "{solver:?}");
            }
        }
    }
}

#[test]
fn the_sets_of_an_incremental_solution_count_against_the_limit() {
    let (graph, options) = (shapes::chain(1000), Options::default().with_memory_limit(2 << 20));
    let problem = Problem::new(Direction::Forward, Meet::Union, 6400);
    assert!(genkill::solve(&graph, graph.entry(), &problem, &options).is_ok());
    let outcome = IncrementalSolution::new(&graph, graph.entry(), problem, &options);
    assert!(matches!(outcome, Err(SolveError::TooLarge { .. })));
}

#[test]
fn the_limit_counts_the_rows_being_solved_but_no_word_that_stays_empty() {
    let (graph, set_bytes) = (shapes::chain(1000), 1000 * 2 * 512 / 8);
    let fits = |meet, limit| {
        let problem = Problem::new(Direction::Forward, meet, 512);
        let options = Options::default().with_memory_limit(limit);
        genkill::solve(&graph, graph.entry(), &problem, &options).is_ok()
    };
    assert!(fits(Meet::Intersection, 4 * set_bytes));
    assert!(!fits(Meet::Intersection, 3 * set_bytes / 2));
    assert!(fits(Meet::Union, set_bytes / 2));
}
