//! The user's own variables and expressions, beside the record that numbers them.

use alloc::vec::Vec;
use core::hash::Hash;
use core::mem::swap;

use elimflow_graph::NodeList;

use crate::ids::VariableId;
use crate::numbering::Numbering;
use crate::record::Record;
use crate::{Block, Statement, Statements};

/// What the ids of a record stand for. It is the [`Block`] that has taken the function down, which
/// stays in place from one function to the next, and holds a record only while it writes one.
#[derive(Debug)]
pub struct Names<V, E>(Block<V, E>);

impl<V, E> Names<V, E> {
    /// Has `ir` describe each block of `graph` into `record`, which is empty. If `ir` panics, `record`
    /// is left empty.
    #[inline]
    pub(crate) fn describe<I>(&mut self, ir: &I, graph: &impl NodeList, record: &mut Record)
    where
        I: Statements<Variable = V, Expression = E> + ?Sized,
        V: Clone + Eq + Hash,
        E: Clone + Eq + Hash,
    {
        let Statement { record: own, variables, expressions, deferred } = &mut self.0.statement;
        // Only a panic leaves anything in these two.
        if !own.parts.is_empty() {
            (*own, *deferred) = Default::default();
        }
        expressions.clear();
        variables.reset(graph.node_bound());
        // A guess that saves most of the growing in a small function, and wastes little in a large one.
        let block_count = graph.node_bound().min(1 << 12);
        let expected = 8 * block_count + 24;
        variables.reserve(expected);
        variables.declare(ir.variables(), I::variable_index);
        record.prepare(block_count, expected, variables.len());

        swap(own, record);
        for node in graph.nodes() {
            self.0.record(node, |block| ir.describe(node, block));
        }
        swap(&mut self.0.statement.record, record);
        record.finish(self.variables().len());
    }

    /// The variables, by their ids.
    #[inline]
    pub fn variables(&self) -> &Numbering<VariableId, V> {
        &self.0.statement.variables
    }

    /// The expression of each of the record's computations.
    #[inline]
    pub fn expressions(&self) -> &[E] {
        &self.0.statement.expressions
    }

    /// Both tables, for a result that takes them over.
    #[inline]
    pub fn tables_mut(&mut self) -> (&mut Numbering<VariableId, V>, &mut Vec<E>) {
        let Statement { variables, expressions, .. } = &mut self.0.statement;
        (variables, expressions)
    }

    /// Forgets all names, and keeps the memory.
    pub(crate) fn clear(&mut self) {
        self.0.statement.variables.reset(0);
        self.0.statement.expressions.clear();
    }
}

impl<V, E> Default for Names<V, E> {
    #[inline]
    fn default() -> Self {
        let (record, variables, expressions, deferred) = Default::default();
        Self(Block { statement: Statement { record, variables, expressions, deferred } })
    }
}

impl<V: Clone, E: Clone> Clone for Names<V, E> {
    fn clone(&self) -> Self {
        let mut copy = Self::default();
        copy.0.statement.variables.clone_from(self.variables());
        copy.0.statement.expressions.extend_from_slice(self.expressions());
        copy
    }
}
