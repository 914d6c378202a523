//! A function as the classic analyses see it. They run on the ids of values, which need no hashing,
//! and the facts get their labels afterwards.

use std::hash::Hash;

use elimflow_dataflow::classic::{Block, Statements};
use elimflow_formats::llvm::ValueId;
use elimflow_graph::{Graph, NodeId, NodeList};

use super::Code;

/// A function, with the part of its statements that `D` describes.
pub(super) struct View<'c, 'a, D> {
    code: &'c Code<'a>,
    description: D,
}

/// The uses and definitions of variables and temporaries.
pub(super) struct Values;

/// The stores to variables, and the expressions that the function in it finds.
pub(super) struct Stores<F>(F);

impl<'a> Code<'a> {
    pub(super) fn values(&self) -> View<'_, 'a, Values> {
        View { code: self, description: Values }
    }

    /// `computed` gives the expression that has a result, with the variables that it reads.
    pub(super) fn stores<'e, E, F>(&self, computed: F) -> View<'_, 'a, Stores<F>>
    where
        F: Fn(ValueId) -> Option<(E, &'e [ValueId])>,
    {
        View { code: self, description: Stores(computed) }
    }

    /// Describes the uses and definitions in a block, with each value called by its `key`.
    pub(super) fn describe_values<V: Clone + Eq + Hash>(
        &self,
        node: NodeId,
        block: &mut Block<V>,
        key: impl Fn(ValueId) -> V,
    ) {
        let temporary = |value| self.variables.is_temporary(value).then(|| key(value));
        for (instruction, access) in self.statements(node) {
            let statement = block.statement();
            for operand in self.variables.uses(self.body, instruction) {
                let used = operand.value().and_then(temporary);
                match operand.predecessor() {
                    Some(predecessor) => statement.phi_uses(used.map(|used| (predecessor, used))),
                    None => statement.uses(used),
                };
            }
            statement.uses(access.loaded().map(&key)).defines(access.stored().map(&key));
            statement.defines(instruction.result().and_then(temporary));
        }
    }
}

impl<D> Graph for View<'_, '_, D> {
    fn node_bound(&self) -> usize {
        self.code.node_bound()
    }

    fn successors(&self, node: NodeId) -> impl Iterator<Item = NodeId> {
        self.code.successors(node)
    }
}

impl<D> NodeList for View<'_, '_, D> {}

impl Statements for View<'_, '_, Values> {
    type Variable = ValueId;
    type Expression = ();

    fn describe(&self, node: NodeId, block: &mut Block<ValueId>) {
        self.code.describe_values(node, block, |value| value);
    }

    fn variables(&self) -> impl Iterator<Item = ValueId> {
        self.code.variables.tracked()
    }
}

impl<'e, E, F> Statements for View<'_, '_, Stores<F>>
where
    E: Clone + Eq + Hash,
    F: Fn(ValueId) -> Option<(E, &'e [ValueId])>,
{
    type Variable = ValueId;
    type Expression = E;

    fn describe(&self, node: NodeId, block: &mut Block<ValueId, E>) {
        let Stores(computed) = &self.description;
        for (instruction, access) in self.code.statements(node) {
            let statement = block.statement().defines(access.stored());
            if let Some((expression, reads)) = instruction.result().and_then(computed) {
                statement.computes(expression, reads.iter().copied());
            }
        }
    }

    fn variables(&self) -> impl Iterator<Item = ValueId> {
        self.code.variables.iter()
    }
}
