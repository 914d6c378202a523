//! What the tests of structured code read.

use elimflow_dominance::graph::define_id;
use elimflow_dominance::{Edge, NodeId};

define_id! {
    /// An integer variable that structured code adds, numbered from 0.
    ///
    /// No node runs between setting it and testing it, so it needs no initial value. Give each a local
    /// of 32 bits, which serves the whole function.
    pub struct Variable;
}

/// What a two-way test asks.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Condition {
    /// Whether the node that has just run takes this edge. The node has exactly two.
    Takes(Edge),
    /// Whether the variable has this value.
    Equals(Variable, usize),
}

/// What a many-way test chooses by.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Selector {
    /// The slot of the edge that this node takes. It has just run, and has at least three edges.
    Node(NodeId),
    /// The value of the variable.
    Variable(Variable),
}
