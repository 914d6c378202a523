//! The compact evaluation graph: Ramalingam, "On sparse evaluation representations" (2002),
//! section 3.
//!
//! A node is *preserving* if its transfer function is the identity. Two rules shrink the graph:
//!
//! - T4: the preserving nodes of a cycle all have the same value, so they become one node.
//! - T2: a preserving node with one predecessor has that node's output, so it merges into it.
//!
//! We take the strongly connected components of the preserving nodes in topological order, and apply
//! T4 and then T2 to each. Its predecessors' classes are final by then, so after this one pass neither
//! rule applies any more. O(n + m).
//!
//! Take 0→1→2→3→4 with 2→1 and 0→4, where 3 modifies, as the entry always does. T4 makes one node of
//! 1 and 2, and T2 merges it into 0. Node 4 has predecessors in two classes, and stays as a join. The
//! classes are {0, 1, 2}, {3} and {4}.
//!
//! The flowgraph's own components are found once. Only those that hold a modifying node can fall
//! apart, so only they are searched again for each set of modifying nodes.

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
    /// Whether each component holds a modifying node.
    modifies: IdMap<ComponentId, bool>,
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
        let Self { members, component_of, modifies, search } = self;
        let Partition { is_modifying, leaders } = partition;
        modifies.refill(members.len(), false);
        for node in is_modifying.keys().filter(|&node| is_modifying[node]) {
            modifies[component_of[node]] = true;
            leaders[node] = node;
        }

        // Without its modifying nodes a component may fall into several pieces. We find them all in
        // one search. It starts with the last component, because a later root's pieces come earlier
        // in the topological order, and so the pieces come out in the order of their components.
        let is_preserving = |node: &NodeId| !is_modifying[*node];
        let within_components = FnGraph::new(leaders.len(), |node| {
            let (targets, component_of) =
                (graph.successors.get(node).iter().copied(), &component_of);
            targets.filter(move |to| component_of[*to] == component_of[node] && is_preserving(to))
        });
        let split = modifies.keys().rev().filter(|&id| modifies[id]);
        let roots = split.flat_map(|id| members.get(id)).copied().filter(is_preserving);
        let found = search.compute(&within_components, roots);
        let mut pieces = found.topological_order().peekable();

        for (id, nodes) in members.iter() {
            if !modifies[id] {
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
        debug_assert!(pieces.next().is_none(), "each piece lies in a component that modifies");
    }
}

/// Puts the strongly connected `nodes` into one class (T4). That is the class of their predecessors if
/// those have only one (T2), and otherwise a new one. `holds` tells whether a node is among `nodes`.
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
