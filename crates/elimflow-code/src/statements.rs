//! The trait through which an IR is read.

use alloc::boxed::Box;
use core::hash::Hash;

use elimflow_graph::{NodeId, NodeList, Rooted};

use crate::Block;

/// A graph whose nodes are blocks of statements.
///
/// A [`Code`](crate::Code) has each block described once, and does not borrow the IR afterwards. A
/// statement is named by its node and its place in the block, counted from 0.
///
/// ```
/// use elimflow_code::{Block, Graph, NodeId, NodeList, Statements};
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
    /// array. Any other is hashed at each mention, unless it has an [index](Self::variable_index).
    type Variable: Clone + Eq + Hash;

    /// A computation without side effects. Equal ones must give equal values while their operands
    /// stay the same. Write `()` if you need neither available nor very busy expressions.
    type Expression: Clone + Eq + Hash;

    /// Calls [`Block::statement`] once for each statement of `node`, in order.
    fn describe(&self, node: NodeId, block: &mut Block<Self::Variable, Self::Expression>);

    /// Variables to number first, in this order, even if no statement mentions them. The others
    /// follow in the order of their first mention. Dense indexes are fastest if you list them all
    /// here, in ascending order.
    fn variables(&self) -> impl Iterator<Item = Self::Variable> {
        core::iter::empty()
    }

    /// The IR's own number for `variable`, by which it is looked up in an array. The numbers may have
    /// gaps, but should stay within a few times the count of the variables. They affect only speed.
    ///
    /// ```
    /// # use elimflow_code::{Block, Graph, NodeId, NodeList, Statements};
    /// # struct Function;
    /// # impl Graph for Function {
    /// #     fn node_bound(&self) -> usize { 1 }
    /// #     fn successors(&self, _: NodeId) -> impl Iterator<Item = NodeId> { [].into_iter() }
    /// # }
    /// # impl NodeList for Function {}
    /// #[derive(Clone, PartialEq, Eq, Hash)]
    /// enum Place {
    ///     Register(usize),
    ///     Slot(usize),
    /// }
    ///
    /// impl Statements for Function {
    ///     type Variable = Place;
    /// #   type Expression = ();
    /// #   fn describe(&self, _: NodeId, _: &mut Block<Place>) {}
    ///
    ///     fn variable_index(place: &Place) -> Option<usize> {
    ///         match place {
    ///             Place::Register(number) => Some(2 * number),
    ///             Place::Slot(number) => Some(2 * number + 1),
    ///         }
    ///     }
    /// }
    /// ```
    fn variable_index(variable: &Self::Variable) -> Option<usize> {
        let _ = variable;
        None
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

            fn variable_index(variable: &I::Variable) -> Option<usize> {
                I::variable_index(variable)
            }
        }
    )*};
}

forward_through!(&I, &mut I, Box<I>);

/// The virtual root is a block without statements.
impl<I: Statements> Statements for Rooted<I> {
    type Variable = I::Variable;
    type Expression = I::Expression;

    fn describe(&self, node: NodeId, block: &mut Block<I::Variable, I::Expression>) {
        if let Some(node) = self.real(node) {
            self.graph().describe(node, block);
        }
    }

    fn variables(&self) -> impl Iterator<Item = I::Variable> {
        self.graph().variables()
    }

    fn variable_index(variable: &I::Variable) -> Option<usize> {
        I::variable_index(variable)
    }
}
