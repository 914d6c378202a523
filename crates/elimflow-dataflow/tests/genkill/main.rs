//! Gen/kill solvers and explanations against their definitions.

mod explanations;
mod limits;
mod passes;
mod sets;
mod solvers;
mod wide;

use elimflow_dataflow::genkill::{FactId, FactSet, Meet, Options, Problem, Solution, Solver};
use elimflow_graph::{NodeId, NodeMap};
use elimflow_testkit::genkill::{Facts, PlainProblem};

fn using(solver: Solver) -> Options {
    Options::default().with_solver(solver)
}

fn ids(facts: &Facts) -> impl Iterator<Item = FactId> {
    facts.iter().copied().map(FactId::new)
}

fn problem_of(plain: &PlainProblem) -> Problem {
    let meet = if plain.is_union { Meet::Union } else { Meet::Intersection };
    let mut problem = Problem::new(plain.direction, meet, plain.fact_count);
    problem.set_boundary(ids(&plain.boundary));
    for (node, generated) in plain.generated.iter() {
        problem.set_transfer(node, ids(generated), ids(&plain.killed[node]));
    }
    problem
}

fn holds_exactly(set: FactSet<'_>, facts: &Facts) -> bool {
    set.iter().eq(ids(facts))
}

/// The first node whose sets are not the expected ones.
fn first_difference(
    solution: &Solution,
    expected: &NodeMap<Option<(Facts, Facts)>>,
) -> Option<NodeId> {
    expected.keys().find(|&node| {
        match (solution.top(node), solution.bottom(node), &expected[node]) {
            (Some(top), Some(bottom), Some(sets)) => {
                !holds_exactly(top, &sets.0) || !holds_exactly(bottom, &sets.1)
            }
            (top, bottom, sets) => top.is_some() || bottom.is_some() || sets.is_some(),
        }
    })
}
