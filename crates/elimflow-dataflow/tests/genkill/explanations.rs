//! An explanation agrees with the solution, and its path is real, clear and shortest.

use std::collections::BTreeSet;

use elimflow_dataflow::Side;
use elimflow_dataflow::genkill::{self, Explanation, FactId, Options, Problem, Reason, Solution};
use elimflow_graph::{Direction, Flowgraph, Graph, NodeId, NodeList, Predecessors};
use elimflow_testkit::genkill::PlainProblem;
use elimflow_testkit::{rng, samples};

use crate::problem_of;

struct Case<'a> {
    graph: &'a Flowgraph,
    problem: &'a Problem,
    solution: &'a Solution,
    fact: FactId,
}

impl Case<'_> {
    fn is_forward(&self) -> bool {
        self.problem.direction() == Direction::Forward
    }

    fn sources(&self, node: NodeId) -> Vec<NodeId> {
        let has_sets = |&source: &NodeId| self.solution.top(source).is_some();
        if self.is_forward() {
            self.graph.predecessors(node).filter(has_sets).collect()
        } else {
            self.graph.successors(node).collect()
        }
    }

    /// What a path that starts at `node` says of the fact. Only if `is_crossed` do its sets count.
    fn reason_at(&self, node: NodeId, is_crossed: bool) -> Option<Reason> {
        let is_start = if self.is_forward() {
            node == self.graph.entry()
        } else {
            self.sources(node).is_empty()
        };
        if is_crossed && self.problem.generates(node, self.fact) {
            Some(Reason::Generated)
        } else if is_crossed && self.problem.kills(node, self.fact) {
            Some(Reason::Killed)
        } else if self.problem.boundary().any(|fact| fact == self.fact) {
            is_start.then_some(Reason::InBoundary)
        } else {
            is_start.then_some(Reason::NeverGenerated)
        }
    }

    fn is_clear(&self, node: NodeId) -> bool {
        !self.problem.generates(node, self.fact) && !self.problem.kills(node, self.fact)
    }

    /// The nodes on a shortest path whose reason makes the fact hold, or not.
    fn shortest(&self, node: NodeId, mut is_crossed: bool, holds: bool) -> Option<usize> {
        let mut level = BTreeSet::from([node]);
        for len in 1..=self.graph.node_count() + 1 {
            if level
                .iter()
                .filter_map(|&at| self.reason_at(at, is_crossed))
                .any(|reason| is_positive(reason) == holds)
            {
                return Some(len);
            }
            level.retain(|&at| !is_crossed || self.is_clear(at));
            level = level.into_iter().flat_map(|at| self.sources(at)).collect();
            is_crossed = true;
        }
        None
    }

    fn check(&self, node: NodeId, side: Side, explanation: &Explanation) {
        let holds = self.solution.at(node, side).unwrap().contains(self.fact);
        assert_eq!(explanation.holds(), holds);
        let is_output = (side == Side::Bottom) == self.is_forward();
        let mut path = explanation.path().to_vec();
        if !self.is_forward() {
            path.reverse();
        }
        assert_eq!((path[0], path[path.len() - 1]), (explanation.origin(), node));
        if explanation.reason() == Reason::Endless {
            assert_eq!([true, false].map(|holds| self.shortest(node, is_output, holds)), [None; 2]);
            return;
        }
        assert_eq!(self.shortest(node, is_output, holds), Some(path.len()));
        assert!(path.windows(2).all(|step| self.sources(step[1]).contains(&step[0])));
        let crossed = &path[..path.len() - usize::from(!is_output)];
        assert!(crossed.iter().skip(1).all(|&at| self.is_clear(at)));
        assert_eq!(self.reason_at(path[0], !crossed.is_empty()), Some(explanation.reason()));
        assert_eq!(is_positive(explanation.reason()), holds);
    }
}

fn is_positive(reason: Reason) -> bool {
    matches!(reason, Reason::Generated | Reason::InBoundary)
}

#[test]
fn explanations_are_shortest_paths_that_agree_with_the_solution() {
    let (mut rng, mut reasons) = (rng(), std::collections::HashSet::new());
    for graph in samples(300) {
        let problem = problem_of(&PlainProblem::random(&mut rng, graph.node_count()));
        let solution =
            genkill::solve(&graph, graph.entry(), &problem, &Options::default()).unwrap();
        let facts = (0..problem.fact_count().min(3)).map(FactId::new);
        for (fact, node) in facts.flat_map(|fact| graph.nodes().map(move |node| (fact, node))) {
            for side in [Side::Top, Side::Bottom] {
                let explanation = genkill::why(&graph, graph.entry(), &problem, fact, node, side);
                assert_eq!(explanation.is_some(), solution.top(node).is_some());
                if let Some(explanation) = explanation {
                    Case { graph: &graph, problem: &problem, solution: &solution, fact }.check(
                        node,
                        side,
                        &explanation,
                    );
                    reasons.insert(explanation.reason());
                }
            }
        }
        let (entry, beyond) = (graph.entry(), FactId::new(problem.fact_count()));
        assert_eq!(genkill::why(&graph, entry, &problem, beyond, entry, Side::Top), None);
    }
    assert_eq!(reasons.len(), 5);
}
