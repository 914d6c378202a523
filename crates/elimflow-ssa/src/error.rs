//! Why a function has no SSA form.

use elimflow_graph::NodeId;

/// The ways in which [`Accesses`](crate::Accesses) can contradict their graph.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum SsaError {
    /// The entry, a block or a phi's predecessor is not below the node bound.
    #[error("node {node} is not in the graph, whose nodes lie below {node_bound}")]
    #[non_exhaustive]
    NoSuchNode {
        /// The node.
        node: NodeId,
        /// The graph's node bound.
        node_bound: usize,
    },
    /// [`Accesses::block`](crate::Accesses::block) was called twice for one node.
    #[error("the accesses of node {node} were recorded twice")]
    #[non_exhaustive]
    RepeatedBlock {
        /// The node.
        node: NodeId,
    },
    /// A reachable block [leaves](crate::BlockAccesses::leaves) by an edge that it does not have.
    #[error("node {node} leaves by slot {slot}, but has no such successor")]
    #[non_exhaustive]
    NoSuchEdge {
        /// The block.
        node: NodeId,
        /// The slot that it names.
        slot: usize,
    },
    /// A phi of a reachable block takes an operand from a reachable node with no edge to it.
    #[error("a phi of node {node} names node {predecessor}, which is not a predecessor")]
    #[non_exhaustive]
    NotAPredecessor {
        /// The phi's block.
        node: NodeId,
        /// The node that it names.
        predecessor: NodeId,
    },
}
