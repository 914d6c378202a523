//! Live variables: Hecht and Ullman, "Analysis of a simple algorithm for global data flow problems"
//! (1973), section V, with phis added.
//!
//! A phi's operand belongs to the bottom of a predecessor, where no gen set can put it. So the
//! solver sees it as a use after that block's last statement, which gives every top its right
//! value, and each view of a bottom adds the operands back.

use alloc::vec::Vec;

use elimflow_code::VariableId;
use elimflow_code::internal::{DefinitionKind, PartId, Reading, Record, UseKind};
use elimflow_graph::{IdMap, NodeId};

use super::step::{Coverage, Step};
use crate::classic::local_sets::Builder;
use crate::classic::moment::Moment;
use crate::genkill::FactId;

/// The facts are the covered variables, in their order.
#[derive(Clone, Debug, Default)]
pub(in crate::classic) struct Live {
    /// Each variable's fact, unless all are covered and so have their own numbers.
    facts: Option<IdMap<VariableId, Option<FactId>>>,
    /// Each fact's variable, likewise.
    variables: IdMap<FactId, VariableId>,
}

#[derive(Clone, Debug, Default)]
pub(in crate::classic) struct LiveBuffers {
    /// For each definition, whether the value from the top of its segment can survive it.
    is_transparent: Vec<bool>,
    /// For each variable, the latest predecessor of a phi that was seen to overwrite it.
    writers: IdMap<VariableId, Option<NodeId>>,
}

impl Live {
    pub(in crate::classic) fn new(coverage: &Coverage) -> Self {
        let mut variables = IdMap::new();
        let number =
            |(variable, &is_covered): (_, &bool)| is_covered.then(|| variables.push(variable));
        Self { facts: coverage.table().map(|table| table.iter().map(number).collect()), variables }
    }

    #[inline]
    pub(in crate::classic) fn variable(&self, fact: FactId) -> VariableId {
        self.variables.get(fact).copied().unwrap_or(VariableId::new(fact.index()))
    }

    #[inline(always)]
    pub(in crate::classic) fn fact(&self, variable: VariableId) -> Option<FactId> {
        self.facts.as_ref().map_or(Some(FactId::new(variable.index())), |facts| facts[variable])
    }

    #[inline(always)]
    pub(super) fn steps(&self, moment: &Moment<'_>, mut visit: impl FnMut(Step)) {
        let overwritten = moment.definitions.iter().filter(|at| at.kind != DefinitionKind::May);
        overwritten
            .filter_map(|at| self.fact(at.variable))
            .for_each(|fact| visit(Step::Kill(fact)));
        let read = moment.uses.iter().filter(|at| at.kind == UseKind::Plain);
        read.filter_map(|at| self.fact(at.variable)).for_each(|fact| visit(Step::Generate(fact)));
    }

    pub(in crate::classic) fn summarise(
        &self,
        reading: &Reading,
        buffers: &mut LiveBuffers,
        problem: &mut Builder,
        facts_of_bits: &mut Vec<FactId>,
    ) {
        let Reading { record, segments, .. } = reading;
        // A use survives if it is *upward exposed*: no earlier statement of its segment overwrites it.
        let mut generate = |(part, variable): (PartId, VariableId)| {
            if let Some(fact) = self.fact(variable) {
                problem.generate(segments.of_part(record, part), fact);
            }
        };
        record.exposed.iter().copied().for_each(&mut generate);
        if !record.may_definitions.is_empty() {
            exposed_behind_may_definitions(record, &mut buffers.is_transparent).for_each(generate);
        }
        if !reading.edge_reads.distinct().is_empty() {
            self.generate_phi_operands(reading, &mut buffers.writers, problem);
        }
        problem.assign_bits(facts_of_bits);

        for &fact in facts_of_bits.iter() {
            for (_, at) in record.definitions_by_variable(self.variable(fact)) {
                if at.kind != DefinitionKind::May {
                    problem.kill(segments.of_part(record, at.part), fact);
                }
            }
        }
    }

    /// A phi reads below the last statement of a segment, so its operand survives unless that segment
    /// overwrites it.
    fn generate_phi_operands(
        &self,
        reading: &Reading,
        writers: &mut IdMap<VariableId, Option<NodeId>>,
        problem: &mut Builder,
    ) {
        let (Reading { record, segments, edge_reads }, segment_bound) =
            (reading, reading.segment_bound());
        writers.refill(record.variable_bound, None);
        let all = (0..segment_bound).map(NodeId::new).map(|at| (at, edge_reads.get(at)));
        for (segment, reads) in all.filter(|(_, reads)| !reads.is_empty()) {
            let span =
                segments.part(record, segment).map_or(0..0, |part| record.part_spans(part).1);
            for at in &record.definitions.as_slice()[span] {
                if at.kind != DefinitionKind::May {
                    writers[at.variable] = Some(segment);
                }
            }
            for read in reads.iter().filter(|read| writers[read.variable] != Some(segment)) {
                if let Some(fact) = self.fact(read.variable) {
                    problem.generate(segment, fact);
                }
            }
        }
    }
}

/// The plain uses that only definitions which may not happen come before, so that they too can see the
/// value from the top of their part.
fn exposed_behind_may_definitions<'a>(
    record: &'a Record,
    is_transparent: &'a mut Vec<bool>,
) -> impl Iterator<Item = (PartId, VariableId)> + 'a {
    is_transparent.clear();
    is_transparent.resize(record.definitions.len(), false);
    for &(value, old) in &record.may_definitions {
        let before = record.uses[old].local();
        is_transparent[value.index()] = before.is_none_or(|id| is_transparent[id.index()]);
    }
    let plain = record.uses.as_slice().iter().filter(|at| at.kind == UseKind::Plain);
    let exposed = plain.filter(|at| at.local().is_some_and(|id| is_transparent[id.index()]));
    exposed.map(|at| (record.statements[at.statement].part, at.variable))
}
