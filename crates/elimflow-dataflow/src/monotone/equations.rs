//! How the graph that the solver iterates over stands for the user's problem.
//!
//! Values always flow forward along that graph, from its root. It is the user's own graph for a
//! forward problem, [`Reversed`] for a backward one, and a smaller graph for a sparse solve. We call
//! its edges *links*, to tell them from the user's edges.

use elimflow_graph::{Direction, Edge, NodeId, Reversed};

/// What happens to a value on a link.
#[derive(Clone, Copy, Debug)]
pub(super) enum Via {
    Identity,
    /// It passes the transfer function of this edge of the user's.
    Edge(Edge),
    /// The boundary value arrives in its place.
    Boundary,
}

/// What a node of the solver's graph is to the user.
#[derive(Clone, Copy, Debug)]
pub(super) enum Role {
    /// It takes the transfer functions of this node.
    Transfer(NodeId),
    /// It only joins values, and goes by the name of this node.
    Join(NodeId),
    /// It is the root of a backward problem, and holds the least value.
    VirtualExit,
}

impl Role {
    /// The user's node to name in a callback or an error.
    #[inline]
    pub(super) fn name(self) -> Option<NodeId> {
        match self {
            Self::Transfer(node) | Self::Join(node) => Some(node),
            Self::VirtualExit => None,
        }
    }
}

/// The meaning of each node and each link.
pub(super) trait Equations {
    fn direction(&self) -> Direction;

    fn role(&self, node: NodeId) -> Role;

    fn via(&self, link: Edge) -> Via;
}

/// A forward problem, on the user's own graph.
pub(super) struct Forward;

impl Equations for Forward {
    #[inline]
    fn direction(&self) -> Direction {
        Direction::Forward
    }

    #[inline]
    fn role(&self, node: NodeId) -> Role {
        Role::Transfer(node)
    }

    #[inline]
    fn via(&self, link: Edge) -> Via {
        Via::Edge(link)
    }
}

/// A backward problem. The virtual exit reaches every node, and only its links to the real exits
/// carry the boundary. The others pass on its least value, which a join ignores.
impl Equations for Reversed {
    #[inline]
    fn direction(&self) -> Direction {
        Direction::Backward
    }

    #[inline]
    fn role(&self, node: NodeId) -> Role {
        if node == self.virtual_exit() { Role::VirtualExit } else { Role::Transfer(node) }
    }

    #[inline]
    fn via(&self, link: Edge) -> Via {
        match self.original(link) {
            Some(edge) => Via::Edge(edge),
            None if link.slot() < self.exits().len() => Via::Boundary,
            None => Via::Identity,
        }
    }
}
