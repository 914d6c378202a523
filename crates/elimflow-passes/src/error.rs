//! Why a pass has changed nothing.

use elimflow_code::{CodeError, Location};
use elimflow_graph::{Edge, NodeId};

/// Why a function is not fit for a pass or an edit. The function is as it was.
///
/// A statement prints as `block.index`, and an edge as `source→target`.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum PassError {
    /// The description contradicts the graph.
    #[error(transparent)]
    Code(#[from] CodeError),
    /// A block has no statement that could be its terminator.
    #[error("block {block} has no terminator")]
    #[non_exhaustive]
    NoTerminator {
        /// The block.
        block: NodeId,
    },
    /// [`take_statements`](crate::Edit::take_statements) disagrees with the description.
    #[error("block {block} describes {described} statements after its phis, but gives {taken}")]
    #[non_exhaustive]
    StatementCount {
        /// The block.
        block: NodeId,
        /// How many statements it describes, without its phis or parameters.
        described: usize,
        /// How many it gives.
        taken: usize,
    },
    /// A phi or a list of parameters follows another kind of statement, does something more, or is
    /// not of the kind that [`HAS_PARAMETERS`](crate::Edit::HAS_PARAMETERS) says.
    #[error(
        "statement {statement} must come first in its block, and be only a phi with one result or \
         only a list of parameters, whichever the IR has"
    )]
    #[non_exhaustive]
    MalformedPhi {
        /// The statement.
        statement: Location,
    },
    /// A phi or a parameter gets no variable from an edge. A constant must be given as a variable that
    /// nothing defines.
    #[error("the phi at statement {phi} has no operand for the edge {edge}")]
    #[non_exhaustive]
    MissingOperand {
        /// The phi, or the list of parameters.
        phi: Location,
        /// The edge.
        edge: Edge,
    },
    /// A phi has different operands for one predecessor. It cannot tell parallel edges apart.
    #[error("the phi at statement {phi} has different operands for block {predecessor}")]
    #[non_exhaustive]
    AmbiguousOperand {
        /// The phi.
        phi: Location,
        /// The source of the edges.
        predecessor: NodeId,
    },
    /// A variable has a second definition.
    #[error("statement {statement} defines a variable that statement {first} defines too")]
    #[non_exhaustive]
    Redefined {
        /// The second definition.
        statement: Location,
        /// The first.
        first: Location,
    },
    /// Some path reaches a use without passing the definition.
    #[error("statement {statement} is not dominated by its operand's definition at {definition}")]
    #[non_exhaustive]
    NotDominated {
        /// The use.
        statement: Location,
        /// The definition.
        definition: Location,
    },
    /// A phi reads or writes a variable that some statement may define.
    #[error("the phi at statement {phi} has a variable that statement {statement} may define")]
    #[non_exhaustive]
    MayDefined {
        /// The phi, or the list of parameters.
        phi: Location,
        /// The statement that may define it.
        statement: Location,
    },
    /// The work needs a place on an edge that cannot be split, or another target for it.
    #[error("the edge {edge} can be neither split nor redirected")]
    #[non_exhaustive]
    FixedEdge {
        /// The edge.
        edge: Edge,
    },
    /// An edit names an edge that does not exist, or does so no longer.
    #[error("there is no edge {edge} in slot {}", edge.slot())]
    #[non_exhaustive]
    NoSuchEdge {
        /// The edge.
        edge: Edge,
    },
    /// An edit names a block that does not exist, or does so no longer.
    #[error("there is no block {block}")]
    #[non_exhaustive]
    NoSuchBlock {
        /// The block.
        block: NodeId,
    },
    /// An edge would not pass one argument for each phi of its target.
    #[error("block {block} has {phis} phis, but is given {arguments} arguments")]
    #[non_exhaustive]
    ArgumentCount {
        /// The target.
        block: NodeId,
        /// How many phis or parameters it has.
        phis: usize,
        /// How many arguments were given.
        arguments: usize,
    },
    /// A block cannot be split before a phi or a statement that opens it, or where there is none.
    #[error("no block can start at statement {statement}")]
    #[non_exhaustive]
    CannotSplitBlock {
        /// The statement.
        statement: Location,
    },
    /// An edge is not a pure jump that is the only way out of its source and into its target.
    #[error("the blocks of the edge {edge} are not joined by one plain jump alone")]
    #[non_exhaustive]
    CannotMerge {
        /// The edge.
        edge: Edge,
    },
    /// A block that is to be removed is the entry, or a block that stays has an edge to it.
    #[error("control can still enter block {block}")]
    #[non_exhaustive]
    BlockInUse {
        /// The block.
        block: NodeId,
    },
}
