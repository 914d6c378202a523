//! Shortest paths, with a negative edge and, behind node 3, a negative cycle.

use elimflow_graph::Flowgraph;
use elimflow_paths::Options;
use elimflow_paths::algebras::{Distance, ShortestPaths};

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let edges = [(0, 1, 7), (0, 2, 1), (1, 2, 5), (2, 1, -2), (1, 3, 4), (3, 4, 1), (4, 4, -1)];
    let graph = Flowgraph::from_edges(5, edges.map(|(from, to, _)| (from, to)))?;

    let length = |_: &mut _, edge| {
        graph.edge_id(edge).map_or(Distance::Unreachable, |id| edges[id.index()].2.into())
    };
    let distances = elimflow_paths::solve(
        &graph,
        graph.entry(),
        &mut ShortestPaths,
        length,
        &Options::default(),
    )?;
    for (node, distance) in distances.iter() {
        println!("{node}: {distance:?}");
    }
    Ok(())
}
