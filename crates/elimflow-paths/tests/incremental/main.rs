//! Incremental paths and bound sets against their definitions, after every random edit.

mod bound_sets;
mod paths;

use elimflow_graph::{NodeId, NodeMap};

fn assert_changed<T: PartialEq>(
    reported: &[NodeId],
    before: &NodeMap<Option<T>>,
    after: &NodeMap<Option<T>>,
) {
    let differs = |&node: &NodeId| before.get(node).unwrap_or(&None) != &after[node];
    let mut reported = reported.to_vec();
    reported.sort();
    assert_eq!(reported, Vec::from_iter(after.keys().filter(differs)));
}
