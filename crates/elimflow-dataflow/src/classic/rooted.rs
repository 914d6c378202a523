//! The classic analyses on a function with several entries.

use elimflow_graph::{NodeId, Rooted};

use super::{Block, Statements};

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
}
