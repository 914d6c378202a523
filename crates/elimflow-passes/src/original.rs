//! The function as it was read, without the user's types.

use core::ops::Range;

use elimflow_code::internal::{
    Definition, Joins, PhiEntry, Record, Segments, StatementId, UseKind,
};
use elimflow_code::{Code, VariableId};
use elimflow_dominance::Cfg;
use elimflow_graph::NodeId;

/// A *segment* is a block, or a piece of one that is cut where an edge leaves from its middle.
/// Dominance is exact only between segments: a handler's block does not see what follows the call.
#[derive(Clone, Copy)]
pub(crate) struct Original<'a> {
    pub(crate) cfg: &'a Cfg,
    /// The graph of the segments.
    pub(crate) flow: &'a Cfg,
    pub(crate) record: &'a Record,
    pub(crate) segments: &'a Segments,
    pub(crate) joins: &'a Joins,
}

impl<'a> Original<'a> {
    pub(crate) fn of<V, E>(code: &'a Code<V, E>) -> Self {
        let (cfg, flow, segments) = (code.cfg(), code.segment_cfg(), &code.reading().segments);
        Self { cfg, flow, record: code.record(), segments, joins: code.joins() }
    }

    /// Whether `statement` is a phi or a list of parameters.
    #[inline]
    pub(crate) fn is_phi(self, statement: StatementId) -> bool {
        self.record.statements[statement].is_phi || self.lists_parameters(statement)
    }

    #[inline]
    pub(crate) fn lists_parameters(self, statement: StatementId) -> bool {
        self.record.parameter_lists.binary_search(&statement).is_ok()
    }

    /// The indexes of the statements that follow the phis of `block`.
    #[inline]
    pub(crate) fn body(self, block: NodeId) -> Range<usize> {
        let all = self.segments.statements(self.record, block);
        let last_phi = self.joins.phis.get(block).last();
        let mut start = last_phi.map_or(all.start, |phi| phi.statement.index() + 1);
        // An empty list of parameters is among no phis.
        while start < all.end && self.lists_parameters(StatementId::new(start)) {
            start += 1;
        }
        start..all.end
    }

    /// The statements that start in `segment`, without phis.
    #[inline]
    pub(crate) fn statements_in(
        self,
        segment: NodeId,
    ) -> impl DoubleEndedIterator<Item = StatementId> + Clone + use<> {
        if !self.segments.is_cut() {
            return self.body(segment).map(StatementId::new);
        }
        let body = self.body(self.segments.block(self.record, segment));
        let entries = &self.record.statements.as_slice()[body.clone()];
        let part = self.segments.part(self.record, segment);
        let start = entries.partition_point(|entry| Some(entry.part) < part);
        let end = entries.partition_point(|entry| Some(entry.part) <= part);
        (body.start + start..body.start + end).map(StatementId::new)
    }

    /// The segment in which `statement` starts.
    #[inline]
    pub(crate) fn segment_of(self, statement: StatementId) -> NodeId {
        self.segments.of_part(self.record, self.record.statements[statement].part)
    }

    #[inline]
    pub(crate) fn segment_of_definition(self, definition: &Definition) -> NodeId {
        self.segments.of_part(self.record, definition.part)
    }

    /// Whether `definition` dominates the start of `statement`, which is reachable.
    #[inline]
    pub(crate) fn dominates(self, definition: &Definition, statement: StatementId) -> bool {
        if definition.part == self.record.statements[statement].part {
            return definition.statement < statement;
        }
        let above = self.segment_of_definition(definition);
        self.flow.dominators().dominates(above, self.segment_of(statement))
    }

    /// What `statement` uses, without what it passes along edges.
    #[inline]
    pub(crate) fn operands(
        self,
        statement: StatementId,
    ) -> impl Iterator<Item = VariableId> + Clone {
        let uses = self.record.uses_of(statement).map(|(_, at)| at);
        uses.filter(|at| at.kind == UseKind::Plain).map(|at| at.variable)
    }

    #[inline]
    pub(crate) fn results(
        self,
        statement: StatementId,
    ) -> impl Iterator<Item = VariableId> + Clone {
        self.record.definitions_of(statement).map(|(_, at)| at.variable)
    }

    /// The result of a phi that has been checked.
    #[inline]
    pub(crate) fn result_of(self, phi: &PhiEntry) -> VariableId {
        self.record.definitions[phi.result.expect("the phi has been checked")].variable
    }
}
