//! Taking down what the statements of an IR do.

use alloc::vec::Vec;
use core::hash::Hash;
use core::mem::take;

use elimflow_graph::NodeId;

use super::Statements;
use super::code::{Code, EdgeMention, PhiUse, Purpose, Segment, Step, VariableId};
use super::exposed::{Clock, ExposedUses};
use super::numbering::Numbering;
use crate::genkill::FactId;

/// Takes down the statements of one block, for [`Statements::describe`].
#[derive(Debug)]
pub struct Block<V, E = ()> {
    statement: Statement<V, E>,
}

impl<V: Clone + Eq + Hash, E: Clone + Eq + Hash> Block<V, E> {
    /// Starts the block's next statement.
    #[inline]
    pub fn statement(&mut self) -> &mut Statement<V, E> {
        self.statement.end += 2;
        &mut self.statement
    }

    /// Has `ir` describe its blocks, into buffers that are ready for it.
    #[inline]
    pub(super) fn record(
        ir: &impl Statements<Variable = V, Expression = E>,
        code: &mut Code,
        variables: &mut Numbering<V>,
        expressions: &mut Numbering<E>,
        operands: &mut Vec<(FactId, VariableId)>,
        exposed: &mut ExposedUses,
    ) {
        // A `Block` has no lifetime, so it must own the buffers for the time being.
        let statement = Statement {
            node: NodeId::new(0),
            end: 0,
            code: take(code),
            variables: take(variables),
            expressions: take(expressions),
            operands: take(operands),
            exposed: take(exposed),
        };
        let mut block = Self { statement };
        let [mut first_generate, mut first_kill] = [0, 0];
        for (node, countdown) in ir.nodes().zip((0..u32::MAX).rev()) {
            let start = Clock::from(countdown) << 32;
            (block.statement.node, block.statement.end) = (node, start);
            ir.describe(node, &mut block);
            assert!(block.statement.end - start < 1 << 30, "a block has under 2^29 statements");
            let [generates_end, kills_end] = block.statement.code.ends();
            block.statement.code.segments[node] = Segment {
                generates: first_generate..generates_end,
                kills: first_kill..kills_end,
                statement_count: Some(block.statement.end as u32 / 2),
            };
            [first_generate, first_kill] = [generates_end, kills_end];
        }
        Statement {
            code: *code,
            variables: *variables,
            expressions: *expressions,
            operands: *operands,
            exposed: *exposed,
            ..
        } = block.statement;
    }
}

/// Takes down what one statement does.
///
/// A statement reads and computes before it writes, whatever the order of the calls: `x = x + 1`
/// uses the old `x`, and leaves `x + 1` unavailable.
#[derive(Debug)]
pub struct Statement<V, E = ()> {
    node: NodeId,
    /// When the next statement starts.
    end: Clock,
    code: Code,
    variables: Numbering<V>,
    expressions: Numbering<E>,
    operands: Vec<(FactId, VariableId)>,
    exposed: ExposedUses,
}

impl<V: Clone + Eq + Hash, E: Clone + Eq + Hash> Statement<V, E> {
    /// The statement reads these variables.
    #[inline(always)]
    pub fn uses(&mut self, variables: impl IntoIterator<Item = V>) -> &mut Self {
        for variable in variables {
            let variable = self.variables.number(variable);
            let step = self.early(variable);
            if self.code.purpose == Purpose::Live {
                self.exposed.read(step.segment, variable, self.end - 2);
                self.code.generates.push(step);
            } else if self.code.purpose == Purpose::Ssa {
                self.code.generates.push(step);
            }
        }
        self
    }

    /// The statement is a phi, which reads each variable at the end of the predecessor beside it.
    /// So the variable is live at the bottom of that predecessor, even if it is defined there, and
    /// not on this account at the top of the phi's block. If the edge [leaves](Self::leaves_by) from
    /// the middle of the predecessor, the phi reads there, and it sees what is
    /// [defined on the edge](Self::defines_on).
    ///
    /// An IR with block parameters needs no phis: its jumps [use](Self::uses) their arguments, and
    /// a first statement [defines](Self::defines) the parameters.
    #[inline]
    pub fn phi_uses(&mut self, operands: impl IntoIterator<Item = (NodeId, V)>) -> &mut Self {
        for (source, variable) in operands {
            let (variable, block, statement) =
                (self.variables.number(variable), self.node, self.index());
            self.code.phi_uses.push(PhiUse { source, variable, block, statement });
        }
        self
    }

    /// The statement overwrites these variables.
    #[inline(always)]
    pub fn defines(&mut self, variables: impl IntoIterator<Item = V>) -> &mut Self {
        for variable in variables {
            let variable = self.variables.number(variable);
            let step = self.late(variable);
            if self.code.purpose == Purpose::Live {
                self.exposed.mention(variable, self.end - 1);
                self.code.kills.push(step);
            } else {
                self.code.define(step);
            }
        }
        self
    }

    /// The statement may write these variables, or writes a part of them. Their older values can
    /// survive it, but expressions over them do not.
    pub fn may_define(&mut self, variables: impl IntoIterator<Item = V>) -> &mut Self {
        for variable in variables {
            let variable = self.variables.number(variable);
            let (early, late) = (self.early(variable), self.late(variable));
            match self.code.purpose {
                Purpose::Live => {}
                Purpose::Reaching => self.code.generates.push(early),
                // The second kill is for what the statement itself computes.
                Purpose::Available => self.code.kills.extend([early, late]),
                Purpose::Busy | Purpose::Ssa => self.code.kills.push(early),
            }
        }
        self
    }

    /// The statement computes `expression`, whose value depends on just the variables in
    /// `operands`. That alone does not make it [use](Self::uses) them.
    #[inline]
    pub fn computes(&mut self, expression: E, operands: impl IntoIterator<Item = V>) -> &mut Self {
        let purpose = self.code.purpose;
        let is_wanted = matches!(purpose, Purpose::Available | Purpose::Busy);
        let expression = is_wanted.then(|| self.expressions.number(expression));
        for operand in operands {
            let operand = self.variables.number(operand);
            if let Some(expression) = expression {
                self.operands.push((expression, operand));
            }
        }
        if let Some(id) = expression {
            // A statement that leaves by an edge has begun to compute, but has no result.
            let step = if purpose == Purpose::Busy { self.early(id) } else { self.late(id) };
            self.code.generates.push(step);
        }
        self
    }

    /// The statement may leave its block by the edge to successor number `slot`, as a call does to
    /// its handler. That edge then leaves only from the statements that say so, and not from the
    /// block's bottom.
    ///
    /// A statement that leaves has read what it [uses](Self::uses), and has perhaps written what it
    /// [may define](Self::may_define). It has not yet written what it [defines](Self::defines), and
    /// what it [computes](Self::computes) is not available.
    ///
    /// The analysis fails if the block has no such successor.
    pub fn leaves_by(&mut self, slot: usize) -> &mut Self {
        self.mention_edge(slot, None);
        self
    }

    /// The statement overwrites these variables only as control takes the edge to successor number
    /// `slot`, as an `invoke` has a result only if it returns. The definition lies on the edge, so it
    /// shows at the successor's top and not at this block's bottom.
    ///
    /// The edge leaves from this statement if it says [`leaves_by`](Self::leaves_by) too, and
    /// otherwise from the block's bottom. The analysis fails if the block has no such successor.
    pub fn defines_on(&mut self, slot: usize, variables: impl IntoIterator<Item = V>) -> &mut Self {
        for variable in variables {
            let variable = self.variables.number(variable);
            self.mention_edge(slot, Some(variable));
        }
        self
    }

    fn mention_edge(&mut self, slot: usize, defined: Option<VariableId>) {
        let (block, statement) = (self.node, self.index());
        let mention = EdgeMention { block, leaves_at: statement, slot, statement, defined };
        self.code.edge_mentions.push(mention);
    }

    #[inline(always)]
    fn index(&self) -> u32 {
        self.end as u32 / 2 - 1
    }

    #[inline(always)]
    fn early(&self, id: FactId) -> Step {
        Step { segment: self.node, time: self.end as u32 - 2, id }
    }

    #[inline(always)]
    fn late(&self, id: FactId) -> Step {
        Step { segment: self.node, time: self.end as u32 - 1, id }
    }
}
