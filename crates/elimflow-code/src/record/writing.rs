//! Writing the record, in the order in which things happen.
//!
//! Each use is tied at once to the latest definition in its own part. So no later pass has to merge
//! the uses with the definitions: liveness and SSA construction each go through one flat list.

use alloc::vec::Vec;
use core::hint::select_unpredictable;
use core::mem::replace;

use elimflow_graph::NodeId;
use elimflow_graph::internal::{clear_for, refill, sort_compactly, values_of_mut};

use super::{
    Computation, Definition, DefinitionKind, EdgeUse, Exit, Part, Record, Role, Source,
    StatementEntry, Use, UseKind,
};
use crate::Purity;
use crate::ids::{ExitId, PartId, StatementId, UseId, ValueId, VariableId};

/// How far the writing has come.
#[derive(Clone, Debug)]
pub(super) struct Progress {
    top: PartId,
    part: PartId,
    statement: StatementId,
    /// Where the definitions of the current part start.
    first_definition: u32,
    /// How many definitions have taken effect. A statement does not read what it writes itself.
    committed: u32,
    /// For each variable, one more than the index of its latest definition, or 0.
    pub(super) latest: Vec<u32>,
}

impl Default for Progress {
    fn default() -> Self {
        let (part, statement) = (PartId::new(0), StatementId::new(0));
        Self { top: part, part, statement, first_definition: 0, committed: 0, latest: Vec::new() }
    }
}

impl Record {
    /// Forgets everything, and keeps the memory.
    #[inline]
    pub fn clear(&mut self) {
        self.variable_bound = 0;
        self.parts.clear();
        self.statements.clear();
        self.uses.clear();
        self.exposed.clear();
        self.definitions.clear();
        self.exits.clear();
        self.may_definitions.clear();
        self.bottom_definitions.clear();
        self.edge_uses.clear();
        self.arguments.clear();
        self.parameters.clear();
        self.parameter_lists.clear();
        self.computations.clear();
        self.operands.clear();
        self.unsplittable.clear();
        self.progress.committed = 0;
        self.progress.latest.clear();
    }

    /// Makes room in a cleared record for `block_count` blocks, and about `count` of each other kind of
    /// item. If any variables are declared, those are likely to be all.
    #[inline]
    pub(crate) fn prepare(&mut self, block_count: usize, count: usize, declared: usize) {
        if self.exposed.capacity() < count {
            clear_for(values_of_mut(&mut self.parts), block_count);
            clear_for(values_of_mut(&mut self.statements), count);
            clear_for(values_of_mut(&mut self.uses), count);
            clear_for(values_of_mut(&mut self.definitions), count);
            clear_for(&mut self.exposed, count);
        }
        refill(&mut self.progress.latest, if declared > 0 { declared } else { count }, 0);
    }

    /// Starts the block `node`.
    #[inline]
    pub fn start_block(&mut self, node: NodeId) {
        self.start_part(node, Role::Top, self.statements.len() as u32);
        self.progress.top = self.progress.part;
    }

    /// Ends the current block, whose definitions have all been committed.
    #[inline]
    pub fn end_block(&mut self) {
        debug_assert_eq!(self.progress.committed as usize, self.definitions.len());
        let top = &mut self.parts[self.progress.top];
        top.statement_count = self.statements.len() as u32 - top.first_statement;
    }

    #[inline]
    fn start_part(&mut self, node: NodeId, role: Role, first_statement: u32) {
        self.progress.first_definition = self.definitions.len() as u32;
        self.progress.part = self.parts.push(Part {
            node,
            role,
            first_statement,
            statement_count: 0,
            exits_before: self.exits.len() as u32,
            first_use: self.uses.len() as u32,
            first_definition: self.definitions.len() as u32,
        });
    }

    /// Starts the next statement of the current part.
    #[inline(always)]
    pub fn start_statement(&mut self) {
        self.progress.statement = self.statements.push(StatementEntry {
            part: self.progress.part,
            purity: Purity::Effects,
            is_phi: false,
            is_copy: false,
            opens_block: false,
            first_use: self.uses.len() as u32,
            first_definition: self.definitions.len() as u32,
        });
    }

    /// The statement that was started last.
    #[inline(always)]
    pub fn current_statement(&self) -> StatementId {
        self.progress.statement
    }

    /// The current statement reads `variable`.
    #[inline(always)]
    pub fn read(&mut self, variable: VariableId) {
        let is_exposed = self.read_as(variable, UseKind::Plain);
        // That is hard to predict, so the use is listed, and perhaps taken back.
        let kept = self.exposed.len() + usize::from(is_exposed);
        self.exposed.push((self.progress.part, variable));
        self.exposed.truncate(kept);
    }

    /// Tells whether no definition in the same part comes before the use.
    #[inline(always)]
    fn read_as(&mut self, variable: VariableId, kind: UseKind) -> bool {
        let Progress { statement, first_definition, committed, ref latest, .. } = self.progress;
        let mut latest = latest.get(variable.index()).copied().unwrap_or(0);
        if latest > committed {
            latest = self.before_current_statement(latest);
        }
        let local = select_unpredictable(latest > first_definition, latest, 0);
        self.uses.extend([Use { variable, statement, kind, local }]);
        latest <= first_definition
    }

    /// Follows a chain of definitions back to one that has been committed.
    #[cold]
    fn before_current_statement(&self, mut link: u32) -> u32 {
        while link > self.progress.committed {
            link = self.definitions.as_slice()[link as usize - 1].previous;
        }
        link
    }

    /// The current statement reads `variable` at the end of some edges.
    #[inline]
    pub fn read_on_edge(&mut self, variable: VariableId, source: Source) -> UseId {
        let (statement, kind) = (self.progress.statement, UseKind::OnEdge);
        let id = self.uses.push(Use { variable, statement, kind, local: 0 });
        self.edge_uses.push(EdgeUse { id, source });
        id
    }

    /// The current statement overwrites `variable`. No use sees that before [`commit`](Self::commit).
    #[inline(always)]
    pub fn write(&mut self, variable: VariableId) {
        self.write_as(variable, self.progress.statement, DefinitionKind::Plain);
    }

    #[inline(always)]
    fn write_as(&mut self, variable: VariableId, statement: StatementId, kind: DefinitionKind) {
        let (Progress { part, latest, .. }, link) =
            (&mut self.progress, self.definitions.len() as u32 + 1);
        let previous = match latest.get_mut(variable.index()) {
            Some(latest) => replace(latest, link),
            None => replace(grow(latest, variable.index()), link),
        };
        self.definitions.extend([Definition { variable, statement, part: *part, kind, previous }]);
    }

    /// The current statement may write `variable`, which is also a use of its old value.
    pub fn may_write(&mut self, variable: VariableId) -> (UseId, ValueId) {
        let (old, new) = (UseId::new(self.uses.len()), ValueId::new(self.definitions.len()));
        self.read_as(variable, UseKind::Implied);
        self.write_as(variable, self.progress.statement, DefinitionKind::May);
        self.may_definitions.push((new, old));
        self.commit();
        (old, new)
    }

    /// Lets later uses see what has been written.
    #[inline(always)]
    pub fn commit(&mut self) {
        self.progress.committed = self.definitions.len() as u32;
    }

    /// Takes back the definitions that are not committed, so that others can come before them.
    pub(crate) fn retract(&mut self, variables: &mut Vec<VariableId>) {
        let definitions = values_of_mut(&mut self.definitions);
        let start = self.progress.committed as usize;
        variables.extend(definitions[start..].iter().map(|at| at.variable));
        for at in definitions.drain(start..).rev() {
            self.progress.latest[at.variable.index()] = at.previous;
        }
    }

    /// The current statement computes the next expression, from `operands`.
    #[inline]
    pub(crate) fn compute(&mut self, operands: impl Iterator<Item = VariableId>) {
        let start = self.operands.len() as u32;
        operands.for_each(|operand| self.operands.push(operand));
        let end = u32::try_from(self.operands.len()).expect("a function has under 2^32 operands");
        self.computations
            .push(Computation { statement: self.progress.statement, operands: start..end });
    }

    /// Starts the edge of an exit, which [`resume`](Self::resume) ends.
    pub fn leave(&mut self, slot: usize, statement: StatementId, is_at_bottom: bool) -> ExitId {
        let Part { node, first_statement, .. } = self.parts[self.progress.top];
        let part = PartId::new(self.parts.len());
        let id = self.exits.push(Exit { node, slot, part, statement, is_at_bottom });
        self.start_part(node, Role::Edge, first_statement);
        id
    }

    /// `statement` overwrites `variable` on the edge of the current exit.
    pub fn write_on_edge(&mut self, variable: VariableId, statement: StatementId) -> ValueId {
        let id = ValueId::new(self.definitions.len());
        self.write_as(variable, statement, DefinitionKind::OnEdge);
        self.commit();
        if self.is_at_bottom(&self.definitions[id]) {
            self.bottom_definitions.push((statement, id));
        }
        id
    }

    /// Ends the edge of the current exit, and starts the rest of the block.
    pub fn resume(&mut self) {
        let Part { node, first_statement, role, .. } = self.parts[self.progress.part];
        debug_assert_eq!(role, Role::Edge);
        self.start_part(node, Role::Rest, first_statement);
    }

    /// Undoes [`resume`](Self::resume), for a writer that learns of more on the edge.
    pub fn return_to_edge(&mut self) {
        let rest = values_of_mut(&mut self.parts).pop();
        debug_assert!(rest.is_some_and(|rest| rest.role == Role::Rest));
        self.progress.part = PartId::new(self.parts.len() - 1);
        self.progress.first_definition = self.parts[self.progress.part].first_definition;
    }

    /// Ends the record, whose variables lie below `variable_bound`.
    #[inline]
    pub fn finish(&mut self, variable_bound: usize) {
        let most = self.uses.len().max(self.definitions.len());
        assert!(most < u32::MAX as usize, "a function has under 2^32 uses, and as few definitions");
        self.variable_bound = variable_bound;
        sort_compactly(&mut self.bottom_definitions);
    }
}

#[cold]
fn grow(latest: &mut Vec<u32>, index: usize) -> &mut u32 {
    latest.resize(2 * index + 64, 0);
    &mut latest[index]
}
