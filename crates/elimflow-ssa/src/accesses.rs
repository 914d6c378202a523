//! The input of the construction: what each block uses and defines.
//!
//! A *part* is a stretch of code that runs from start to end whenever it is entered. A block without
//! exits is one part. Each exit adds two: one for what happens on its edge, and one for the rest of
//! the block. A use that follows a definition in the same part gets its value as it is recorded.

use alloc::vec::Vec;
use core::ops::Range;

use elimflow_graph::{IdMap, NodeId, define_id};

use crate::form::{Kind, Read, Value};
use crate::{ExitId, UseId, ValueId, VariableId};

define_id! {
    /// A part, in the order of recording.
    pub(crate) struct PartId;
}

/// The uses and definitions of a function's variables, for [`Ssa::new`](crate::Ssa::new).
///
/// Record the blocks in any order, and each block's accesses in the order in which they happen. A
/// block without accesses may be left out. Each call returns the next dense id, so a second walk in
/// the same order finds each statement's uses and values by counting.
///
/// ```
/// use elimflow_ssa::{Accesses, NodeId, UseId, ValueId, VariableId};
///
/// // x = x + y
/// let [x, y] = [0, 1].map(VariableId::new);
/// let mut accesses = Accesses::new();
/// let mut block = accesses.block(NodeId::new(0));
/// assert_eq!([block.uses(x), block.uses(y)], [0, 1].map(UseId::new));
/// assert_eq!(block.defines(x), ValueId::new(0));
/// ```
#[derive(Clone, Debug, Default)]
pub struct Accesses {
    pub(crate) parts: IdMap<PartId, Part>,
    pub(crate) reads: IdMap<UseId, Read>,
    pub(crate) definitions: IdMap<ValueId, Value>,
    pub(crate) exits: IdMap<ExitId, Exit>,
    /// The uses that are operands of the user's own phis, ascending, with their predecessors.
    pub(crate) phi_uses: Vec<(UseId, NodeId)>,
    /// Each variable's latest definition.
    latest: Vec<Option<ValueId>>,
}

/// Where a part's accesses start. They end where those of the next part start.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Part {
    pub(crate) node: NodeId,
    pub(crate) starts_block: bool,
    first_use: u32,
    first_definition: u32,
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct Exit {
    pub(crate) node: NodeId,
    pub(crate) slot: usize,
    /// The part on the edge. The one before it ends at the exit, and the one after it starts there.
    pub(crate) part: PartId,
}

/// A range of ids that can be copied.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Span(u32, u32);

impl Span {
    #[inline]
    pub(crate) fn range(self) -> Range<usize> {
        self.0 as usize..self.1 as usize
    }
}

impl Accesses {
    /// No accesses.
    pub fn new() -> Self {
        Self::default()
    }

    /// Forgets everything, and keeps the memory for the next function.
    pub fn clear(&mut self) {
        self.parts.clear();
        self.reads.clear();
        self.definitions.clear();
        self.exits.clear();
        self.phi_uses.clear();
        self.latest.clear();
    }

    /// Starts the block `node`. Each block may be started once.
    #[inline]
    pub fn block(&mut self, node: NodeId) -> BlockAccesses<'_> {
        let first_definition = self.definitions.len();
        self.parts.push(self.part_from_here(node, true));
        BlockAccesses { accesses: self, node, first_definition }
    }

    /// A number above the index of every variable.
    pub(crate) fn variable_bound(&self) -> usize {
        self.latest.len()
    }

    /// The indexes of the uses of `part`, and those of its definitions.
    #[inline]
    pub(crate) fn spans(&self, part: PartId) -> (Span, Span) {
        let start = self.parts[part];
        let end = self.parts.as_slice().get(part.index() + 1).copied();
        let end = end.unwrap_or_else(|| self.part_from_here(start.node, false));
        (Span(start.first_use, end.first_use), Span(start.first_definition, end.first_definition))
    }

    #[inline]
    fn part_from_here(&self, node: NodeId, starts_block: bool) -> Part {
        let (first_use, first_definition) =
            (self.reads.len() as u32, self.definitions.len() as u32);
        Part { node, starts_block, first_use, first_definition }
    }

    #[inline]
    fn latest(&mut self, variable: VariableId) -> &mut Option<ValueId> {
        if variable.index() >= self.latest.len() {
            self.latest.resize(variable.index() + 1, None);
        }
        &mut self.latest[variable.index()]
    }

    /// Records a use in the part whose definitions start at `first_definition`.
    #[inline]
    fn read(&mut self, node: NodeId, variable: VariableId, first_definition: usize) -> UseId {
        let value = self.latest(variable).filter(|value| value.index() >= first_definition);
        self.reads.push(Read { variable, node, value, is_phi_use: false })
    }

    #[inline]
    fn define(&mut self, variable: VariableId, kind: Kind) -> ValueId {
        let value = self.definitions.push(Value { variable, kind });
        *self.latest(variable) = Some(value);
        value
    }
}

/// Takes down the accesses of one block, in order. A statement's uses come before its definitions.
#[derive(Debug)]
pub struct BlockAccesses<'a> {
    accesses: &'a mut Accesses,
    node: NodeId,
    /// Where the definitions of the current part start.
    first_definition: usize,
}

impl BlockAccesses<'_> {
    /// The block reads `variable` here.
    #[inline]
    pub fn uses(&mut self, variable: VariableId) -> UseId {
        self.accesses.read(self.node, variable, self.first_definition)
    }

    /// The block overwrites `variable` here.
    #[inline]
    pub fn defines(&mut self, variable: VariableId) -> ValueId {
        self.accesses.define(variable, Kind::Definition { node: self.node })
    }

    /// The block may write `variable` here, or writes a part of it. That is a use of the old value,
    /// which can survive, and the definition of a new one. It takes the next id of both kinds.
    #[inline]
    pub fn may_define(&mut self, variable: VariableId) -> (UseId, ValueId) {
        let previous = self.uses(variable);
        (
            previous,
            self.accesses.define(variable, Kind::MayDefinition { node: self.node, previous }),
        )
    }

    /// A phi that the block already has reads `variable` as control arrives from `predecessor`. It
    /// sees what is defined on that edge.
    ///
    /// If the predecessor leaves for this block at several points, the use reads a value at each:
    /// see [`Ssa::values_of`](crate::Ssa::values_of).
    pub fn phi_uses(&mut self, predecessor: NodeId, variable: VariableId) -> UseId {
        self.accesses.latest(variable);
        let read = Read { variable, node: self.node, value: None, is_phi_use: true };
        let id = self.accesses.reads.push(read);
        self.accesses.phi_uses.push((id, predecessor));
        id
    }

    /// The edge to successor number `slot` can leave here, with the values that the variables have
    /// at this point, as it does from a call to its handler.
    ///
    /// An edge that no call names leaves from the end of the block. An edge that is named leaves at
    /// the named points only, and a phi in its target has an operand for each of them. To define a
    /// variable on one edge of the terminator, name that edge last and define it on the exit.
    ///
    /// ```
    /// use elimflow_ssa::{Accesses, Flowgraph, NodeId, Ssa, VariableId};
    ///
    /// // x = 1; x = invoke f() to 1, unwind 2
    /// let graph = Flowgraph::from_edges(3, [(0, 1), (0, 2)])?;
    /// let (x, mut accesses) = (VariableId::new(0), Accesses::new());
    /// let mut entry = accesses.block(NodeId::new(0));
    /// let one = entry.defines(x);
    /// let result = entry.leaves(0).defines(x);
    /// let [normal, unwind] = [1, 2].map(|node| accesses.block(NodeId::new(node)).uses(x));
    ///
    /// let ssa = Ssa::new(&graph, graph.entry(), &accesses)?;
    /// assert_eq!([ssa.value_of(normal), ssa.value_of(unwind)], [Some(result), Some(one)]);
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn leaves(&mut self, slot: usize) -> ExitAccesses<'_> {
        let empty = self.accesses.part_from_here(self.node, false);
        let part = self.accesses.parts.push(empty);
        self.accesses.parts.push(empty);
        let id = self.accesses.exits.push(Exit { node: self.node, slot, part });
        self.first_definition = self.accesses.definitions.len();
        ExitAccesses { accesses: self.accesses, id, rest_of_block: &mut self.first_definition }
    }
}

/// Takes down what happens only if control takes an exit, in order.
#[derive(Debug)]
pub struct ExitAccesses<'a> {
    accesses: &'a mut Accesses,
    id: ExitId,
    /// Where the block takes the definitions of its current part to start.
    rest_of_block: &'a mut usize,
}

impl ExitAccesses<'_> {
    /// The exit, as [`Incoming::exit`](crate::Incoming::exit) names it.
    pub fn id(&self) -> ExitId {
        self.id
    }

    /// The edge reads `variable`, for example as an argument of its target.
    pub fn uses(&mut self, variable: VariableId) -> UseId {
        let edge = self.accesses.parts[self.accesses.exits[self.id].part];
        let id = self.accesses.read(edge.node, variable, edge.first_definition as usize);
        self.restart_rest_of_block();
        id
    }

    /// The edge overwrites `variable`. The rest of the block still sees the old value.
    pub fn defines(&mut self, variable: VariableId) -> ValueId {
        let node = self.accesses.exits[self.id].node;
        let value = self.accesses.define(variable, Kind::Definition { node });
        self.restart_rest_of_block();
        value
    }

    /// Moves the start of the block's next part past the access just recorded.
    fn restart_rest_of_block(&mut self) {
        let Exit { node, part, .. } = self.accesses.exits[self.id];
        let rest = self.accesses.part_from_here(node, false);
        self.accesses.parts[PartId::new(part.index() + 1)] = rest;
        *self.rest_of_block = self.accesses.definitions.len();
    }
}
