//! The incremental gen/kill solution against a solve from scratch, after every random edit.

use elimflow_dataflow::Side;
use elimflow_dataflow::genkill::{self, FactId, Meet, Options, Problem};
use elimflow_dataflow::incremental::{EditError, IncrementalSolution, TransferError};
use elimflow_graph::{Direction, Flowgraph, Graph, NodeId, NodeList, NodeMap};
use elimflow_testkit::genkill::{Facts, PlainProblem};
use elimflow_testkit::{Rng, on_small_stack, random, rng, samples, shapes};

type Sets = NodeMap<[Option<Vec<FactId>>; 2]>;

const SIDES: [Side; 2] = [Side::Top, Side::Bottom];

fn ids(facts: &Facts) -> impl Iterator<Item = FactId> {
    facts.iter().copied().map(FactId::new)
}

/// An object under test, beside a graph and a problem that take the same edits.
struct Trial {
    subject: IncrementalSolution,
    entry: NodeId,
    node_count: usize,
    edges: Vec<(NodeId, NodeId)>,
    deleted: Vec<(NodeId, NodeId)>,
    problem: Problem,
}

impl Trial {
    fn new(graph: &Flowgraph, rng: &mut Rng) -> Self {
        let plain = std::iter::repeat_with(|| PlainProblem::random(rng, graph.node_count()))
            .find(|plain| plain.fact_count < 200)
            .unwrap();
        let meet = if plain.is_union { Meet::Union } else { Meet::Intersection };
        let mut problem = Problem::new(plain.direction, meet, plain.fact_count);
        problem.set_boundary(ids(&plain.boundary).filter(|_| plain.boundary.len() % 3 > 0));
        for node in graph.nodes() {
            problem.set_transfer(node, ids(&plain.generated[node]), ids(&plain.killed[node]));
        }
        let (entry, options) = (graph.entry(), Options::default());
        Self {
            subject: IncrementalSolution::new(graph, entry, problem.clone(), &options).unwrap(),
            entry,
            node_count: graph.node_count(),
            edges: graph.edges().iter().map(|(_, edge)| (edge.source(), edge.target())).collect(),
            deleted: Vec::new(),
            problem,
        }
    }

    fn edit(&mut self, rng: &mut Rng) {
        let [node, other] = [(); 2].map(|()| NodeId::new(rng.usize(..self.node_count)));
        match rng.u8(..40) {
            0 => {
                assert_eq!(self.subject.add_node().index(), self.node_count);
                self.node_count += 1;
            }
            1..12 => {
                let count = self.problem.fact_count();
                let mut altered = |old: Vec<FactId>| {
                    let mut facts = Vec::from_iter(old.into_iter().filter(|_| rng.bool()));
                    let added = 0..rng.usize(..3).min(count);
                    facts.extend(added.map(|_| FactId::new(rng.usize(..count))));
                    facts
                };
                let generated = altered(self.problem.generated(node).collect());
                let killed = altered(self.problem.killed(node).collect());
                self.subject.set_transfer(node, generated.clone(), killed.clone()).unwrap();
                self.problem.set_transfer(node, generated, killed);
            }
            12..25 if !self.edges.is_empty() => {
                let edge = self.edges.swap_remove(rng.usize(..self.edges.len()));
                assert_eq!(self.subject.delete_edge(edge), Ok(edge));
                self.deleted.push(edge);
            }
            choice => {
                let former = if choice < 38 { self.deleted.pop() } else { None };
                let (source, target) = former.unwrap_or((node, other));
                self.subject.insert_edge(source, target).unwrap();
                self.edges.push((source, target));
            }
        }
    }

    /// Compares the subject with a solve from scratch, and returns the sets.
    fn check(&self) -> Sets {
        let ends = self.edges.iter().map(|(source, target)| (source.index(), target.index()));
        let graph = shapes::graph(self.node_count, ends);
        let fresh = genkill::solve(&graph, self.entry, &self.problem, &Options::default()).unwrap();
        let sets_of = |node| SIDES.map(|side| fresh.at(node, side).map(Vec::from_iter));
        let expected: Sets = graph.nodes().map(sets_of).collect();
        for (node, [top, bottom]) in expected.iter() {
            assert_eq!(&self.subject.top(node).map(Vec::from_iter), top);
            assert_eq!(&self.subject.bottom(node).map(Vec::from_iter), bottom);
            let fact = FactId::new(node.index() * 5);
            let holds = top.as_ref().is_some_and(|facts| facts.contains(&fact));
            assert_eq!(self.subject.top(node).is_some_and(|set| set.contains(fact)), holds);
        }
        expected
    }

    fn run(mut self, steps: usize, rng: &mut Rng) {
        let mut before = self.check();
        for _ in 0..steps {
            self.edit(rng);
            let after = self.check();
            before.extend((before.len()..after.len()).map(|_| [None, None]));
            let mut changed = self.subject.changed().to_vec();
            changed.sort();
            assert_eq!(changed, Vec::from_iter(after.keys().filter(|&at| before[at] != after[at])));
            before = after;
        }
    }
}

#[test]
fn edits_of_small_graphs_match_a_fresh_solve() {
    let mut rng = rng();
    for graph in samples(900).step_by(3) {
        Trial::new(&graph, &mut rng).run(40, &mut rng);
    }
}

#[test]
fn edits_of_larger_graphs_match_a_fresh_solve() {
    let mut rng = rng();
    let families = shapes::FAMILIES.map(|(_, shape)| shape(50));
    let arbitrary = Vec::from_iter((0..20).map(|_| random::arbitrary(&mut rng, 150)));
    for graph in families.iter().chain(&arbitrary) {
        Trial::new(graph, &mut rng).run(120, &mut rng);
    }
}

fn one_fact(graph: &Flowgraph, direction: Direction, meet: Meet) -> IncrementalSolution {
    let problem = Problem::new(direction, meet, 1);
    IncrementalSolution::new(graph, graph.entry(), problem, &Options::default()).unwrap()
}

#[test]
fn the_boundary_does_not_enter_a_loop_that_no_longer_exits() {
    let graph = shapes::graph(3, [(0, 1), (1, 1), (1, 2)]);
    let mut busy = one_fact(&graph, Direction::Backward, Meet::Intersection);
    let ([entry, body, exit], fact) = ([0, 1, 2].map(NodeId::new), FactId::new(0));
    assert!(!busy.top(entry).unwrap().contains(fact));
    busy.delete_edge((body, exit)).unwrap();
    assert!(busy.top(entry).unwrap().contains(fact));
    busy.delete_edge((body, body)).unwrap();
    assert!(!busy.top(entry).unwrap().contains(fact));
}

#[test]
fn a_refused_edit_changes_nothing() {
    let mut subject = one_fact(&shapes::chain(2), Direction::Forward, Meet::Union);
    let ([entry, exit, missing], [fact, unknown]) =
        ([0, 1, 2].map(NodeId::new), [0, 1].map(FactId::new));
    subject.set_transfer(entry, [fact], []).unwrap();

    assert!(matches!(subject.insert_edge(missing, exit), Err(EditError::NoSuchNode { .. })));
    assert!(matches!(subject.delete_edge((exit, entry)), Err(EditError::NoSuchEdge { .. })));
    let error = subject.set_transfer(missing, [], []);
    assert!(matches!(error, Err(TransferError::NoSuchNode { .. })));
    let error = subject.set_transfer(entry, [], [fact, unknown]).unwrap_err();
    assert_eq!(error.to_string(), "the edit names fact 1, but the problem has 1 facts");

    assert!(subject.problem().generated(entry).eq([fact]));
    assert!(subject.bottom(exit).unwrap().contains(fact));
    assert_eq!((subject.changed(), subject.graph().edge_count()), (&[entry, exit][..], 1));
}

#[test]
fn deep_graphs_need_little_stack() {
    on_small_stack(|| {
        let (graph, fact) = (shapes::nested_while(50_000), FactId::new(0));
        let innermost = NodeId::new(50_000);
        for direction in [Direction::Forward, Direction::Backward] {
            let mut subject = one_fact(&graph, direction, Meet::Union);
            for generated in [Some(fact), None] {
                subject.set_transfer(innermost, generated, []).unwrap();
                assert_eq!(subject.changed().len(), graph.node_bound() - 1);
            }
        }
    });
}
