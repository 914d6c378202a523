//! Each form is run, one edge at a time, against the graph that it was made from.

mod blocks;
mod ids;
mod large;
mod machine;
mod reducible;
mod regions;

use elimflow_structure::{Edge, Flowgraph, NodeId, Options};
use elimflow_testkit::{definitions, random, samples, shapes};

use self::machine::Machine;

/// The usual samples, then cliques and graphs with many switches and parallel edges.
fn graphs() -> impl Iterator<Item = Flowgraph> {
    let mut rng = elimflow_testkit::rng();
    let dense = (0..300).map(move |index| {
        let size = rng.usize(3..40);
        let make = if index % 2 == 0 { random::arbitrary } else { random::reducible };
        let base = make(&mut rng, size);
        let mut edges = pairs(&base);
        edges.extend((0..size).map(|_| edges[rng.usize(..edges.len())]).collect::<Vec<_>>());
        // The entry of `shapes::graph` is node 0.
        edges.iter_mut().for_each(|edge| *edge = (edge.0 + 1, edge.1 + 1));
        edges.push((0, base.entry().index() + 1));
        shapes::graph(size + 1, edges)
    });
    samples(1500).chain([3, 5, 16].map(shapes::complete)).chain(dense)
}

fn pairs(graph: &Flowgraph) -> Vec<(usize, usize)> {
    let edges = graph.edges().as_slice().iter();
    edges.map(|edge| (edge.source().index(), edge.target().index())).collect()
}

/// Rules for which edges carry code: none, all, and about a third.
const EDGE_CODES: [fn(Edge) -> bool; 3] =
    [|_| false, |_| true, |edge| (edge.source().index() + 7 * edge.slot()) % 3 == 0];

/// One way to structure a graph.
struct Trial<'a> {
    graph: &'a Flowgraph,
    options: Options<'a>,
    is_reducible: bool,
    has_code: fn(Edge) -> bool,
    reachable: usize,
    budget: usize,
}

impl Trial<'_> {
    /// Follows every edge through `machine`, and gives the number of copies, which the rules must allow.
    fn check(&self, machine: &Machine) -> usize {
        let copies = machine.check(self.graph, self.has_code) - self.reachable;
        assert!(copies <= if self.is_reducible { 0 } else { self.budget }, "{:?}", self.graph);
        copies
    }
}

/// Tries each graph under each rule for edge code, with a budget and without.
fn for_each_trial(test: impl Fn(&Trial<'_>)) {
    for graph in graphs() {
        let reachable = definitions::reachable(&graph, graph.entry()).len();
        let is_reducible = definitions::is_reducible(&graph, graph.entry());
        for has_code in EDGE_CODES {
            for budget in [0, reachable] {
                let options = Options::new().with_edge_code(&has_code).with_budget(budget);
                test(&Trial { graph: &graph, options, is_reducible, has_code, reachable, budget });
            }
        }
    }
}

fn node(index: usize) -> NodeId {
    NodeId::new(index)
}
