//! The acyclic paths through a loop whose body is 150 `if` statements in a row.

use elimflow_graph::{Flowgraph, NodeId};
use elimflow_paths::Options;
use elimflow_paths::algebras::acyclic_path_counts;

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let tests = (0..300).step_by(2);
    let ifs = tests.flat_map(|test| [(test, test + 1), (test, test + 2), (test + 1, test + 2)]);
    let graph = Flowgraph::from_edges(301, ifs.chain([(300, 0)]))?;

    let counts = acyclic_path_counts(&graph, graph.entry(), &Options::default())?;
    for passed in [1, 10, 100, 150] {
        println!("after {passed:3} ifs: {} paths", counts[NodeId::new(2 * passed)]);
    }
    Ok(())
}
