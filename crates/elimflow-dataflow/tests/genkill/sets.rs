//! A problem gives back what was put into it, and a fact set's views agree.

use bitvec::vec::BitVec;
use elimflow_dataflow::genkill::{self, FactId, Meet, Options, Problem, Solver};
use elimflow_graph::{Direction, NodeId, NodeList};
use elimflow_testkit::genkill::PlainProblem;
use elimflow_testkit::{rng, samples, shapes};

use crate::{first_difference, ids, problem_of, using};

#[test]
fn a_replaced_transfer_leaves_no_trace() {
    let mut rng = rng();
    for graph in samples(60).skip(520) {
        let mut plain = PlainProblem::random(&mut rng, graph.node_count());
        let mut problem = problem_of(&plain);
        for _ in 0..rng.usize(..4 * graph.node_count()) {
            let [node, model] = [(); 2].map(|()| NodeId::new(rng.usize(..graph.node_count())));
            let (generated, killed) = (plain.killed[model].clone(), plain.generated[model].clone());
            let mut repeated = Vec::from_iter(ids(&generated).chain(ids(&generated)));
            rng.shuffle(&mut repeated);
            problem.set_transfer(node, repeated, ids(&killed));
            (plain.generated[node], plain.killed[node]) = (generated, killed);
        }
        for node in graph.nodes() {
            assert!(problem.generated(node).eq(ids(&plain.generated[node])));
            assert!(problem.killed(node).eq(ids(&plain.killed[node])));
            for fact in 0..=plain.fact_count {
                let id = FactId::new(fact);
                assert_eq!(problem.generates(node, id), plain.generated[node].contains(&fact));
                assert_eq!(problem.kills(node, id), plain.killed[node].contains(&fact));
            }
        }
        let expected = plain.solve(&graph);
        for &solver in Solver::ALL {
            let solution = genkill::solve(&graph, graph.entry(), &problem, &using(solver)).unwrap();
            assert_eq!(first_difference(&solution, &expected), None, "{solver:?}");
        }
    }
}

#[test]
fn the_views_of_a_set_agree() {
    let (mut rng, mut bits) = (rng(), BitVec::new());
    for graph in samples(60).skip(520) {
        let problem = problem_of(&PlainProblem::random(&mut rng, graph.node_count()));
        let solution =
            genkill::solve(&graph, graph.entry(), &problem, &Options::default()).unwrap();
        assert_eq!(solution.top(NodeId::new(graph.node_count())), None);
        for set in graph.nodes().filter_map(|node| solution.top(node)) {
            let members =
                (0..problem.fact_count() + 70).map(FactId::new).filter(|&fact| set.contains(fact));
            assert!(set.iter().eq(members));
            assert_eq!(
                (set.len(), set.is_empty()),
                (set.iter().count(), set.iter().next().is_none())
            );
            set.copy_into(&mut bits);
            assert!(set.iter().map(FactId::index).eq(bits.iter_ones()));
            assert_eq!((bits.len(), &bits), (problem.fact_count(), &set.to_bitvec()));
        }
    }
}

#[test]
#[should_panic = "there is no fact 3 in a problem of 3 facts"]
fn a_fact_beyond_the_problem_is_refused() {
    Problem::new(Direction::Forward, Meet::Union, 3).set_transfer(
        NodeId::new(0),
        [],
        [FactId::new(3)],
    );
}

#[test]
fn sets_compare_and_print_by_their_facts() {
    let (graph, [first, second]) = (shapes::chain(2), [0, 1].map(NodeId::new));
    let mut problem = Problem::new(Direction::Forward, Meet::Union, 100);
    problem.set_transfer(first, [3, 70].map(FactId::new), []);
    let solution = genkill::solve(&graph, first, &problem, &Options::default()).unwrap();
    assert_eq!(solution.bottom(first), solution.top(second));
    assert_ne!(solution.top(first), solution.bottom(first));
    assert_eq!(format!("{solution:?}"), "{0: ({}, {3, 70}), 1: ({3, 70}, {3, 70})}");
}
