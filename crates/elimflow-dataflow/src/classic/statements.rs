//! The trait through which the classic analyses read an IR.

use alloc::boxed::Box;
use alloc::vec::Vec;
use core::hash::Hash;

use elimflow_graph::{NodeId, NodeList};

use super::AnalysisError;
use super::code::{Code, Effect, Listing, Numbering, VariableId};

/// A graph whose nodes are blocks of statements.
///
/// An analysis reads each block once, and keeps what it needs: its result does not borrow the IR.
/// It names a statement by its node and its place in the block, counted from 0.
///
/// ```
/// use elimflow_dataflow::classic::{Block, Statements};
/// use elimflow_graph::{Graph, NodeId, NodeList};
///
/// enum Instruction {
///     Add(char, [char; 2]),
///     Phi(char, Vec<(NodeId, char)>),
///     Print(char),
/// }
///
/// struct Function(Vec<(Vec<Instruction>, Vec<NodeId>)>);
///
/// impl Graph for Function {
///     fn node_bound(&self) -> usize {
///         self.0.len()
///     }
///
///     fn successors(&self, node: NodeId) -> impl Iterator<Item = NodeId> {
///         self.0[node.index()].1.iter().copied()
///     }
/// }
///
/// impl NodeList for Function {}
///
/// impl Statements for Function {
///     type Variable = char;
///     type Expression = [char; 2];
///
///     fn describe(&self, node: NodeId, block: &mut Block<char, [char; 2]>) {
///         for instruction in &self.0[node.index()].0 {
///             let statement = block.statement();
///             match *instruction {
///                 Instruction::Add(sum, terms) => {
///                     statement.uses(terms).computes(terms, terms).defines([sum])
///                 }
///                 Instruction::Phi(result, ref operands) => {
///                     statement.phi_uses(operands.iter().copied()).defines([result])
///                 }
///                 Instruction::Print(value) => statement.uses([value]),
///             };
///         }
///     }
/// }
/// ```
pub trait Statements: NodeList {
    /// What statements read and write: a register, a stack slot, an SSA value.
    type Variable: Clone + Eq + Hash;

    /// A computation without side effects. Equal ones must give equal values while their operands
    /// stay the same. Write `()` if you need neither available nor very busy expressions.
    type Expression: Clone + Eq + Hash;

    /// Calls [`Block::statement`] once for each statement of `node`, in order.
    fn describe(&self, node: NodeId, block: &mut Block<Self::Variable, Self::Expression>);

    /// Variables to number first, in this order, even if no statement mentions them. The others
    /// follow in the order of their first mention.
    fn variables(&self) -> impl Iterator<Item = Self::Variable> {
        core::iter::empty()
    }
}

macro_rules! forward_through {
    ($($pointer:ty),*) => {$(
        impl<I: Statements + ?Sized> Statements for $pointer {
            type Variable = I::Variable;
            type Expression = I::Expression;

            fn describe(&self, node: NodeId, block: &mut Block<I::Variable, I::Expression>) {
                I::describe(self, node, block);
            }

            fn variables(&self) -> impl Iterator<Item = I::Variable> {
                I::variables(self)
            }
        }
    )*};
}

forward_through!(&I, &mut I, Box<I>);

/// Has `ir` describe all its blocks.
pub(super) fn read<I: Statements>(
    ir: &I,
) -> Result<Code<I::Variable, I::Expression>, AnalysisError> {
    let code = Code {
        effects: Listing::new(ir.node_bound()),
        variables: ir.variables().collect(),
        expressions: Numbering::new(),
        operands: Vec::new(),
    };
    let mut block = Block { node: NodeId::new(0), statement: Statement { code } };
    for node in ir.nodes() {
        block.node = node;
        ir.describe(node, &mut block);
    }
    let code = block.statement.code;
    code.effects.check_phis(ir)?;
    Ok(code)
}

/// Takes down the statements of one block, for [`Statements::describe`].
#[derive(Debug)]
pub struct Block<V, E = ()> {
    node: NodeId,
    statement: Statement<V, E>,
}

impl<V: Clone + Eq + Hash, E: Clone + Eq + Hash> Block<V, E> {
    /// Starts the block's next statement.
    pub fn statement(&mut self) -> &mut Statement<V, E> {
        self.statement.code.effects.start_statement(self.node);
        &mut self.statement
    }
}

/// Takes down what one statement does.
///
/// A statement reads and computes before it writes, whatever the order of the calls: `x = x + 1`
/// uses the old `x`, and leaves `x + 1` unavailable.
#[derive(Debug)]
pub struct Statement<V, E = ()> {
    code: Code<V, E>,
}

impl<V: Clone + Eq + Hash, E: Clone + Eq + Hash> Statement<V, E> {
    /// The statement reads these variables.
    pub fn uses(&mut self, variables: impl IntoIterator<Item = V>) -> &mut Self {
        self.record(variables, Effect::Use)
    }

    /// The statement is a phi, which reads each variable at the end of the predecessor beside it.
    /// So the variable is live at the bottom of that predecessor, even if it is defined there, and
    /// not on this account at the top of the phi's block.
    ///
    /// An IR with block parameters needs no phis: its jumps [use](Self::uses) their arguments, and
    /// a first statement [defines](Self::defines) the parameters.
    pub fn phi_uses(&mut self, operands: impl IntoIterator<Item = (NodeId, V)>) -> &mut Self {
        for (predecessor, variable) in operands {
            self.record([variable], |variable| Effect::PhiUse { variable, predecessor });
        }
        self
    }

    /// The statement overwrites these variables.
    pub fn defines(&mut self, variables: impl IntoIterator<Item = V>) -> &mut Self {
        self.record(variables, Effect::Define)
    }

    /// The statement may write these variables, or writes a part of them. Their older values can
    /// survive it, but expressions over them do not.
    pub fn may_define(&mut self, variables: impl IntoIterator<Item = V>) -> &mut Self {
        self.record(variables, Effect::MayDefine)
    }

    /// The statement computes `expression`, whose value depends on just the variables in
    /// `operands`. That alone does not make it [use](Self::uses) them.
    pub fn computes(&mut self, expression: E, operands: impl IntoIterator<Item = V>) -> &mut Self {
        let expression = self.code.expressions.number(expression);
        self.code.effects.extend([Effect::Compute(expression)]);
        let operands = operands.into_iter().map(|operand| self.code.variables.number(operand));
        self.code.operands.extend(operands.map(|operand| (operand, expression)));
        self
    }

    fn record(
        &mut self,
        variables: impl IntoIterator<Item = V>,
        effect: impl Fn(VariableId) -> Effect,
    ) -> &mut Self {
        let variables = variables.into_iter().map(|variable| self.code.variables.number(variable));
        self.code.effects.extend(variables.map(effect));
        self
    }
}
