//! The draft of a function that no pass has touched.

use core::ops::Range;

use elimflow_code::Purity;
use elimflow_code::internal::StatementId;
use elimflow_graph::internal::values_of_mut;
use elimflow_graph::{Edge, Graph, NodeId};

use super::{Draft, Ending, Fate, Link, LinkId};
use crate::check::Facts;
use crate::original::Original;

impl Draft {
    /// Starts from `original`, whose shape has been checked.
    pub(crate) fn fill(&mut self, original: Original<'_>, facts: &Facts, has_parameters: bool) {
        let Original { cfg, record, .. } = original;
        (self.entry, self.has_parameters) = (Some(cfg.entry()), has_parameters);
        (self.has_replacements, self.has_lost_links) = (false, false);
        self.fates.refill(record.statements.len(), Fate::Stays);
        self.replacements.refill(record.variable_bound, None);
        self.added_blocks.clear();
        self.added_statements.clear();
        self.added_variables.clear();
        self.insertions.clear();
        self.renamed_uses.clear();
        self.renamed_definitions.clear();
        self.fill_blocks(original);
        self.fill_links(original);
        for &(statement, slot) in &record.unsplittable {
            let source = record.node_of(statement);
            let edge = Edge::new(source, slot, cfg.successors_of(source)[slot]);
            Self::links_of(original, edge).for_each(|link| self.links[link].is_fixed = true);
        }
        for &block in cfg.layout() {
            self.order_outs(block);
            self.blocks[block].ending = self.ending(original, facts, block);
        }
    }

    fn fill_blocks(&mut self, original: Original<'_>) {
        let blocks = values_of_mut(&mut self.blocks);
        let node_bound = original.cfg.node_bound();
        self.spare_blocks.extend(blocks.drain(node_bound.min(blocks.len())..).rev());
        blocks.resize_with(node_bound, || self.spare_blocks.pop().unwrap_or_default());
        for (node, block) in (0..).map(NodeId::new).zip(blocks) {
            block.phis.clear();
            block.runs.clear();
            block.ins.clear();
            block.outs.clear();
            (block.has_new_code, block.has_new_phis, block.has_new_ins) = (false, false, false);
            block.exists = original.cfg.contains(node);
            if block.exists {
                let body = original.body(node);
                block.is_opened =
                    original.record.statements[StatementId::new(body.start)].opens_block;
                block.runs.push(body);
                block
                    .phis
                    .extend(original.joins.phis.get(node).iter().map(|it| original.result_of(it)));
            }
        }
    }

    fn fill_links(&mut self, original: Original<'_>) {
        let Original { record, segments, joins, .. } = original;
        let lists = values_of_mut(&mut self.links).drain(..).map(|link| link.arguments);
        self.spare_arguments.extend(lists.filter(|list| list.capacity() > 0));
        for (target, ways) in joins.ways.iter() {
            let phis = joins.phis.get(target);
            for (place, way) in ways.iter().enumerate() {
                let source = way.edge().source();
                let exit = way.leaves_at().and_then(|at| segments.statement(record, at));
                let operands = phis.iter().map(|phi| joins.operands(phi)[place]);
                let argument =
                    |id: Option<_>| record.uses[id.expect("it has been checked")].variable;
                let spare = if phis.is_empty() { None } else { self.spare_arguments.pop() };
                let mut arguments = spare.unwrap_or_default();
                arguments.clear();
                arguments.extend(operands.map(argument));
                let link = self.links.push(Link {
                    source,
                    target,
                    slot: way.edge().slot() as u32,
                    statement: exit.unwrap_or_else(|| self.blocks[source].terminator()),
                    index: 0,
                    place: place as u32,
                    arguments,
                    is_fixed: self.blocks[target].is_opened,
                    has_new_target: false,
                    has_new_arguments: false,
                });
                self.blocks[target].ins.push(link);
                self.blocks[source].outs.push(link);
            }
        }
    }

    fn order_outs(&mut self, block: NodeId) {
        let (outs, links) = (&mut self.blocks[block].outs, &mut self.links);
        outs.sort_unstable_by_key(|&link| (links[link].statement, links[link].slot));
        for pair in outs.windows(2) {
            let Link { statement, slot, index, .. } = links[pair[0]];
            let next = &mut links[pair[1]];
            if next.statement == statement {
                next.index = index + u32::from(next.slot != slot);
            }
        }
    }

    fn ending(&self, original: Original<'_>, facts: &Facts, block: NodeId) -> Ending {
        let (terminator, links) = (self.blocks[block].terminator(), self.terminator_links(block));
        // The span holds whatever is defined on the edges from the bottom, too.
        let defines = !original.record.statement_spans(terminator).1.is_empty();
        let is_fixed = links.iter().any(|&link| self.links[link].is_fixed);
        match links.len() {
            _ if facts.purity[terminator] == Purity::Effects || defines || is_fixed => {
                Ending::Other
            }
            0 => Ending::Other,
            1 if original.operands(terminator).next().is_none() => Ending::Jump,
            _ => Ending::Branch,
        }
    }

    /// The links of an edge of the original, wherever they are now.
    pub(crate) fn links_of(
        original: Original<'_>,
        edge: Edge,
    ) -> impl Iterator<Item = LinkId> + use<> {
        Self::link_range(original, edge).map(LinkId::new)
    }

    pub(super) fn link_range(original: Original<'_>, edge: Edge) -> Range<usize> {
        let (start, places) =
            (original.joins.ways.range(edge.target()).start, original.joins.places_of(edge));
        start + places.start..start + places.end
    }
}
