//! The verifier: the shape of the blocks, the phis against their edges, and SSA form.

use elimflow_code::internal::{
    Definition, DefinitionKind, PartId, PhiEntry, Source, StatementId, UseKind,
};
use elimflow_code::{Purity, ValueId, VariableId};
use elimflow_graph::{IdMap, NodeId};
use hashbrown::HashMap;

use crate::PassError;
use crate::original::Original;

/// Checks that phis come first and match their edges. `has_parameters` is known only for an IR that
/// can be edited, which must also end each block with a terminator.
pub(crate) fn check_shape(
    original: Original<'_>,
    has_parameters: Option<bool>,
) -> Result<(), PassError> {
    let Original { cfg, record, joins, .. } = original;
    let phis = joins.phis.values().iter().filter(|phi| !phi.is_parameter).map(|phi| phi.statement);
    for statement in phis.chain(record.parameter_lists.iter().copied()) {
        let location = record.location(statement);
        let is_first =
            location.index() == 0 || original.is_phi(StatementId::new(statement.index() - 1));
        if !is_first || !is_only_phi(original, statement, has_parameters) {
            return Err(PassError::MalformedPhi { statement: location });
        }
    }
    for &block in cfg.layout() {
        if has_parameters.is_some() && original.body(block).is_empty() {
            return Err(PassError::NoTerminator { block });
        }
        joins.phis.get(block).iter().try_for_each(|phi| check_operands(original, block, phi))?;
    }
    let mut exits = record.exits.as_slice().iter().map(|exit| exit.statement);
    match exits.find(|&statement| original.is_phi(statement)) {
        Some(statement) => Err(PassError::MalformedPhi { statement: record.location(statement) }),
        None => Ok(()),
    }
}

fn is_only_phi(
    original: Original<'_>,
    statement: StatementId,
    has_parameters: Option<bool>,
) -> bool {
    let Original { record, .. } = original;
    let entry = &record.statements[statement];
    let mut results = record.definitions_of(statement);
    let has_right_results = match entry.is_phi {
        true => results.map(|(_, at)| at.kind).eq([DefinitionKind::Plain]),
        false => results.all(|(id, _)| record.parameters.binary_search(&id).is_ok()),
    };
    has_right_results
        && !(entry.is_phi && original.lists_parameters(statement))
        && has_parameters.is_none_or(|has_parameters| has_parameters != entry.is_phi)
        && original.operands(statement).next().is_none()
}

fn check_operands(original: Original<'_>, block: NodeId, phi: &PhiEntry) -> Result<(), PassError> {
    let Original { record, joins, .. } = original;
    let (mut previous, mut source_count) = (None, 0);
    for (way, operand) in joins.ways.get(block).iter().zip(joins.operands(phi)) {
        let edge = way.edge();
        if operand.is_none() {
            return Err(PassError::MissingOperand { phi: record.location(phi.statement), edge });
        }
        source_count += usize::from(previous.replace(edge.source()) != Some(edge.source()));
    }
    if phi.is_parameter || record.statement_spans(phi.statement).0.len() == source_count {
        return Ok(());
    }
    check_repeated_operands(original, block, phi)
}

/// Checks that a phi which names a predecessor more than once gives it one variable each time. It goes
/// by the description, since an operand beyond the predecessor's edges belongs to no way.
fn check_repeated_operands(
    original: Original<'_>,
    block: NodeId,
    phi: &PhiEntry,
) -> Result<(), PassError> {
    let Original { record, joins, .. } = original;
    let (span, ways) = (record.statement_spans(phi.statement).0, joins.ways.get(block));
    let start = record.edge_uses.partition_point(|at| at.id.index() < span.start);
    for at in record.edge_uses[start..].iter().take_while(|at| at.id.index() < span.end) {
        let Source::Predecessor(predecessor) = at.source else { continue };
        let place = ways.partition_point(|way| way.edge().source() < predecessor);
        let first = joins.operands(phi)[place].map(|id| record.uses[id].variable);
        if first != Some(record.uses[at.id].variable) {
            let phi = record.location(phi.statement);
            return Err(PassError::AmbiguousOperand { phi, predecessor });
        }
    }
    Ok(())
}

/// What the definitions say about each variable and each statement.
///
/// A variable that a reachable statement may define is *memory*. SSA form does not cover it, so what
/// writes it has effects, and what reads it is pinned.
#[derive(Debug, Default)]
pub(crate) struct Facts {
    variables: IdMap<VariableId, Written>,
    /// What each statement says, less what its exits and its variables rule out.
    pub(crate) purity: IdMap<StatementId, Purity>,
}

#[derive(Clone, Copy, Debug, Default)]
struct Written {
    first: Option<ValueId>,
    second: Option<ValueId>,
    may_definer: Option<StatementId>,
}

impl Facts {
    pub(crate) fn fill(&mut self, original: Original<'_>) {
        let Original { cfg, record, .. } = original;
        self.variables.refill(record.variable_bound, Written::default());
        for (id, definition) in &record.definitions {
            let written = &mut self.variables[definition.variable];
            if *written.first.get_or_insert(id) != id {
                written.second.get_or_insert(id);
            }
        }
        self.purity.clear();
        self.purity.extend(
            record
                .statements
                .as_slice()
                .iter()
                .map(|entry| if entry.opens_block { Purity::Effects } else { entry.purity }),
        );
        for exit in record.exits.as_slice() {
            self.purity[exit.statement] = Purity::Effects;
        }
        for &(statement, _) in &record.bottom_definitions {
            self.purity[statement] = Purity::Effects;
        }
        if record.may_definitions.is_empty() {
            return;
        }
        for &(id, _) in &record.may_definitions {
            let Definition { variable, statement, .. } = record.definitions[id];
            if cfg.is_reachable(record.node_of(statement)) {
                self.variables[variable].may_definer = Some(statement);
            }
        }
        for at in record.uses.as_slice() {
            if self.is_memory(at.variable) && self.purity[at.statement] != Purity::Effects {
                self.purity[at.statement] = Purity::Pinned;
            }
        }
        for at in record.definitions.as_slice() {
            if self.is_memory(at.variable) {
                self.purity[at.statement] = Purity::Effects;
            }
        }
    }

    #[inline]
    pub(crate) fn is_memory(&self, variable: VariableId) -> bool {
        self.variables.get(variable).is_some_and(|written| written.may_definer.is_some())
    }

    /// The only definition of `variable`. Memory has none, nor has what a pass adds.
    #[inline]
    pub(crate) fn definition<'a>(
        &self,
        original: Original<'a>,
        variable: VariableId,
    ) -> Option<&'a Definition> {
        Some(&original.record.definitions[self.definition_id(variable)?])
    }

    #[inline]
    pub(crate) fn definition_id(&self, variable: VariableId) -> Option<ValueId> {
        let Written { first, second, may_definer } = *self.variables.get(variable)?;
        first.filter(|_| second.is_none() && may_definer.is_none())
    }

    /// Whether the result of `statement` depends on its operands alone.
    #[inline]
    pub(crate) fn is_pure(&self, statement: StatementId) -> bool {
        matches!(self.purity[statement], Purity::Pure | Purity::MayTrap)
    }

    pub(crate) fn check_ssa(&self, original: Original<'_>) -> Result<(), PassError> {
        self.for_each_fault(original, &mut |_, fault| Err(fault))
    }

    /// Checks SSA form for the results and the operands of phis alone, which is enough to replace one
    /// by the other. The entry's phis are never replaced, and may be arguments that the code assigns to.
    pub(crate) fn check_ssa_of_phis(&self, original: Original<'_>) -> Result<(), PassError> {
        let Original { cfg, record, joins, .. } = original;
        self.check_entry_phis_differ(original)?;
        if joins.phis.values().len() == joins.phis.get(cfg.entry()).len() {
            return Ok(());
        }
        let mut is_checked = IdMap::filled(record.variable_bound, false);
        for (_, phis) in joins.phis.iter().filter(|&(block, _)| block != cfg.entry()) {
            for phi in phis {
                is_checked[original.result_of(phi)] = true;
                let operands = joins.operands(phi).iter().flatten();
                operands.for_each(|&id| is_checked[record.uses[id].variable] = true);
            }
        }
        self.for_each_fault(original, &mut |variable, fault| match is_checked[variable] {
            true => Err(fault),
            false => Ok(()),
        })
    }

    fn check_entry_phis_differ(&self, original: Original<'_>) -> Result<(), PassError> {
        let Original { cfg, record, joins, .. } = original;
        let mut definers = HashMap::new();
        for phi in joins.phis.get(cfg.entry()) {
            let result = original.result_of(phi);
            if self.variables[result].second.is_some()
                && let Some(first) = definers.insert(result, phi.statement)
            {
                let [statement, first] = [phi.statement, first].map(|it| record.location(it));
                return Err(PassError::Redefined { statement, first });
            }
        }
        Ok(())
    }

    /// Reports each way in which a variable breaks SSA form, until `report` fails. A use in
    /// unreachable code needs no dominating definition.
    pub(crate) fn for_each_fault(
        &self,
        original: Original<'_>,
        report: &mut dyn FnMut(VariableId, PassError) -> Result<(), PassError>,
    ) -> Result<(), PassError> {
        let Original { cfg, flow, record, segments, joins } = original;
        let defined_at = |id: ValueId| record.location(record.definitions[id].statement);
        for (variable, written) in &self.variables {
            if let Written { first: Some(first), second: Some(second), may_definer: None } =
                *written
            {
                let (statement, first) = (defined_at(second), defined_at(first));
                report(variable, PassError::Redefined { statement, first })?;
            }
        }
        let not_dominated = |statement, definition: &Definition| PassError::NotDominated {
            statement: record.location(statement),
            definition: record.location(definition.statement),
        };
        let tree = flow.dominators();
        // Only an exposed use can be at fault. A definition in its own part does not come before it.
        let culprit = |part: PartId, variable: VariableId| {
            let (definition, own) =
                (self.definition(original, variable)?, segments.of_part(record, part));
            let above = original.segment_of_definition(definition);
            (!tree.strictly_dominates(above, own) && tree.is_reachable(own)).then_some(definition)
        };
        if record.exposed.iter().any(|&(part, variable)| culprit(part, variable).is_some()) {
            let uses = record.uses.as_slice().iter();
            for at in uses.filter(|at| at.is_first() && at.kind == UseKind::Plain) {
                if let Some(definition) = culprit(record.statements[at.statement].part, at.variable)
                {
                    report(at.variable, not_dominated(at.statement, definition))?;
                }
            }
        }
        for (block, phis) in cfg.layout().iter().map(|&block| (block, joins.phis.get(block))) {
            for phi in phis {
                let ways = joins.ways.get(block).iter().zip(joins.operands(phi));
                let operands = ways.filter_map(|(way, id)| Some((way, &record.uses[(*id)?])));
                for (way, at) in operands.clone() {
                    let end = way.last_segment();
                    if let Some(definition) = self.definition(original, at.variable)
                        && !tree.dominates(original.segment_of_definition(definition), end)
                        && tree.is_reachable(end)
                    {
                        report(at.variable, not_dominated(at.statement, definition))?;
                    }
                }
                for variable in operands.map(|(_, at)| at.variable).chain([original.result_of(phi)])
                {
                    if let Some(statement) = self.variables[variable].may_definer {
                        let [phi, statement] =
                            [phi.statement, statement].map(|it| record.location(it));
                        report(variable, PassError::MayDefined { phi, statement })?;
                    }
                }
            }
        }
        Ok(())
    }
}
