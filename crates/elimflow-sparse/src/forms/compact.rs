//! The compact evaluation graph: Ramalingam, "On sparse evaluation representations" (2002),
//! section 3.
//!
//! T4 collapses each strongly connected component of the nodes that modify nothing, and T2 merges
//! the result into its predecessor if it has just one. Invariant: components are taken in
//! topological order, so the predecessors' classes are final and one pass reaches the normal form.
//! O(n + m).

use elimflow_graph::{ComponentsWorkspace, FnGraph, NodeId};

use crate::quotient::Partition;
use crate::reachable::Reachable;

#[derive(Clone, Debug, Default)]
pub(crate) struct Compact {
    components: ComponentsWorkspace,
}

impl Compact {
    pub(crate) fn partition(&mut self, graph: &Reachable, partition: &mut Partition) {
        let Partition { is_modifying, leaders } = partition;
        let is_preserving = |node: &NodeId| !is_modifying[*node];
        let preserving = FnGraph::new(leaders.len(), |node| {
            graph.successors.get(node).iter().copied().filter(is_preserving)
        });
        let components = self.components.compute(&preserving, leaders.keys().filter(is_preserving));
        for node in leaders.keys() {
            leaders[node] = node;
        }
        for id in components.topological_order() {
            let members = components.nodes(id);
            let sources = (members.iter())
                .flat_map(|&node| graph.predecessors.get(node))
                .filter(|&&source| components.component(source) != Some(id))
                .map(|&source| leaders[source]);
            if let Some(leader) = sole(sources).or_else(|| members.iter().copied().min()) {
                members.iter().for_each(|&node| leaders[node] = leader);
            }
        }
    }
}

/// The one node that `nodes` lists, however often, or `None` if it lists several or none.
pub(crate) fn sole(mut nodes: impl Iterator<Item = NodeId>) -> Option<NodeId> {
    nodes.next().filter(|&first| nodes.all(|other| other == first))
}
