//! What a workspace allocates, and how many values a solve stores.

use std::rc::Rc;

use elimflow_dataflow::monotone::{self, Options, Problem, SolutionWorkspace};
use elimflow_graph::{Direction, NodeId};
use elimflow_testkit::{rng, samples, shapes};

use crate::DIRECTIONS;
use crate::bits::{Answer, Bits};

#[test]
fn a_warm_workspace_gives_the_same_answers_and_allocates_nothing() {
    let (mut rng, mut workspace) = (rng(), SolutionWorkspace::new());
    let graphs = Vec::from_iter(samples(100));
    let cases = graphs.iter().flat_map(|graph| DIRECTIONS.map(|direction| (graph, direction)));
    let mut cases = Vec::from_iter(cases.map(|(it, way)| (it, Bits::random(&mut rng, it, way))));
    let options = Options::new().with_narrowing(1);
    for (graph, bits) in &mut cases {
        let solution = workspace.solve(graph, graph.entry(), bits, &options).unwrap();
        assert_eq!(Answer::of(graph, solution), bits.least_fixed_point());
    }
    let allocations = allocation_counter::measure(|| {
        for (graph, bits) in &mut cases {
            workspace.solve(graph, graph.entry(), bits, &options).unwrap();
        }
    });
    assert_eq!(allocations.count_total, 0);
}

/// The nodes that may have run. Each value holds a token, which counts the values that are alive.
struct Passed(usize, Rc<()>);

#[derive(Debug)]
struct Flags(Vec<bool>, Rc<()>);

impl Clone for Flags {
    fn clone(&self) -> Self {
        Self(self.0.clone(), self.1.clone())
    }

    fn clone_from(&mut self, source: &Self) {
        self.0.clone_from(&source.0);
    }
}

impl Problem for Passed {
    type Value = Flags;

    fn direction(&self) -> Direction {
        Direction::Forward
    }

    fn least(&mut self) -> Flags {
        Flags(vec![false; self.0], self.1.clone())
    }

    fn boundary(&mut self) -> Flags {
        self.least()
    }

    fn join(&mut self, value: &mut Flags, other: &Flags) -> bool {
        let pairs = value.0.iter_mut().zip(&other.0);
        pairs.fold(false, |changed, (it, &other)| changed | (other && !std::mem::replace(it, true)))
    }

    fn transfer(&mut self, node: NodeId, value: &mut Flags) {
        value.0[node.index()] = true;
    }
}

#[test]
fn a_warm_workspace_reuses_the_memory_of_its_values() {
    let (graph, mut workspace) = (shapes::nested_repeat(10), SolutionWorkspace::new());
    let mut problem = Passed(graph.node_count(), Rc::new(()));
    let mut solve = || _ = workspace.solve(&graph, graph.entry(), &mut problem, &Options::new());
    solve();
    assert_eq!(allocation_counter::measure(solve).count_total, 1, "the boundary value");
}

#[test]
fn only_the_entry_and_the_joins_store_an_input() {
    for (graph, join_count) in [(shapes::chain(100), 0), (shapes::ladder(50), 49)] {
        let mut problem = Passed(100, Rc::new(()));
        let _solution = monotone::solve(&graph, graph.entry(), &mut problem, &Options::new());
        assert_eq!(Rc::strong_count(&problem.1) - 1, 100 + 1 + join_count);
    }
}
