//! The trait through which the classic analyses read an IR.

use alloc::boxed::Box;
use core::hash::Hash;

use elimflow_graph::{NodeId, NodeList};

use super::Block;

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
    ///
    /// One that hashes as a single small integer, as `u32` and a newtype of it do, is looked up in an
    /// array and never hashed. So an IR with dense indexes should use those.
    type Variable: Clone + Eq + Hash;

    /// A computation without side effects. Equal ones must give equal values while their operands
    /// stay the same. Write `()` if you need neither available nor very busy expressions.
    type Expression: Clone + Eq + Hash;

    /// Calls [`Block::statement`] once for each statement of `node`, in order.
    fn describe(&self, node: NodeId, block: &mut Block<Self::Variable, Self::Expression>);

    /// Variables to number first, in this order, even if no statement mentions them. The others
    /// follow in the order of their first mention. Dense indexes are fastest if you list them all
    /// here, ascending from 0.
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
