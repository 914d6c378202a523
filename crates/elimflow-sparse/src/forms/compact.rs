//! The compact evaluation graph: Ramalingam, "On sparse evaluation representations" (2002),
//! section 3.
//!
//! T4 collapses each strongly connected component of the nodes that modify nothing, and T2 merges
//! the result into its predecessor if it has just one. Invariant: components are taken in
//! topological order, so the predecessors' classes are final and one pass reaches the normal form.
//! O(n + m).
//!
//! The flowgraph's own components are found once. Only those that hold both a cycle and a modifying
//! node can fall apart, and only they are searched again for each partition.

use elimflow_graph::{
    ComponentId, ComponentsWorkspace, FnGraph, IdLists, IdMap, NodeId, NodeList, NodeMap,
};

use crate::quotient::Partition;
use crate::reachable::Reachable;

#[derive(Clone, Debug, Default)]
pub(crate) struct Compact {
    /// The flowgraph's components, renumbered in topological order.
    members: IdLists<ComponentId, NodeId>,
    component_of: NodeMap<ComponentId>,
    is_broken: IdMap<ComponentId, bool>,
    search: ComponentsWorkspace,
}

impl Compact {
    pub(crate) fn forget_graph(&mut self) {
        self.members.clear();
    }

    fn find_components(&mut self, graph: &Reachable) {
        let components = self.search.compute(graph, graph.nodes());
        self.component_of.refill(graph.originals.len(), ComponentId::new(0));
        for nodes in components.topological_order().map(|id| components.nodes(id)) {
            let id = self.members.push(nodes.iter().copied());
            nodes.iter().for_each(|&node| self.component_of[node] = id);
        }
    }

    pub(crate) fn partition(&mut self, graph: &Reachable, partition: &mut Partition) {
        if self.members.is_empty() {
            self.find_components(graph);
        }
        let Self { members, component_of, is_broken, search } = self;
        let Partition { is_modifying, leaders } = partition;
        is_broken.refill(members.len(), false);
        for node in is_modifying.keys().filter(|&node| is_modifying[node]) {
            is_broken[component_of[node]] = true;
            leaders[node] = node;
        }

        // Searching the last broken component first lists the pieces in the order of their wholes.
        let is_preserving = |node: &NodeId| !is_modifying[*node];
        let within_components = FnGraph::new(leaders.len(), |node| {
            let (targets, component_of) =
                (graph.successors.get(node).iter().copied(), &component_of);
            targets.filter(move |to| component_of[*to] == component_of[node] && is_preserving(to))
        });
        let broken = is_broken.keys().rev().filter(|&id| is_broken[id]);
        let roots = broken.flat_map(|id| members.get(id)).copied().filter(is_preserving);
        let found = search.compute(&within_components, roots);
        let mut pieces = found.topological_order().peekable();

        for (id, nodes) in members.iter() {
            if !is_broken[id] {
                collapse(graph, nodes, |node| component_of[node] == id, leaders);
                continue;
            }
            while let Some(piece) =
                pieces.next_if(|&piece| component_of[found.nodes(piece)[0]] == id)
            {
                let holds = |node| found.component(node) == Some(piece);
                collapse(graph, found.nodes(piece), holds, leaders);
            }
        }
    }
}

/// T4 on the strongly connected set of `nodes`, then T2 if it applies.
#[inline]
fn collapse(
    graph: &Reachable,
    nodes: &[NodeId],
    holds: impl Fn(NodeId) -> bool,
    leaders: &mut NodeMap<NodeId>,
) {
    // Most nodes are on no cycle and have one predecessor.
    if let &[node] = nodes
        && let &[source] = graph.predecessors.get(node)
    {
        leaders[node] = leaders[source];
        return;
    }
    let sources = nodes.iter().flat_map(|&node| graph.predecessors.get(node));
    let sources = sources.filter(|&&source| !holds(source)).map(|&source| leaders[source]);
    if let Some(leader) = sole(sources).or_else(|| nodes.iter().copied().min()) {
        nodes.iter().for_each(|&node| leaders[node] = leader);
    }
}

/// The one node that `nodes` lists, however often, or `None` if it lists several or none.
pub(crate) fn sole(mut nodes: impl Iterator<Item = NodeId>) -> Option<NodeId> {
    nodes.next().filter(|&first| nodes.all(|other| other == first))
}
