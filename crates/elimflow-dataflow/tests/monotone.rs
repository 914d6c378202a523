//! Monotone problems, dense and sparse, against chaotic iteration over their equations.

use elimflow_dataflow::monotone::{
    self, Options, Problem, Solution, SolveError, SparseSolutionWorkspace,
};
use elimflow_graph::{Direction, Edge, EdgeMap, Flowgraph, Graph, NodeId, NodeList, NodeMap};
use elimflow_sparse::Form;
use elimflow_testkit::definitions::{Nodes, reachable};
use elimflow_testkit::{Rng, on_small_stack, rng, samples, shapes};

const FORMS: [Form; 4] =
    [Form::Compact, Form::SparseEvaluation, Form::QuickPropagation, Form::Minimal];

/// A monotone function on sets of bits that does not distribute over union.
#[derive(Clone, Copy, Debug)]
struct Function([u16; 3]);

impl Function {
    fn sometimes(rng: &mut Rng, one_in: u8) -> Option<Self> {
        (rng.u8(..one_in) == 0)
            .then(|| Self([1 << rng.u8(..16), rng.u16(..) | rng.u16(..), rng.u16(..)]))
    }

    fn apply(self, bits: u16) -> u16 {
        let Self([added, kept, paired]) = self;
        added | bits & kept | bits.rotate_left(1) & bits.rotate_left(3) & paired
    }
}

#[derive(Debug)]
struct Bits<'a> {
    graph: &'a Flowgraph,
    direction: Direction,
    boundary: u16,
    at_nodes: NodeMap<Option<Function>>,
    on_edges: EdgeMap<Option<Function>>,
    /// What widening adds to a value that grows.
    widening: u16,
}

impl Problem for Bits<'_> {
    type Value = u16;

    fn direction(&self) -> Direction {
        self.direction
    }

    fn least(&mut self) -> u16 {
        0
    }

    fn boundary(&mut self) -> u16 {
        self.boundary
    }

    fn join(&mut self, value: &mut u16, other: &u16) -> bool {
        std::mem::replace(value, *value | other) != *value
    }

    fn widen(&mut self, value: &mut u16, other: &u16) -> bool {
        *value | other != *value && self.join(value, &(other | self.widening))
    }

    fn transfer(&mut self, node: NodeId, value: &mut u16) {
        *value = self.at_nodes[node].map_or(*value, |function| function.apply(*value));
    }

    fn transfer_edge(&mut self, edge: Edge, value: &u16) -> Option<u16> {
        Some(self.on_edges[self.graph.edge_id(edge).unwrap()]?.apply(*value))
    }
}

/// Each node's top and bottom.
type Answer = Vec<Option<(u16, u16)>>;

impl<'a> Bits<'a> {
    fn random(rng: &mut Rng, graph: &'a Flowgraph, direction: Direction) -> Self {
        Self {
            graph,
            direction,
            boundary: rng.u16(..),
            at_nodes: graph.nodes().map(|_| Function::sometimes(rng, 4)).collect(),
            on_edges: graph.edges().keys().map(|_| Function::sometimes(rng, 12)).collect(),
            widening: 0,
        }
    }

    fn modifying(&self) -> Vec<NodeId> {
        let edges = self.graph.edges().iter().filter(|&(id, _)| self.on_edges[id].is_some());
        let ends = edges.flat_map(|(_, edge)| [edge.source(), edge.target()]);
        self.graph.nodes().filter(|&node| self.at_nodes[node].is_some()).chain(ends).collect()
    }

    fn least_fixed_point(&mut self) -> Answer {
        let (graph, forward) = (self.graph, self.direction == Direction::Forward);
        let nodes: Nodes =
            if forward { reachable(graph, graph.entry()) } else { graph.nodes().collect() };
        let is_start = |node| {
            if forward { node == graph.entry() } else { graph.successors(node).count() == 0 }
        };
        let start = |node| if is_start(node) { self.boundary } else { 0 };
        let mut inputs: NodeMap<u16> = graph.nodes().map(start).collect();
        let mut before = NodeMap::new();
        while before != inputs {
            before = inputs.clone();
            for edge in nodes.iter().flat_map(|&node| graph.out_edges(node)) {
                let (from, to) = if forward {
                    (edge.source(), edge.target())
                } else {
                    (edge.target(), edge.source())
                };
                let mut value = inputs[from];
                self.transfer(from, &mut value);
                inputs[to] |= self.transfer_edge(edge, &value).unwrap_or(value);
            }
        }
        let sides = |(node, &input): (NodeId, &u16)| {
            let mut output = input;
            self.transfer(node, &mut output);
            nodes.contains(&node).then_some(if forward { (input, output) } else { (output, input) })
        };
        inputs.iter().map(sides).collect()
    }
}

fn answer(graph: &Flowgraph, solution: Result<Solution<u16>, SolveError>) -> Answer {
    let solution = solution.unwrap();
    assert_eq!(solution.top(NodeId::new(graph.node_count())), None);
    graph
        .nodes()
        .map(|node| solution.top(node).copied().zip(solution.bottom(node).copied()))
        .collect()
}

#[test]
fn dense_and_sparse_find_the_least_fixed_point() {
    let (mut rng, mut workspace) = (rng(), SparseSolutionWorkspace::new());
    for graph in samples(500) {
        for direction in [Direction::Forward, Direction::Backward] {
            let mut flow = workspace.prepare(&graph, graph.entry(), direction);
            for form in FORMS {
                let mut bits = Bits::random(&mut rng, &graph, direction);
                let options = Options::default().with_narrowing(rng.usize(..2));
                let (expected, modifying) = (bits.least_fixed_point(), bits.modifying());
                let dense = monotone::solve(&graph, graph.entry(), &mut bits, &options);
                assert_eq!(answer(&graph, dense), expected, "{bits:?}");
                let sparse = flow.solve(&mut bits, form, modifying, &options);
                assert_eq!(answer(&graph, sparse), expected, "{form:?} of {bits:?}");
            }
        }
    }
}

#[test]
fn widening_stays_above_the_least_fixed_point_and_narrowing_moves_towards_it() {
    let covers = |high: &Answer, low: &Answer| {
        let mut pairs = high.iter().flatten().zip(low.iter().flatten());
        pairs.all(|(high, low)| high.0 & low.0 == low.0 && high.1 & low.1 == low.1)
    };
    let (mut rng, mut narrowed_count) = (rng(), 0);
    for graph in samples(400) {
        let direction = if rng.bool() { Direction::Forward } else { Direction::Backward };
        let mut bits = Bits { widening: rng.u16(..), ..Bits::random(&mut rng, &graph, direction) };
        let (least, modifying) = (bits.least_fixed_point(), bits.modifying());
        let [wide, narrow] = [0, 2].map(|passes| {
            let options = Options::default().with_narrowing(passes);
            answer(&graph, monotone::solve(&graph, graph.entry(), &mut bits, &options))
        });
        let options = Options::default();
        let sparse = monotone::solve_sparse(
            &graph,
            graph.entry(),
            &mut bits,
            Form::Compact,
            modifying,
            &options,
        );
        assert!(covers(&wide, &narrow) && covers(&narrow, &least), "{bits:?}");
        assert!(covers(&answer(&graph, sparse), &least), "{bits:?}");
        narrowed_count += usize::from(wide != narrow);
    }
    assert!(narrowed_count > 10);
}

/// How often one node may have run, without widening.
struct Counter(NodeId, Direction);

impl Problem for Counter {
    type Value = u64;

    fn direction(&self) -> Direction {
        self.1
    }

    fn least(&mut self) -> u64 {
        0
    }

    fn boundary(&mut self) -> u64 {
        0
    }

    fn join(&mut self, value: &mut u64, other: &u64) -> bool {
        std::mem::replace(value, *other.max(value)) < *other
    }

    fn transfer(&mut self, node: NodeId, value: &mut u64) {
        *value += u64::from(node == self.0);
    }
}

#[test]
fn values_that_never_settle_run_out_of_budget_in_their_loop() {
    let (graph, looping) = (shapes::graph(4, [(0, 1), (1, 2), (2, 2), (2, 3)]), NodeId::new(2));
    for direction in [Direction::Forward, Direction::Backward] {
        let (mut counter, options) = (Counter(looping, direction), Options::default());
        let dense = monotone::solve(&graph, graph.entry(), &mut counter, &options);
        let sparse = monotone::solve_sparse(
            &graph,
            graph.entry(),
            &mut counter,
            Form::Compact,
            [looping],
            &options,
        );
        for error in [dense.unwrap_err(), sparse.unwrap_err()] {
            assert!(
                matches!(error, SolveError::OverBudget { node, .. } if node == looping),
                "{error}"
            );
        }
    }
}

#[test]
fn an_acyclic_graph_needs_a_budget_of_one_visit_a_node() {
    let graph = shapes::ladder(50_000);
    for direction in [Direction::Forward, Direction::Backward] {
        let mut counter = Counter(NodeId::new(7), direction);
        let mut solve = |budget| {
            monotone::solve(
                &graph,
                graph.entry(),
                &mut counter,
                &Options::default().with_budget(budget),
            )
        };
        on_small_stack(|| {
            assert_eq!(solve(100_000).unwrap().visit_count(), 100_000);
            assert!(matches!(solve(99_999), Err(SolveError::OverBudget { budget: 99_999, .. })));
        });
    }
}

#[test]
fn a_sparse_solve_skips_the_nodes_that_change_nothing() {
    let (graph, store) = (shapes::chain(1000), NodeId::new(500));
    let mut workspace = SparseSolutionWorkspace::new();
    let mut flow = workspace.prepare(&graph, graph.entry(), Direction::Forward);
    let mut solve = |direction| {
        flow.solve(&mut Counter(store, direction), Form::Compact, [store], &Options::default())
    };
    let solution = solve(Direction::Forward).unwrap();
    assert_eq!((solution.visit_count(), solution.top(NodeId::new(999))), (2, Some(&1)));
    assert!(matches!(solve(Direction::Backward), Err(SolveError::WrongDirection { .. })));
}

#[test]
fn an_entry_beyond_the_graph_is_an_error() {
    let (graph, beyond, options) = (shapes::chain(2), NodeId::new(2), Options::new());
    let problem = &mut Counter(graph.entry(), Direction::Forward);
    for outcome in [
        monotone::solve(&graph, beyond, problem, &options),
        monotone::solve_sparse(&graph, beyond, problem, Form::Compact, [], &options),
    ] {
        assert!(matches!(outcome, Err(SolveError::NoSuchNode { node, .. }) if node == beyond));
    }
}
