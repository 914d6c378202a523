//! An optimiser's loop: change the program, and revisit only the blocks whose liveness changed.

use std::error::Error;

use elimflow_dataflow::genkill::{FactId, Meet, Options, Problem};
use elimflow_dataflow::incremental::IncrementalSolution;
use elimflow_graph::{Direction, Flowgraph, NodeId};

const BLOCKS: [&str; 4] = ["entry", "header", "trace", "exit"];
const VARIABLES: [&str; 3] = ["sum", "step", "label"];

fn report(edit: &str, live: &IncrementalSolution) {
    println!("{edit}");
    for &block in live.changed() {
        let names = live.bottom(block).into_iter().flatten().map(|fact| VARIABLES[fact.index()]);
        println!("  live after {}: {:?}", BLOCKS[block.index()], Vec::from_iter(names));
    }
}

fn main() -> Result<(), Box<dyn Error>> {
    let graph = Flowgraph::from_edges(4, [(0, 1), (1, 1), (1, 2), (2, 1), (1, 3)])?;
    let [entry, header, trace, exit] = [0, 1, 2, 3].map(NodeId::new);
    let [sum, step, label] = [0, 1, 2].map(FactId::new);
    let mut problem = Problem::new(Direction::Backward, Meet::Union, VARIABLES.len());
    problem.set_transfer(entry, [], [sum, step, label]);
    problem.set_transfer(header, [sum, step], [sum]);
    problem.set_transfer(trace, [sum, label], []);
    problem.set_transfer(exit, [sum], []);
    let mut live = IncrementalSolution::new(&graph, entry, problem, &Options::default())?;

    live.set_transfer(header, [sum], [sum])?;
    report("`step` is a constant", &live);
    live.delete_edge((header, trace))?;
    report("tracing is never on", &live);
    Ok(())
}
