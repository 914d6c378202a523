//! A problem's equations as a graph along which values flow forward, whatever the direction of the
//! problem, and whether the graph is dense or sparse.

use alloc::vec::Vec;

use elimflow_graph::{
    DepthFirst, Direction, Edge, Graph, IdLists, NodeId, NodeList, NodeMap, Reversed,
};

/// The output of `source` flows into `target`.
#[derive(Clone, Copy, Debug)]
pub(super) struct Link {
    pub(super) source: NodeId,
    pub(super) target: NodeId,
    pub(super) via: Via,
}

/// What happens to a value on a link.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Via {
    Identity,
    Edge(Edge),
    /// Nothing arrives. The link only lets a search from the root find an endless loop.
    Blocked,
}

/// Invariant: the root, where the boundary enters, reaches both ends of every link.
#[derive(Clone, Debug)]
pub(super) struct Equations {
    pub(super) direction: Direction,
    pub(super) root: NodeId,
    /// The user's node whose transfer function each node takes, if any.
    pub(super) owners: NodeMap<Option<NodeId>>,
    pub(super) outgoing: IdLists<NodeId, Link>,
}

impl Equations {
    /// One equation for each node that gets a value, under the node's own id.
    pub(super) fn dense(graph: &impl NodeList, entry: NodeId, direction: Direction) -> Self {
        match direction {
            Direction::Forward => Self::along(graph, entry, direction, Via::Edge),
            Direction::Backward => {
                let reversed = Reversed::new(graph);
                let via = |edge: Edge| match reversed.original(edge) {
                    Some(original) => Via::Edge(original),
                    None if edge.slot() < reversed.exits().len() => Via::Identity,
                    None => Via::Blocked,
                };
                let mut equations = Self::along(&reversed, reversed.virtual_exit(), direction, via);
                equations.owners[reversed.virtual_exit()] = None;
                equations
            }
        }
    }

    fn along(
        flow: &impl Graph,
        root: NodeId,
        direction: Direction,
        via: impl Fn(Edge) -> Via,
    ) -> Self {
        let search = DepthFirst::new(flow, root);
        let nodes = (0..flow.node_bound()).map(NodeId::new);
        let mut owners = NodeMap::from_iter(nodes.map(Some));
        let mut outgoing = IdLists::new();
        let link =
            |edge: Edge| Link { source: edge.source(), target: edge.target(), via: via(edge) };
        for owner in owners.as_mut_slice() {
            *owner = owner.filter(|&node| search.is_reachable(node));
            outgoing.push(owner.iter().flat_map(|&node| flow.out_edges(node)).map(link));
        }
        Self { direction, root, owners, outgoing }
    }

    pub(super) fn from_links(
        direction: Direction,
        root: NodeId,
        owners: NodeMap<Option<NodeId>>,
        links: Vec<Link>,
    ) -> Self {
        let outgoing =
            IdLists::grouped(owners.len(), links.iter().map(|&link| (link.source, link)));
        Self { direction, root, owners, outgoing }
    }

    /// The links by their targets.
    pub(super) fn incoming(&self) -> IdLists<NodeId, Link> {
        let links = self.outgoing.values().iter();
        IdLists::grouped(self.owners.len(), links.map(|&link| (link.target, link)))
    }
}

impl Graph for Equations {
    fn node_bound(&self) -> usize {
        self.owners.len()
    }

    fn successors(&self, node: NodeId) -> impl Iterator<Item = NodeId> {
        self.outgoing.get(node).iter().map(|link| link.target)
    }
}
