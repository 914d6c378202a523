//! Incremental paths and bound sets against their definitions, after every random edit.

mod bound_sets;
mod paths;

use elimflow_graph::{Graph, NodeId, NodeMap};
use elimflow_paths::incremental::{DynamicGraph, EdgeKey};
use elimflow_testkit::Rng;

/// An edit, less the value that it may carry.
enum Step {
    AddNode,
    Insert(NodeId, NodeId),
    Delete(EdgeKey),
    Reweigh(EdgeKey),
}

/// Draws edits. Deleted edges tend to come back, so a graph keeps its kind.
#[derive(Default)]
struct Editor {
    deleted: Vec<(NodeId, NodeId)>,
}

impl Editor {
    fn step(&mut self, graph: &DynamicGraph, rng: &mut Rng) -> Step {
        let [node, other] = [(); 2].map(|()| NodeId::new(rng.usize(..graph.node_bound())));
        match (rng.u8(..40), rng.choice(graph.outgoing(node))) {
            (0, _) if graph.node_bound() < 30 => Step::AddNode,
            (..10, Some((key, _))) => Step::Reweigh(key),
            (..26, Some((key, target))) => {
                self.deleted.push((node, target));
                Step::Delete(key)
            }
            (choice, _) => {
                let former = self.deleted.pop().filter(|_| choice < 37);
                let (source, target) = former.unwrap_or((node, other));
                Step::Insert(source, target)
            }
        }
    }
}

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
