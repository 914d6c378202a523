//! Reading an IR's statements, and checking the edges that they name.

use alloc::vec::Vec;

use elimflow_graph::{Graph, IdLists, NodeId, NodeMap};

use super::code::{Code, EdgeMention, PhiUse, Purpose, VariableId};
use super::exposed::ExposedUses;
use super::numbering::Numbering;
use super::{AnalysisError, Block, Location, Statements};
use crate::genkill::FactId;

/// The buffers for reading.
#[derive(Clone, Debug, Default)]
pub(super) struct Reader {
    /// Each expression or definition with each variable that it depends on.
    pub(super) operands: Vec<(FactId, VariableId)>,
    /// Complete only for liveness.
    pub(super) exposed: ExposedUses,
    /// For each block, the latest predecessor whose edges were listed.
    latest_source: NodeMap<Option<NodeId>>,
    by_source: IdLists<NodeId, PhiUse>,
}

impl Reader {
    /// Has `ir` describe all its blocks.
    #[inline]
    pub(super) fn read<I: Statements>(
        &mut self,
        ir: &I,
        purpose: Purpose,
        code: &mut Code,
        variables: &mut Numbering<I::Variable>,
        expressions: &mut Numbering<I::Expression>,
    ) -> Result<(), AnalysisError> {
        let (node_bound, declared) = (ir.node_bound(), ir.variables());
        code.reset(purpose, node_bound);
        expressions.reset(node_bound);
        variables.reset(node_bound);
        // A guess that saves most of the growing in a small function, and wastes little in a large one.
        let expected = declared.size_hint().0.max(8 * node_bound.min(1 << 12) + 32);
        variables.reserve(expected);
        variables.declare(declared);
        self.operands.clear();
        self.exposed.reset(if purpose == Purpose::Live { expected } else { 0 });
        Block::record(ir, code, variables, expressions, &mut self.operands, &mut self.exposed);

        if !code.phi_uses.is_empty() {
            self.check_phis(ir, code)?;
        }
        if !code.edge_mentions.is_empty() {
            group_exits(&mut code.edge_mentions);
            check_slots(ir, &code.edge_mentions)?;
        }
        Ok(())
    }

    /// A counting sort by predecessor leaves only short runs to compare.
    fn sort_phi_uses(&mut self, code: &mut Code) {
        // A node beyond the graph is an error, which the check after the sort finds.
        let beyond = NodeId::new(code.segments.len());
        let keyed = code.phi_uses.iter().map(|&used| (used.source.min(beyond), used));
        self.by_source.regroup(beyond.index() + 1, keyed);
        code.phi_uses.copy_from_slice(self.by_source.values());
        for run in code.phi_uses.chunk_by_mut(|one, next| one.source == next.source) {
            run.sort_unstable_by_key(PhiUse::sort_key);
        }
    }

    /// Sorts the phis' operands by predecessor, so that each one's edges are listed only once.
    fn check_phis(&mut self, graph: &impl Graph, code: &mut Code) -> Result<(), AnalysisError> {
        self.sort_phi_uses(code);
        self.latest_source.refill(graph.node_bound(), None);
        let mut first_wrong: Option<(Location, NodeId)> = None;
        for operands in code.phi_uses.chunk_by(|one, next| one.source == next.source) {
            let source = operands[0].source;
            if code.segments.get(source).is_some_and(|block| block.statement_count.is_some()) {
                graph
                    .successors(source)
                    .for_each(|target| self.latest_source[target] = Some(source));
            }
            let is_wrong = |used: &&PhiUse| self.latest_source[used.block] != Some(source);
            for used in operands.iter().filter(is_wrong) {
                first_wrong = first_wrong.into_iter().chain([(used.phi(), source)]).min();
            }
        }
        first_wrong.map_or(Ok(()), |(phi, node)| Err(AnalysisError::NotAPredecessor { phi, node }))
    }
}

/// Finds where each mentioned edge leaves its block, and sorts the mentions in that order.
fn group_exits(mentions: &mut [EdgeMention]) {
    mentions.sort_unstable();
    for exit in mentions.chunk_by_mut(EdgeMention::is_same_exit) {
        // A mention that defines nothing says that the statement leaves, and it sorts first.
        if exit[0].defined.is_some() {
            exit.iter_mut().for_each(|mention| mention.leaves_at = EdgeMention::BOTTOM);
        }
    }
    mentions.sort_unstable();
}

fn check_slots(graph: &impl Graph, mentions: &[EdgeMention]) -> Result<(), AnalysisError> {
    for mentions in mentions.chunk_by(|one, next| one.block == next.block) {
        let slot_count = graph.successors(mentions[0].block).count();
        let wrong = mentions.iter().filter(|mention| mention.slot >= slot_count);
        if let Some(&EdgeMention { block, statement, slot, .. }) =
            wrong.min_by_key(|at| at.statement)
        {
            let statement = Location::new(block, statement as usize);
            return Err(AnalysisError::NoSuchEdge { statement, slot });
        }
    }
    Ok(())
}
