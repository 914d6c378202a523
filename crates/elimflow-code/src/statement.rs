//! Taking down what the statements of an IR do.

mod deferred;

use alloc::vec::Vec;
use core::hash::Hash;

use elimflow_graph::NodeId;

pub(crate) use self::deferred::Deferred;
use crate::Purity;
use crate::ids::{ValueId, VariableId};
use crate::numbering::Numbering;
use crate::record::{Arguments, Record, Source};

/// Takes down the statements of one block, for [`Statements::describe`](crate::Statements::describe).
#[derive(Debug)]
pub struct Block<V, E = ()> {
    pub(crate) statement: Statement<V, E>,
}

impl<V: Clone + Eq + Hash, E: Clone + Eq + Hash> Block<V, E> {
    /// Starts the block's next statement.
    #[inline(always)]
    pub fn statement(&mut self) -> &mut Statement<V, E> {
        let Statement { record, deferred, .. } = &mut self.statement;
        deferred.end_statement(record);
        record.start_statement();
        &mut self.statement
    }

    /// Has `describe` take down the block `node`.
    #[inline(always)]
    pub(crate) fn record(&mut self, node: NodeId, describe: impl FnOnce(&mut Self)) {
        self.statement.record.start_block(node);
        describe(self);
        self.statement.deferred.end_block(&mut self.statement.record);
    }
}

/// Takes down what one statement does.
///
/// A statement reads and computes before it writes, whatever the order of the calls: `x = x + 1`
/// uses the old `x`, and leaves `x + 1` unavailable.
#[derive(Debug)]
pub struct Statement<V, E = ()> {
    // A `Block` has no lifetime, so it owns these for as long as the function is described.
    pub(crate) record: Record,
    pub(crate) variables: Numbering<VariableId, V>,
    /// One for each of the record's computations. They are hashed only by an analysis that needs it.
    pub(crate) expressions: Vec<E>,
    pub(crate) deferred: Deferred,
}

impl<V: Clone + Eq + Hash, E: Clone + Eq + Hash> Statement<V, E> {
    /// The statement reads these variables.
    #[inline(always)]
    pub fn uses(&mut self, variables: impl IntoIterator<Item = V>) -> &mut Self {
        for variable in variables {
            self.record.read(self.variables.number(variable));
        }
        self
    }

    /// The statement overwrites these variables.
    #[inline(always)]
    pub fn defines(&mut self, variables: impl IntoIterator<Item = V>) -> &mut Self {
        for variable in variables {
            self.record.write(self.variables.number(variable));
        }
        self
    }

    /// The statement may write these variables, or writes a part of them. Their older values can
    /// survive it, but expressions over them do not.
    pub fn may_define(&mut self, variables: impl IntoIterator<Item = V>) -> &mut Self {
        for variable in variables {
            self.deferred.may_define(self.variables.number(variable));
        }
        self
    }

    /// The statement computes `expression`, whose value depends on just the variables in
    /// `operands`. That alone does not make it [use](Self::uses) them.
    #[inline]
    pub fn computes(&mut self, expression: E, operands: impl IntoIterator<Item = V>) -> &mut Self {
        self.expressions.push(expression);
        self.record.compute(operands.into_iter().map(|operand| self.variables.number(operand)));
        self
    }

    /// The statement is a phi, which reads each variable at the end of the predecessor beside it.
    /// So the variable is live at the bottom of that predecessor, even if it is defined there, and
    /// not on this account at the top of the phi's block. If the edge [leaves](Self::leaves_by) from
    /// the middle of the predecessor, the phi reads there, and it sees what is
    /// [defined on the edge](Self::defines_on).
    ///
    /// Leave out the operands that are constants, but make the call even if none is left. A
    /// predecessor with parallel edges may be named once, or once for each edge in their order. A phi
    /// tells only predecessors apart, so the analyses take all that it names for one to be read on each
    /// of those edges. Where parallel edges carry different values, use [`passes`](Self::passes).
    #[inline]
    pub fn phi_uses(&mut self, operands: impl IntoIterator<Item = (NodeId, V)>) -> &mut Self {
        let statement = self.record.current_statement();
        self.record.statements[statement].is_phi = true;
        for (predecessor, variable) in operands {
            let variable = self.variables.number(variable);
            self.record.read_on_edge(variable, Source::Predecessor(predecessor));
        }
        self
    }

    /// The statement [defines](Self::defines) these variables as the next parameters of its block, so
    /// it should come first. Each edge into the block [passes](Self::passes) an argument for each.
    #[inline]
    pub fn parameters(&mut self, variables: impl IntoIterator<Item = V>) -> &mut Self {
        let statement = self.record.current_statement();
        if self.record.parameter_lists.last() != Some(&statement) {
            self.record.parameter_lists.push(statement);
        }
        for variable in variables {
            self.record.parameters.push(ValueId::new(self.record.definitions.len()));
            self.record.write(self.variables.number(variable));
        }
        self
    }

    /// The edge to successor number `slot` passes these arguments to the
    /// [parameters](Self::parameters) of its target, in their order. An argument is a variable, or
    /// `None` for a constant. It is read as a [phi's operand](Self::phi_uses) is, but on this edge
    /// alone. List each edge's arguments in one call.
    #[inline]
    pub fn passes<A: Into<Option<V>>>(
        &mut self,
        slot: usize,
        arguments: impl IntoIterator<Item = A>,
    ) -> &mut Self {
        let mut count = 0;
        for argument in arguments {
            if let Some(variable) = argument.into() {
                let source = Source::Argument { slot, position: count };
                self.record.read_on_edge(self.variables.number(variable), source);
            }
            count += 1;
        }
        let (statement, count) = (self.record.current_statement(), count as usize);
        self.record.arguments.push(Arguments { statement, slot, count });
        self
    }

    /// The statement may leave its block by the edge to successor number `slot`, as a call does to
    /// its handler. That edge then leaves from each statement that says so. It leaves from the block's
    /// bottom as well only if another statement [defines something on it](Self::defines_on) without
    /// saying that it leaves.
    ///
    /// A statement that leaves has read what it [uses](Self::uses), and has perhaps written what it
    /// [may define](Self::may_define). It has not yet written what it [defines](Self::defines), and
    /// what it [computes](Self::computes) is not available.
    ///
    /// Reading fails if the block has no such successor.
    pub fn leaves_by(&mut self, slot: usize) -> &mut Self {
        self.deferred.mention_edge(slot, None);
        self
    }

    /// The statement overwrites these variables only as control takes the edge to successor number
    /// `slot`, as an `invoke` has a result only if it returns. The definition lies on the edge, so it
    /// shows at the successor's top and not at this block's bottom.
    ///
    /// If this statement says [`leaves_by`](Self::leaves_by) for the slot too, the definition happens
    /// only as control leaves from this statement. Otherwise it happens as control leaves from the
    /// block's bottom, and not where other statements leave by the same edge. Reading fails if the
    /// block has no such successor.
    pub fn defines_on(&mut self, slot: usize, variables: impl IntoIterator<Item = V>) -> &mut Self {
        for variable in variables {
            self.deferred.mention_edge(slot, Some(self.variables.number(variable)));
        }
        self
    }

    /// Tells passes what they may do with the statement. One that says nothing has effects.
    #[inline]
    pub fn purity(&mut self, purity: Purity) -> &mut Self {
        let statement = self.record.current_statement();
        self.record.statements[statement].purity = purity;
        self
    }

    /// The statement does nothing but copy `from` to `to`, as the load of a local variable does. So it
    /// uses the one, defines the other, and is [pure](Purity::Pure).
    #[inline]
    pub fn copies(&mut self, to: V, from: V) -> &mut Self {
        let statement = self.record.current_statement();
        self.record.statements[statement].is_copy = true;
        self.uses([from]).defines([to]).purity(Purity::Pure)
    }

    /// Tells passes that nothing but phis may come before the statement, in its block or on an edge into
    /// it, as with an exception pad.
    pub fn opens_block(&mut self) -> &mut Self {
        let statement = self.record.current_statement();
        self.record.statements[statement].opens_block = true;
        self
    }

    /// Tells passes that no block can be put on the edge to successor number `slot`, as on an edge
    /// of a computed jump. Reading fails if the block has no such successor.
    pub fn cannot_split(&mut self, slot: usize) -> &mut Self {
        self.record.unsplittable.push((self.record.current_statement(), slot));
        self
    }
}
