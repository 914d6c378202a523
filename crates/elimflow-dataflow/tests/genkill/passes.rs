//! Round robin's passes against Hecht and Ullman's bound.

use elimflow_dataflow::genkill::{self, FactId, Meet, Problem, Solver};
use elimflow_decomp::reduction::Depth;
use elimflow_graph::{Direction, Flowgraph, NodeId};
use elimflow_testkit::genkill::PlainProblem;
use elimflow_testkit::{random, rng, shapes};

use crate::{problem_of, using};

fn passes(graph: &Flowgraph, problem: &Problem) -> usize {
    let solution = genkill::solve(graph, graph.entry(), problem, &using(Solver::RoundRobin));
    solution.unwrap().passes().unwrap()
}

fn depth(graph: &Flowgraph) -> usize {
    Depth::new(graph, graph.entry()).exact().expect("the graph is small")
}

#[test]
fn a_reducible_graph_takes_at_most_its_depth_and_two_passes() {
    let mut rng = rng();
    for _ in 0..2000 {
        let size = rng.usize(2..20);
        let graph = random::reducible(&mut rng, size);
        let problem = problem_of(&PlainProblem::random(&mut rng, size));
        assert!(passes(&graph, &problem) <= depth(&graph) + 2, "{graph:?} {problem:?}");
    }
}

#[test]
fn a_fact_that_climbs_a_whole_nest_meets_the_bound() {
    for levels in 2..9 {
        // The innermost body starts with a node of its own, so that its fact waits a pass.
        let (body, latch, exit) = (levels + 1, levels + 2, levels + 3);
        let nest = (1..levels).flat_map(|header| [(header, header + 1), (header + 1, header)]);
        let rest = [(0, 1), (1, exit), (levels, body), (body, latch), (latch, levels)];
        let graph = shapes::graph(exit + 1, nest.chain(rest));
        let mut problem = Problem::new(Direction::Forward, Meet::Union, 1);
        problem.set_transfer(NodeId::new(body), [FactId::new(0)], []);
        assert_eq!((depth(&graph), passes(&graph, &problem)), (levels, levels + 2));
    }
}
