//! What the statements of a function read and write, in flat lists.
//!
//! A *part* is a stretch of code that runs from start to end whenever it is entered. A block without
//! exits is one part. Each exit adds two: one for what happens on its edge, and one for the rest of
//! the block. `x = 1; y = call(x); use(x, y)`, where the call may leave to a handler and then defines
//! `e`, is recorded as:
//!
//! | part | role | uses | definitions |
//! | --- | --- | --- | --- |
//! | 0 | top | `x`, which reads definition 0 | 0: `x` |
//! | 1 | edge | | 1: `e` |
//! | 2 | rest | `x`; `y`, which reads definition 2 | 2: `y` |
//!
//! Invariant: the uses and the definitions of a part lie together, and so do those of a statement,
//! except for definitions on an edge that leaves from the bottom of the block.

mod restriction;
mod size;
mod writing;

use alloc::vec::Vec;
use core::ops::Range;

use elimflow_graph::{IdMap, NodeId};

use crate::ids::{ExitId, PartId, StatementId, UseId, ValueId, VariableId};
use crate::{Location, Purity};

/// All that has been said of a function's statements, by dense ids. It knows no graph.
#[derive(Clone, Debug, Default)]
pub struct Record {
    /// A number above the index of every variable.
    pub variable_bound: usize,
    /// The parts of a block lie together, and its top comes first.
    pub parts: IdMap<PartId, Part>,
    /// The statements.
    pub statements: IdMap<StatementId, StatementEntry>,
    /// A statement's uses are in the order given, with the implied ones last.
    pub uses: IdMap<UseId, Use>,
    /// The plain uses that no definition in their own part comes before, by part and variable.
    pub exposed: Vec<(PartId, VariableId)>,
    /// A statement's definitions that may not happen come first, then those on its exits.
    pub definitions: IdMap<ValueId, Definition>,
    /// The points at which edges leave, or define something.
    pub exits: IdMap<ExitId, Exit>,
    /// Each definition that may not happen, with its implied use of the old value. Ascending.
    pub may_definitions: Vec<(ValueId, UseId)>,
    /// The definitions on edges that leave from the bottom of a block. Ascending, once it has ended.
    pub bottom_definitions: Vec<(StatementId, ValueId)>,
    /// The operands of phis and the arguments of edges, ascending by use.
    pub edge_uses: Vec<EdgeUse>,
    /// Each list of arguments.
    pub arguments: Vec<Arguments>,
    /// The definitions that are parameters of their blocks, ascending.
    pub parameters: Vec<ValueId>,
    /// The statements that list parameters, even none, ascending.
    pub parameter_lists: Vec<StatementId>,
    /// The expressions that statements compute, ascending by statement.
    pub computations: Vec<Computation>,
    /// The operands of all computations, end to end.
    pub operands: Vec<VariableId>,
    /// The edges that cannot be split: the statement that says so, and the slot.
    pub unsplittable: Vec<(StatementId, usize)>,
    progress: writing::Progress,
}

/// Where a part's uses and definitions start. They end where those of the next part start.
#[derive(Clone, Copy, Debug)]
pub struct Part {
    /// The block.
    pub node: NodeId,
    /// Which part of the block it is.
    pub role: Role,
    /// The index of the first statement of the whole block.
    pub first_statement: u32,
    /// In a block's top, the number of statements in the whole block.
    pub statement_count: u32,
    /// The number of exits that were recorded before the part started.
    exits_before: u32,
    first_use: u32,
    first_definition: u32,
}

/// The kinds of parts.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Role {
    /// The start of a block.
    Top,
    /// What happens only if control takes an exit.
    Edge,
    /// What follows an exit. After one at the bottom of a block, it is empty and never entered.
    Rest,
}

impl Part {
    /// The exit that has added this part.
    #[inline]
    pub fn exit(&self) -> Option<ExitId> {
        (self.role != Role::Top).then(|| ExitId::new(self.exits_before as usize - 1))
    }
}

/// Where a statement's uses and definitions start, and what else is known of it.
#[derive(Clone, Copy, Debug)]
pub struct StatementEntry {
    /// The part in which it starts, and so the part of its uses.
    pub part: PartId,
    /// What a pass may do with it.
    pub purity: Purity,
    /// Whether it has said that it is a phi.
    pub is_phi: bool,
    /// Whether it only copies its first use to its first definition.
    pub is_copy: bool,
    /// Whether nothing but phis may come before it.
    pub opens_block: bool,
    first_use: u32,
    first_definition: u32,
}

/// A read of a variable.
#[derive(Clone, Copy, Debug)]
pub struct Use {
    /// What is read.
    pub variable: VariableId,
    /// Who reads it.
    pub statement: StatementId,
    /// Where it is read.
    pub kind: UseKind,
    /// One more than the index of [`local`](Self::local), or 0. It is found without a branch.
    local: u32,
}

impl Use {
    /// The latest definition of the variable before this use, if that lies in the same part.
    #[inline]
    pub fn local(&self) -> Option<ValueId> {
        self.local.checked_sub(1).map(|index| ValueId::new(index as usize))
    }

    /// Whether no definition in the same part comes before it.
    #[inline]
    pub fn is_first(&self) -> bool {
        self.local == 0
    }
}

/// The kinds of uses.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum UseKind {
    /// An operand, which is read as the statement starts.
    Plain,
    /// The old value, which survives a definition that does not happen. It makes nothing live.
    Implied,
    /// An [`EdgeUse`].
    OnEdge,
}

/// A write of a variable.
#[derive(Clone, Copy, Debug)]
pub struct Definition {
    /// What is written.
    pub variable: VariableId,
    /// Who writes it.
    pub statement: StatementId,
    /// Where it is written.
    pub part: PartId,
    /// How it is written.
    pub kind: DefinitionKind,
    /// One more than the index of the variable's definition before this one in the record, or 0.
    previous: u32,
}

/// The kinds of definitions.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum DefinitionKind {
    /// It overwrites the variable once the statement has not left by an exit.
    Plain,
    /// It may write the variable, before the statement can leave.
    May,
    /// It overwrites the variable as control takes an exit.
    OnEdge,
}

/// A point at which an edge leaves its block.
#[derive(Clone, Copy, Debug)]
pub struct Exit {
    /// The block.
    pub node: NodeId,
    /// The edge's place among the block's successors.
    pub slot: usize,
    /// The part on the edge. The one before it ends at the exit, and the one after it starts there.
    pub part: PartId,
    /// The statement that leaves or, at the bottom, the first that defines something on the edge.
    pub statement: StatementId,
    /// Whether it lies after the block's last statement, and only carries definitions.
    pub is_at_bottom: bool,
}

/// A use that happens at the end of an edge, after what is defined on that edge.
#[derive(Clone, Copy, Debug)]
pub struct EdgeUse {
    /// The use.
    pub id: UseId,
    /// The edges on which it happens.
    pub source: Source,
}

/// The edges of an [`EdgeUse`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Source {
    /// A phi's operand: each edge from this block into the phi's.
    Predecessor(NodeId),
    /// An argument: one edge out of the statement's block.
    Argument {
        /// The edge's place among the successors.
        slot: usize,
        /// The parameter's place among those of the target.
        position: u32,
    },
}

/// The list of an edge's arguments. Those that are variables are [`EdgeUse`]s.
#[derive(Clone, Copy, Debug)]
pub struct Arguments {
    /// The statement that lists them.
    pub statement: StatementId,
    /// The edge's place among the successors.
    pub slot: usize,
    /// How many there are, constants included.
    pub count: usize,
}

/// A statement's computation of an expression.
#[derive(Clone, Debug)]
pub struct Computation {
    /// The statement.
    pub statement: StatementId,
    operands: Range<u32>,
}

impl Record {
    /// The indexes of the uses of `part`, and those of its definitions.
    #[inline]
    pub fn part_spans(&self, part: PartId) -> (Range<usize>, Range<usize>) {
        let starts = |part: &Part| (part.first_use, part.first_definition);
        self.spans(
            starts(&self.parts[part]),
            self.parts.as_slice().get(part.index() + 1).map(starts),
        )
    }

    /// The indexes of the uses of `statement`, and those of its definitions. Definitions on edges from
    /// the bottom lie in the span of the block's last statement, whichever one makes them.
    #[inline]
    pub fn statement_spans(&self, statement: StatementId) -> (Range<usize>, Range<usize>) {
        let starts = |entry: &StatementEntry| (entry.first_use, entry.first_definition);
        let next = self.statements.as_slice().get(statement.index() + 1);
        self.spans(starts(&self.statements[statement]), next.map(starts))
    }

    #[inline]
    fn spans(&self, start: (u32, u32), end: Option<(u32, u32)>) -> (Range<usize>, Range<usize>) {
        let end = end.unwrap_or((self.uses.len() as u32, self.definitions.len() as u32));
        (start.0 as usize..end.0 as usize, start.1 as usize..end.1 as usize)
    }

    /// The uses of `statement`, of every kind.
    #[inline]
    pub fn uses_of(
        &self,
        statement: StatementId,
    ) -> impl DoubleEndedIterator<Item = (UseId, &Use)> + ExactSizeIterator + Clone {
        let span = self.statement_spans(statement).0;
        span.clone().map(UseId::new).zip(&self.uses.as_slice()[span])
    }

    /// The definitions of `statement`, of every kind.
    #[inline]
    pub fn definitions_of(
        &self,
        statement: StatementId,
    ) -> impl Iterator<Item = (ValueId, &Definition)> + Clone {
        let all = &self.bottom_definitions;
        let at_bottom = if all.is_empty() { &[] } else { self.bottom_definitions_of(statement) };
        let own = self.statement_spans(statement).1.map(ValueId::new);
        let own =
            own.filter(move |&id| all.is_empty() || !self.is_at_bottom(&self.definitions[id]));
        own.chain(at_bottom.iter().map(|&(_, id)| id)).map(|id| (id, &self.definitions[id]))
    }

    fn bottom_definitions_of(&self, statement: StatementId) -> &[(StatementId, ValueId)] {
        let all = &self.bottom_definitions;
        let from = &all[all.partition_point(|&(by, _)| by < statement)..];
        &from[..from.partition_point(|&(by, _)| by == statement)]
    }

    /// The definitions of `variable`, from the last in the record to the first.
    #[inline]
    pub fn definitions_by_variable(
        &self,
        variable: VariableId,
    ) -> impl Iterator<Item = (ValueId, &Definition)> + Clone {
        let follow = |link: u32| {
            let index = (link as usize).checked_sub(1)?;
            Some((ValueId::new(index), &self.definitions.as_slice()[index]))
        };
        let last = self.progress.latest.get(variable.index()).copied().unwrap_or(0);
        core::iter::successors(follow(last), move |(_, at)| follow(at.previous))
    }

    fn is_at_bottom(&self, definition: &Definition) -> bool {
        self.parts[definition.part].exit().is_some_and(|exit| self.exits[exit].is_at_bottom)
    }

    /// The indexes of the computations of `statement`. O(log n).
    pub fn computations_of(&self, statement: StatementId) -> Range<usize> {
        let first = self.computations.partition_point(|at| at.statement < statement);
        let own = self.computations[first..].iter().take_while(|at| at.statement == statement);
        first..first + own.count()
    }

    /// The variables on which a computation's value depends.
    #[inline]
    pub fn operands_of(&self, computation: &Computation) -> &[VariableId] {
        &self.operands[computation.operands.start as usize..computation.operands.end as usize]
    }

    /// The indexes of the statements of the block that starts with `top`.
    #[inline]
    pub fn statements_of(&self, top: PartId) -> Range<usize> {
        let Part { first_statement, statement_count, .. } = self.parts[top];
        first_statement as usize..(first_statement + statement_count) as usize
    }

    /// The indexes of the exits of the block that starts with `top`, in the order of the code.
    #[inline]
    pub fn exits_of(&self, top: PartId) -> Range<usize> {
        let Part { node, exits_before, .. } = self.parts[top];
        let first = exits_before as usize;
        first..first + self.exits.as_slice()[first..].partition_point(|exit| exit.node == node)
    }

    /// The block that holds `statement`.
    #[inline]
    pub fn node_of(&self, statement: StatementId) -> NodeId {
        self.parts[self.statements[statement].part].node
    }

    /// The user's name for `statement`.
    #[inline]
    pub fn location(&self, statement: StatementId) -> Location {
        let part = &self.parts[self.statements[statement].part];
        Location::new(part.node, statement.index() - part.first_statement as usize)
    }

    /// The statement that leaves by `exit`. `None` at the bottom of a block.
    #[inline]
    pub fn leaves_at(&self, exit: ExitId) -> Option<Location> {
        let Exit { statement, is_at_bottom, .. } = self.exits[exit];
        (!is_at_bottom).then(|| self.location(statement))
    }
}
