//! Parameters, and the pairs of a bound set.

use elimflow_graph::NodeId;

/// A formal parameter of a procedure.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Formal {
    procedure: NodeId,
    position: usize,
}

impl Formal {
    /// The parameter of `procedure` at `position`.
    pub const fn new(procedure: NodeId, position: usize) -> Self {
        Self { procedure, position }
    }

    /// The procedure that declares it.
    pub const fn procedure(self) -> NodeId {
        self.procedure
    }

    /// Its place among the procedure's parameters.
    pub const fn position(self) -> usize {
        self.position
    }
}

/// That a parameter of a called procedure may stand for a parameter further up a chain of calls.
/// Bindings are ordered by their position, then by their origin.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Binding {
    position: usize,
    origin: Formal,
}

impl Binding {
    /// The binding of the called procedure's parameter at `position` to `origin`.
    pub const fn new(origin: Formal, position: usize) -> Self {
        Self { position, origin }
    }

    /// The parameter that is passed down.
    pub const fn origin(self) -> Formal {
        self.origin
    }

    /// The place, among the called procedure's parameters, where it arrives.
    pub const fn position(self) -> usize {
        self.position
    }
}
