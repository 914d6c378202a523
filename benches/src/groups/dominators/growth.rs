//! How each dominance analysis grows on the families of hard graphs, forward and reversed.

use std::hint::black_box;

use elimflow::dominance::{
    ControlDependence, DjGraph, DominatorTree, LoopForest, PostDominatorTree, verify,
};
use elimflow::graph::{Flowgraph, Graph, NodeId, NodeList, Reversed};
use elimflow_testkit::shapes::FAMILIES;

use crate::report::Table;
use crate::timing::fastest;

const SIZES: [usize; 2] = [4_000, 64_000];
const ROUNDS: usize = 5;
const COLUMNS: [&str; 6] =
    ["family", "tree", "DJ graph and phis", "loops", "verifier", "control dependence"];

/// The nanoseconds a node that each analysis takes.
fn costs(graph: &Flowgraph) -> [f64; 5] {
    let (entry, post) = (graph.entry(), PostDominatorTree::new(graph));
    let tree = DominatorTree::new(graph, entry);
    let seconds = [
        fastest(ROUNDS, || DominatorTree::new(graph, entry)),
        fastest(ROUNDS, || DjGraph::new(graph, &tree).iterated_frontier(graph.nodes())),
        fastest(ROUNDS, || LoopForest::new(graph, entry)),
        fastest(ROUNDS, || {
            black_box(verify(graph, entry, |node| tree.idom(node))).expect("a true tree")
        }),
        fastest(ROUNDS, || ControlDependence::new(graph, &post)),
    ];
    seconds.map(|seconds| seconds * 1e9 / graph.node_count() as f64)
}

/// The reverse graph, with its virtual exit as node 0.
fn reverse(graph: &Flowgraph) -> Flowgraph {
    let reversed = Reversed::new(graph);
    let count = reversed.node_bound();
    let edges = (0..count).flat_map(|index| reversed.out_edges(NodeId::new(index)));
    let shifted = |node: NodeId| (node.index() + 1) % count;
    let edges = edges.map(|edge| (shifted(edge.source()), shifted(edge.target())));
    elimflow_testkit::shapes::graph(count, edges)
}

pub(super) fn table() -> Table {
    let title = format!("Nanoseconds a node, at size {} and at {}", SIZES[0], SIZES[1]);
    let mut table = Table::new(&title, &COLUMNS);
    for (name, family) in FAMILIES {
        let forward = SIZES.map(family);
        let backward = forward.each_ref().map(reverse);
        for (name, graphs) in [(name.to_owned(), forward), (format!("{name}, reversed"), backward)]
        {
            let [small, large] = graphs.each_ref().map(costs);
            let cells =
                small.iter().zip(large).map(|(small, large)| format!("{small:.0} → {large:.0}"));
            table.push([name].into_iter().chain(cells));
        }
    }
    table
}
