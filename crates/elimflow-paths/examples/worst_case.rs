//! The worst-case cost of a bubble sort, from a cost for each block and a bound for each loop.

use elimflow_graph::{Flowgraph, NodeId};
use elimflow_paths::Options;
use elimflow_paths::algebras::worst_case_costs;

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let blocks = [
        ("entry", 2),
        ("outer test", 1),
        ("inner test", 1),
        ("compare", 3),
        ("swap", 6),
        ("return", 1),
    ];
    let edges = [(0, 1), (1, 2), (1, 5), (2, 3), (2, 1), (3, 4), (3, 2), (4, 2)];
    let graph = Flowgraph::from_edges(blocks.len(), edges)?;
    let (cost, options) = (|node: NodeId| blocks[node.index()].1, Options::default());

    let costs = worst_case_costs(&graph, graph.entry(), cost, |_| Some(99), &options)?;
    for ((name, _), cost) in blocks.iter().zip(costs.as_slice().iter().flatten()) {
        println!("{name:12}{cost:8}");
    }

    let only_outer = |header: NodeId| (header.index() == 1).then_some(99);
    if let Err(error) = worst_case_costs(&graph, graph.entry(), cost, only_outer, &options) {
        println!("with one bound missing: {error}");
    }
    Ok(())
}
