//! What the IR must be told, to become what a draft says.

use alloc::vec::Vec;

use elimflow_code::VariableId;
use elimflow_code::internal::{StatementId, UseKind};
use elimflow_graph::{Graph, IdLists, IdMap, NodeId};

use crate::Changes;
use crate::draft::{AddedVariable, Block, Draft, Fate, LinkId};
use crate::original::Original;

pub(crate) struct Agenda {
    /// What each variable's uses are to read. Empty if nothing is renamed or replaced.
    pub(crate) replacements: IdMap<VariableId, VariableId>,
    /// The statements of the record that have other uses, ascending.
    pub(crate) renamed: Vec<StatementId>,
    /// The links whose statements must be told of their targets and arguments.
    pub(crate) links: Vec<LinkId>,
    insertions: IdLists<StatementId, StatementId>,
    pub(crate) changes: Changes,
}

impl Agenda {
    /// Also completes the blocks' flags: `has_new_code` comes to cover each block that loses a
    /// statement or holds an edited one, and `has_new_phis` each whose phis must be set.
    pub(crate) fn new(original: Original<'_>, draft: &mut Draft) -> Self {
        let record = original.record;
        draft.apply_replacements();
        let mut renamed = Vec::from_iter(draft.renamed_uses.iter().map(|it| it.statement));
        if draft.has_replacements {
            let uses = record.uses.as_slice().iter().filter(|at| at.kind == UseKind::Plain);
            renamed.extend(uses.filter(|at| draft.is_replaced(at.variable)).map(|at| at.statement));
        }
        renamed.retain(|&statement| draft.fates[statement] != Fate::Goes);
        renamed.sort();
        renamed.dedup();
        let variables = (0..draft.variable_bound()).take_while(|_| !renamed.is_empty());
        let replacements = variables.map(|index| draft.resolve(VariableId::new(index))).collect();
        let links = changed_links(draft, &renamed, record.statements.len());

        let mut changes = Changes::default();
        let edited = (renamed.iter().copied())
            .chain(links.iter().map(|&link| draft.links[link].statement))
            .chain(draft.renamed_definitions.iter().map(|renaming| renaming.statement))
            .chain(draft.insertions.iter().map(|&(before, _)| before));
        edited.filter(|statement| statement.index() < record.statements.len()).for_each(
            |statement| {
                draft.blocks[record.node_of(statement)].has_new_code = true;
            },
        );
        let (old, new) = draft.fates.as_slice().split_at(record.statements.len());
        for (index, &fate) in old.iter().enumerate().filter(|(_, fate)| **fate != Fate::Stays) {
            draft.blocks[record.node_of(StatementId::new(index))].has_new_code = true;
            changes.removed_statements += usize::from(fate == Fate::Goes);
            changes.moved_statements += usize::from(fate == Fate::Moves);
        }
        changes.added_statements = new.iter().filter(|&&fate| fate == Fate::Stays).count();
        count_in_graph(original, draft, &mut changes);
        let anchor_count = if draft.insertions.is_empty() { 0 } else { draft.fates.len() };
        let insertions = IdLists::grouped(anchor_count, draft.insertions.iter().copied());
        Self { replacements, renamed, links, insertions, changes }
    }

    /// The statements that `block` ends up with, in order.
    pub(crate) fn statements<'a>(
        &'a self,
        draft: &'a Draft,
        block: NodeId,
    ) -> impl Iterator<Item = StatementId> + 'a {
        let listed = draft.blocks[block].runs.iter().cloned().flatten().map(StatementId::new);
        listed.flat_map(|statement| {
            let own = (draft.fates[statement] == Fate::Stays).then_some(statement);
            self.insertions.get(statement).iter().copied().chain(own)
        })
    }
}

fn changed_links(
    draft: &mut Draft,
    renamed: &[StatementId],
    statement_count: usize,
) -> Vec<LinkId> {
    let mut changed = Vec::new();
    for block in draft.blocks.as_mut_slice().iter_mut().filter(|block| block.exists) {
        let has_phis = !block.phis.is_empty();
        for (&id, link) in block.ins.iter().map(|id| (id, &draft.links[*id])) {
            // The IR may rename a statement's arguments with its uses, and they need not agree.
            let is_renamed = || has_phis && renamed.binary_search(&link.statement).is_ok();
            let has_new_arguments =
                draft.has_parameters && (link.has_new_arguments || is_renamed());
            if (link.has_new_target || has_new_arguments)
                && link.statement.index() < statement_count
            {
                changed.push(id);
            }
            block.has_new_ins |= link.has_new_arguments;
        }
        block.has_new_phis |= block.has_new_ins && has_phis && !draft.has_parameters;
    }
    changed
}

/// Counts the changes to edges, blocks and phis.
fn count_in_graph(original: Original<'_>, draft: &mut Draft, changes: &mut Changes) {
    let cfg = original.cfg;
    changes.changed_edges = draft.has_lost_links.into();
    let mut phi_count = 0;
    for node in draft.blocks.keys() {
        let Block { exists, phis, has_new_code, has_new_phis, .. } = &mut draft.blocks[node];
        let is_removed = !*exists && cfg.contains(node);
        *has_new_code |= is_removed;
        changes.removed_blocks += usize::from(is_removed);
        changes.added_blocks += usize::from(*exists && node.index() >= cfg.node_bound());
        changes.writes += usize::from(*has_new_code || *has_new_phis);
        phi_count += if *exists { phis.len() } else { 0 };
    }
    let added = draft.added_variables.iter();
    let added = added.filter(|it| matches!(it, AddedVariable::Phi { .. })).count();
    let old_phi_count = original.joins.phis.values().len();
    // A phi that stands for the entry's may keep its name, and is then no added variable.
    changes.added_phis = added.max(phi_count.saturating_sub(old_phi_count));
    changes.removed_phis = old_phi_count + changes.added_phis - phi_count;
}
