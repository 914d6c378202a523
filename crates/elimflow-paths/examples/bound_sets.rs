//! Which parameters of its callers can reach a procedure's, before and after a call is changed.
//!
//! ```text
//! main(path, text)   calls save(path, text)
//! save(file, data)   calls write(file, data)
//! write(sink, bytes)
//! ```

use std::error::Error;

use elimflow_graph::{Flowgraph, NodeId};
use elimflow_paths::Options;
use elimflow_paths::interprocedural::IncrementalBoundSets;

const PARAMETERS: [[&str; 2]; 3] = [["path", "text"], ["file", "data"], ["sink", "bytes"]];

fn print_set(sets: &IncrementalBoundSets, procedure: NodeId) {
    for binding in sets.get(procedure).unwrap_or_default() {
        let origin = PARAMETERS[binding.origin().procedure().index()][binding.origin().position()];
        println!("  {} may be {origin}", PARAMETERS[procedure.index()][binding.position()]);
    }
}

fn main() -> Result<(), Box<dyn Error>> {
    let calls = Flowgraph::from_edges(3, [(0, 1), (1, 2)])?;
    let [main, save, write] = [0, 1, 2].map(NodeId::new);
    let in_order = |_| [(0, 0), (1, 1)];
    let mut sets = IncrementalBoundSets::new(&calls, main, in_order, &Options::default())?;
    println!("write(file, data)");
    print_set(&sets, write);

    sets.set_passed((save, write), [(0, 1)])?;
    println!("write(LOG, file)");
    sets.changed().iter().for_each(|&procedure| print_set(&sets, procedure));
    Ok(())
}
