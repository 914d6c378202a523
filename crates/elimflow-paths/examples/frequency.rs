//! Block frequencies of a function with an irreducible loop and a loop that is hardly ever left: from
//! its profile, and from a guess without one.

use elimflow_graph::Flowgraph;
use elimflow_paths::algebras::{BranchHints, estimate_probabilities, frequencies};
use elimflow_paths::{Cfg, Options};

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let names = ["entry", "ping", "pong", "spin", "exit"];
    let edges = [
        (0, 1, 0.75),
        (0, 2, 0.25),
        (1, 2, 0.75),
        (1, 3, 0.25),
        (2, 1, 0.75),
        (2, 3, 0.25),
        (3, 3, 1.0 - 1e-12),
        (3, 4, 1e-12),
    ];
    let graph = Flowgraph::from_edges(names.len(), edges.map(|(from, to, _)| (from, to)))?;
    let mut cfg = Cfg::new();
    cfg.read(&graph, graph.entry())?;

    let probability = |edge| graph.edge_id(edge).map_or(0.0, |id| edges[id.index()].2);
    let visits = frequencies(&cfg, cfg.entry(), probability, &Options::default())?;
    let guess = estimate_probabilities(&cfg, &BranchHints::new());
    let guessed = frequencies(&cfg, cfg.entry(), |edge| guess.get(edge), &Options::default())?;
    for (node, visits) in visits.iter() {
        println!("{:6}{visits:20.4}{:10.4}", names[node.index()], guessed[node]);
    }
    Ok(())
}
