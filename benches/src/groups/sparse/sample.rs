//! The variables to measure. Each fact of a function's gen/kill problem counts as one.

use elimflow::dataflow::genkill::{FactId, Problem};
use elimflow::graph::{Direction, Flowgraph, IdLists, NodeId, NodeList};
use elimflow_testkit::Rng;

use crate::corpus::Program;

pub(super) const SEED: u64 = 1;

/// The nodes that act on one fact, each list ascending.
pub(super) struct Variable {
    pub(super) generating: Vec<NodeId>,
    pub(super) killing: Vec<NodeId>,
}

impl Variable {
    pub(super) fn modifying(&self) -> impl Iterator<Item = NodeId> {
        self.generating.iter().chain(&self.killing).copied()
    }
}

/// The sampled variables of one function.
pub(super) struct Sampled<'a> {
    pub(super) graph: &'a Flowgraph,
    pub(super) direction: Direction,
    pub(super) variables: Vec<Variable>,
}

fn problems(program: &Program) -> impl Iterator<Item = (&Flowgraph, &Problem)> {
    let functions = program.functions.iter();
    functions.filter_map(|function| Some((&function.graph, function.problem.as_ref()?)))
}

pub(super) fn variable_count(program: &Program) -> usize {
    problems(program).map(|(_, problem)| problem.fact_count()).sum()
}

/// Takes every variable of `program` with the same probability, so that their flowgraphs total about
/// `node_budget` nodes.
pub(super) fn sample(program: &Program, node_budget: usize) -> Vec<Sampled<'_>> {
    let work = problems(program).map(|(graph, problem)| graph.node_count() * problem.fact_count());
    let probability = node_budget as f64 / work.sum::<usize>() as f64;
    let mut rng = Rng::with_seed(SEED);
    let sampled = problems(program).filter_map(|(graph, problem)| {
        let facts = (0..problem.fact_count()).filter(|_| rng.f64() < probability);
        let facts = Vec::from_iter(facts.map(FactId::new));
        let variables = (!facts.is_empty()).then(|| variables(graph, problem, &facts))?;
        Some(Sampled { graph, direction: problem.direction(), variables })
    });
    sampled.collect()
}

fn variables(graph: &Flowgraph, problem: &Problem, facts: &[FactId]) -> Vec<Variable> {
    let (mut generating, mut killing) = (Vec::new(), Vec::new());
    for node in graph.nodes() {
        generating.extend(problem.generated(node).map(|fact| (fact, node)));
        killing.extend(problem.killed(node).map(|fact| (fact, node)));
    }
    let [generating, killing] = [generating, killing]
        .map(|pairs| IdLists::grouped(problem.fact_count(), pairs.iter().copied()));
    let variable = |&fact| Variable {
        generating: generating.get(fact).to_vec(),
        killing: killing.get(fact).to_vec(),
    };
    facts.iter().map(variable).collect()
}
