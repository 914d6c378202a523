//! Every solver gives the maximal fixed point.

use elimflow_dataflow::genkill::{
    self, Elimination, FactId, Meet, Problem, SolutionWorkspace, SolveError, Solver,
};
use elimflow_graph::{Direction, Flowgraph, Graph, NodeId, NodeList};
use elimflow_testkit::genkill::PlainProblem;
use elimflow_testkit::{on_small_stack, rng, samples, shapes};

use crate::{first_difference, problem_of, using};

#[test]
fn every_solver_gives_the_maximal_fixed_point() {
    let (mut rng, mut workspace) = (rng(), SolutionWorkspace::new());
    for graph in samples(400) {
        let plain = PlainProblem::random(&mut rng, graph.node_count());
        let (problem, expected) = (problem_of(&plain), plain.solve(&graph));
        for &solver in Solver::ALL {
            let solution =
                workspace.solve(&graph, graph.entry(), &problem, &using(solver)).unwrap();
            assert_eq!(
                first_difference(solution, &expected),
                None,
                "{solver:?} {graph:?} {problem:?}"
            );
            assert_eq!(solution.passes().is_some(), solver == Solver::RoundRobin);
        }
    }
}

/// A graph spread over the odd ids, which lists its nodes from the last to the first.
struct WithHoles<'a>(&'a Flowgraph);

fn spread(node: NodeId) -> NodeId {
    NodeId::new(2 * node.index() + 1)
}

impl Graph for WithHoles<'_> {
    fn node_bound(&self) -> usize {
        2 * self.0.node_count() + 1
    }

    fn successors(&self, node: NodeId) -> impl Iterator<Item = NodeId> {
        assert_eq!(node.index() % 2, 1, "a hole was asked for its successors");
        self.0.successors(NodeId::new(node.index() / 2)).map(spread)
    }
}

impl NodeList for WithHoles<'_> {
    fn nodes(&self) -> impl Iterator<Item = NodeId> {
        (0..self.0.node_count()).rev().map(NodeId::new).map(spread)
    }
}

#[test]
fn holes_get_no_sets_and_affect_nothing() {
    let mut rng = rng();
    for graph in samples(60).skip(520) {
        let dense = problem_of(&PlainProblem::random(&mut rng, graph.node_count()));
        let expected =
            genkill::solve(&graph, graph.entry(), &dense, &using(Solver::Worklist)).unwrap();
        let mut problem = Problem::new(dense.direction(), dense.meet(), dense.fact_count());
        problem.set_boundary(dense.boundary());
        problem.set_transfer(NodeId::new(0), (0..dense.fact_count()).map(FactId::new), []);
        for node in graph.nodes() {
            problem.set_transfer(spread(node), dense.generated(node), dense.killed(node));
        }
        for &solver in Solver::ALL {
            let solution =
                genkill::solve(&WithHoles(&graph), spread(graph.entry()), &problem, &using(solver))
                    .unwrap();
            for node in graph.nodes() {
                assert_eq!(solution.top(spread(node)), expected.top(node), "{solver:?} {graph:?}");
                assert_eq!(solution.bottom(spread(node)), expected.bottom(node));
                assert_eq!(solution.top(NodeId::new(2 * node.index())), None);
            }
        }
    }
}

#[test]
fn the_boundary_does_not_enter_an_endless_loop() {
    let graph = shapes::graph(4, [(0, 1), (0, 2), (2, 3), (3, 2)]);
    let [given, used, untouched] = [0, 1, 2].map(FactId::new);
    for (meet, in_loop) in
        [(Meet::Union, vec![used]), (Meet::Intersection, vec![given, used, untouched])]
    {
        let mut problem = Problem::new(Direction::Backward, meet, 3);
        problem.set_boundary([given]);
        problem.set_transfer(NodeId::new(2), [used], []);
        for &solver in Solver::ALL {
            let solution = genkill::solve(&graph, graph.entry(), &problem, &using(solver)).unwrap();
            assert_eq!(
                Vec::from_iter(solution.bottom(NodeId::new(2)).unwrap()),
                in_loop,
                "{solver:?}"
            );
            assert!(solution.bottom(NodeId::new(1)).unwrap().iter().eq([given]));
        }
    }
}

#[test]
fn a_chain_of_a_million_nodes_runs_on_a_small_stack() {
    let graph = shapes::chain(1_000_000);
    let (middle, fact) = (NodeId::new(500_000), FactId::new(0));
    for (direction, solver) in [Direction::Forward, Direction::Backward]
        .into_iter()
        .cycle()
        .zip(Solver::ALL.iter().copied())
    {
        // The simple algorithm may be quadratic.
        if solver == Solver::AdtSimple {
            continue;
        }
        let mut problem = Problem::new(direction, Meet::Union, 1);
        problem.set_transfer(middle, [fact], []);
        let solution =
            on_small_stack(|| genkill::solve(&graph, graph.entry(), &problem, &using(solver)))
                .unwrap();
        let ends = [0, 999_999].map(|node| solution.top(NodeId::new(node)).unwrap().contains(fact));
        assert_eq!(ends, [direction == Direction::Backward, direction == Direction::Forward]);
    }
}

#[test]
fn one_elimination_serves_many_problems() {
    let (mut rng, mut workspace) = (rng(), SolutionWorkspace::new());
    for (graph, &solver) in samples(100).skip(500).zip(Solver::ALL.iter().cycle()) {
        let options = using(solver);
        let forward =
            Elimination::new(&graph, graph.entry(), Direction::Forward, &options).unwrap();
        let backward =
            Elimination::new(&graph, graph.entry(), Direction::Backward, &options).unwrap();
        for _ in 0..3 {
            let plain = PlainProblem::random(&mut rng, graph.node_count());
            let (problem, expected) = (problem_of(&plain), plain.solve(&graph));
            let (right, wrong) = if plain.direction == Direction::Forward {
                (&forward, &backward)
            } else {
                (&backward, &forward)
            };
            assert!(
                matches!(wrong.solve(&problem, &options), Err(SolveError::WrongDirection { prepared, .. }) if prepared != problem.direction())
            );
            let solution = workspace.solve_prepared(right, &problem, &options).unwrap();
            assert_eq!(first_difference(solution, &expected), None, "{graph:?} {problem:?}");
        }
    }
}

/// A fact of its own in each node, after a first strip that is solved in one sweep.
fn one_fact_each(graph: &Flowgraph, direction: Direction) -> Problem {
    let mut problem = Problem::new(direction, Meet::Union, 512 + graph.node_count());
    for node in graph.nodes() {
        let local = [FactId::new(node.index() % 8 * 64)];
        let everywhere = (0..8).map(|word| FactId::new(word * 64));
        problem.set_transfer(
            node,
            local.into_iter().chain([FactId::new(512 + node.index())]),
            everywhere,
        );
    }
    problem
}

#[track_caller]
fn assert_auto_agrees_with_round_robin(graph: &Flowgraph, direction: Direction) {
    let problem = one_fact_each(graph, direction);
    let [auto, expected] = [Solver::Auto, Solver::RoundRobin].map(|solver| {
        genkill::solve(graph, graph.entry(), &problem, &using(solver).with_budget(0)).unwrap()
    });
    for node in graph.nodes() {
        assert_eq!(
            (auto.top(node), auto.bottom(node)),
            (expected.top(node), expected.bottom(node))
        );
    }
}

#[test]
fn auto_agrees_with_round_robin_on_the_hard_families() {
    for (_, shape) in shapes::FAMILIES {
        assert_auto_agrees_with_round_robin(&shape(150), Direction::Forward);
        assert_auto_agrees_with_round_robin(&shape(150), Direction::Backward);
    }
}

#[test]
fn auto_solves_a_graph_that_is_both_deep_and_tangled() {
    let (tangle, nest) = (shapes::complete(60), shapes::nested_while(300));
    let ends = |graph: &Flowgraph, offset| {
        Vec::from_iter(
            graph
                .edges()
                .iter()
                .map(|(_, edge)| (edge.source().index() + offset, edge.target().index() + offset)),
        )
    };
    let exits = (1..=60).map(|node| (node, 61));
    let graph = shapes::graph(
        61 + nest.node_count(),
        ends(&tangle, 0).into_iter().chain(exits).chain(ends(&nest, 61)),
    );
    for direction in [Direction::Forward, Direction::Backward] {
        let options = using(Solver::AdtDelayed).with_budget(10 * graph.edge_count() as u64);
        let outcome =
            genkill::solve(&graph, graph.entry(), &one_fact_each(&graph, direction), &options);
        assert!(matches!(outcome, Err(SolveError::Budget(_))));
        assert_auto_agrees_with_round_robin(&graph, direction);
    }
}
