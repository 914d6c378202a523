//! A function as the analyses of variables alone see it.

use std::hash::Hash;

use elimflow_dataflow::classic::{Block, Statements};
use elimflow_formats::llvm::ValueId;
use elimflow_graph::{Graph, NodeId, NodeList};

use super::Code;

/// The stores to variables, and the expressions that `computed` finds.
pub(super) struct Stores<'c, 'a, F> {
    code: &'c Code<'a>,
    computed: F,
}

impl<'a> Code<'a> {
    /// `computed` gives the expression that has a result, with the variables that it reads.
    pub(super) fn stores<'e, E, F>(&self, computed: F) -> Stores<'_, 'a, F>
    where
        F: Fn(ValueId) -> Option<(E, &'e [ValueId])>,
    {
        Stores { code: self, computed }
    }
}

impl<F> Graph for Stores<'_, '_, F> {
    fn node_bound(&self) -> usize {
        self.code.node_bound()
    }

    fn successors(&self, node: NodeId) -> impl Iterator<Item = NodeId> {
        self.code.successors(node)
    }
}

impl<F> NodeList for Stores<'_, '_, F> {}

impl<'a, 'e, E, F> Statements for Stores<'_, 'a, F>
where
    E: Clone + Eq + Hash,
    F: Fn(ValueId) -> Option<(E, &'e [ValueId])>,
{
    type Variable = &'a str;
    type Expression = E;

    fn describe(&self, node: NodeId, block: &mut Block<&'a str, E>) {
        let Code { body, variables, .. } = self.code;
        let label = |variable| self.code.stored_label(variable);
        for (instruction, access) in body.instructions(node).iter().zip(variables.accesses(node)) {
            let statement = block.statement().defines(access.stored().map(label));
            if let Some((expression, reads)) = instruction.result().and_then(&self.computed) {
                statement.computes(expression, reads.iter().copied().map(label));
            }
        }
    }

    fn variables(&self) -> impl Iterator<Item = &'a str> {
        self.code.variables.iter().map(|variable| self.code.stored_label(variable))
    }
}
