use elimflow_structure::{Flowgraph, Options, RegionStep, Regions};
use elimflow_testkit::{Rng, shapes};

use crate::for_each_trial;
use crate::machine::Machine;

fn regions(graph: &Flowgraph) -> Regions {
    let code = Regions::new(graph, graph.entry(), Options::new()).unwrap();
    Machine::of_regions(&code).check(graph, |_| false);
    code
}

#[test]
fn every_edge_leads_to_its_target_through_its_code() {
    for_each_trial(|trial| {
        let code = Regions::new(trial.graph, trial.graph.entry(), trial.options).unwrap();
        trial.check(&Machine::of_regions(&code));
    });
}

/// A random program of `if`, `switch` and `do … while`.
struct Program {
    rng: Rng,
    node_count: usize,
    edges: Vec<(usize, usize)>,
}

impl Program {
    fn node_after(&mut self, sources: &[usize]) -> usize {
        self.edges.extend(sources.iter().map(|&source| (source, self.node_count)));
        self.node_count += 1;
        self.node_count - 1
    }

    /// Adds statements that edges from `sources` enter, and returns the sources of the edges that
    /// leave them. The first node that is added runs first.
    fn statements(&mut self, mut sources: Vec<usize>, depth: usize) -> Vec<usize> {
        for _ in 0..self.rng.usize(..if depth == 0 { 1 } else { 3 }) {
            sources = if self.rng.bool() {
                let first = self.node_count;
                let body = self.statements(sources, depth - 1);
                let latch = self.node_after(&body);
                self.edges.push((latch, first));
                vec![latch]
            } else {
                let (test, arms) = (self.node_after(&sources), self.rng.usize(1..5));
                let arm = |_| {
                    let labels = if arms > 2 { self.rng.usize(1..3) } else { 1 };
                    self.statements(vec![test; labels], depth - 1)
                };
                (0..arms).flat_map(arm).collect()
            };
        }
        sources
    }
}

#[test]
fn code_of_the_three_constructs_gets_no_flag() {
    let mut rng = elimflow_testkit::rng();
    for _ in 0..1000 {
        let mut program = Program { rng: rng.fork(), node_count: 1, edges: Vec::new() };
        let last = program.statements(vec![0], 4);
        program.node_after(&last);
        rng.shuffle(&mut program.edges);
        let graph = shapes::graph(program.node_count, program.edges);
        assert_eq!(regions(&graph).variable_count(), 0, "{graph:?}");
    }
    let two_exits = shapes::graph(3, [(0, 1), (0, 2)]);
    assert_eq!(regions(&two_exits).variable_count(), 0);
}

#[test]
fn a_loop_that_is_tested_elsewhere_gets_one_flag_and_one_test() {
    let at_the_top = shapes::graph(3, [(0, 1), (0, 2), (1, 0)]);
    let in_the_middle = shapes::graph(4, [(0, 1), (1, 2), (1, 3), (2, 0)]);
    let endless = shapes::graph(2, [(0, 1), (1, 0)]);
    for (graph, tests) in [(at_the_top, 2), (in_the_middle, 2), (endless, 1)] {
        let code = regions(&graph);
        let is_test = |step: &&_| matches!(step, RegionStep::If(_) | RegionStep::While(_));
        assert_eq!(
            (code.variable_count(), code.steps().iter().filter(is_test).count()),
            (1, tests)
        );
    }
}

/// Two switches lead to the same `k` nodes, past a pair of nodes that two other tests share.
#[test]
fn cases_list_few_of_the_destinations_that_pass_them() {
    for (k, switches) in [(3, 4), (40, 3)] {
        let mut edges = vec![(0, 1), (0, 2), (2, 3), (2, 4), (3, 5), (3, 6), (4, 5), (4, 6)];
        edges.extend((7..7 + k).flat_map(|far| [(1, far), (3, far)]));
        let code = regions(&shapes::graph(7 + k, edges));
        let is_switch = |step: &&_| matches!(step, RegionStep::Switch(_));
        assert_eq!(code.steps().iter().filter(is_switch).count(), switches);
    }
}
