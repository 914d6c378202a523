//! An elimination as a straight-line program over gen/kill functions.
//!
//! Such functions are closed under the three path operators: Tarjan, "A unified approach to path
//! problems" (1981). Which operators an elimination applies depends only on the graph. So it runs
//! once, in an algebra that writes them down, and the program then runs on each strip of each
//! problem.
//!
//! Invariant: a register holds the function that its paths compute, met over them all. The nodes'
//! own functions come first, then two constants, then one register for each step. O(1) row
//! operations a step, with no branch that depends on the data.

use alloc::vec::Vec;

use elimflow_expr::Algebra;
use elimflow_graph::{NodeId, define_id};

use super::rows::{Kernel, Rows, apply, lanewise};
use crate::words::Word;

define_id! {
    /// A place in the table of transfer functions.
    pub(super) struct Register;
}

/// Writes the next register: `first` and then `second`, or else the meet of the two.
#[derive(Clone, Copy, Debug)]
struct Step {
    first: Register,
    second: Register,
    is_sequence: bool,
}

/// The steps, and where they leave each node's function. As an [`Algebra`] it records steps, and
/// `None` stands for no path.
#[derive(Clone, Debug, Default)]
pub(super) struct Program {
    node_bound: usize,
    steps: Vec<Step>,
    /// Each node that gets sets, with the function from the boundary to its input.
    results: Vec<(NodeId, Register)>,
}

const CONSTANT_COUNT: usize = 2;

impl Program {
    pub(super) fn clear(&mut self, node_bound: usize) {
        self.node_bound = node_bound;
        self.steps.clear();
        self.results.clear();
    }

    /// The register of a node's own function.
    #[inline]
    pub(super) fn transfer(node: NodeId) -> Register {
        Register::new(node.index())
    }

    /// The function that changes nothing.
    #[inline]
    pub(super) fn identity(&self) -> Register {
        Register::new(self.node_bound)
    }

    /// The function that kills everything. Unlike "no path", what follows it still counts.
    #[inline]
    pub(super) fn barrier(&self) -> Register {
        Register::new(self.node_bound + 1)
    }

    pub(super) fn set_results(&mut self, results: impl Iterator<Item = (NodeId, Register)>) {
        self.results.extend(results);
    }

    pub(super) fn node_bound(&self) -> usize {
        self.node_bound
    }

    /// The nodes that get sets.
    pub(super) fn nodes(&self) -> impl Iterator<Item = NodeId> {
        self.results.iter().map(|&(node, _)| node)
    }

    /// The registers that are not a node's own function.
    #[inline]
    pub(super) fn extra_register_count(&self) -> usize {
        CONSTANT_COUNT + self.steps.len()
    }

    #[inline]
    fn record(&mut self, first: Register, second: Register, is_sequence: bool) -> Register {
        let register = Register::new(self.node_bound + self.extra_register_count());
        self.steps.push(Step { first, second, is_sequence });
        register
    }
}

impl Algebra for Program {
    type Value = Option<Register>;

    #[inline]
    fn zero(&mut self) -> Self::Value {
        None
    }

    #[inline]
    fn one(&mut self) -> Self::Value {
        Some(self.identity())
    }

    #[inline]
    fn seq(&mut self, first: &Self::Value, second: &Self::Value) -> Self::Value {
        Some(match ((*first)?, (*second)?) {
            (only, other) | (other, only) if other == self.identity() => only,
            (first, second) => self.record(first, second, true),
        })
    }

    #[inline]
    fn alt(&mut self, left: &Self::Value, right: &Self::Value) -> Self::Value {
        match (*left, *right) {
            (Some(left), Some(right)) if left != right => Some(self.record(left, right, false)),
            _ => left.or(*right),
        }
    }

    /// A gen/kill function applied twice does what it does once.
    #[inline]
    fn star(&mut self, body: &Self::Value) -> Self::Value {
        self.alt(&Some(self.identity()), body)
    }
}

impl Kernel for &Program {
    type Output = ();

    #[inline(always)]
    fn run<const LANES: usize>(self, rows: Rows<'_, LANES>) {
        let registers = rows.transfers;
        registers[self.identity().index()] = [[0; LANES], [0; LANES]];
        registers[self.barrier().index()] = [[0; LANES], [Word::MAX; LANES]];
        for (step, next) in self.steps.iter().zip(self.node_bound + CONSTANT_COUNT..) {
            let [first_gen, first_kill] = registers[step.first.index()];
            let [second_gen, second_kill] = registers[step.second.index()];
            // In a sequence one kill is enough to remove a fact; in a meet it takes both.
            let sequence = Word::from(step.is_sequence).wrapping_neg();
            registers[next] = [
                lanewise(|lane| {
                    second_gen[lane] | first_gen[lane] & !(second_kill[lane] & sequence)
                }),
                lanewise(|lane| {
                    let (first, second) = (first_kill[lane], second_kill[lane]);
                    first & second | (first | second) & sequence
                }),
            ];
        }
        for &(node, register) in &self.results {
            let input = apply(&registers[register.index()], &rows.boundary);
            rows.inputs[node.index()] = input;
            rows.outputs[node.index()] = apply(&registers[node.index()], &input);
        }
    }
}
