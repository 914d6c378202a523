//! Removes dead code by marking from the effects: Cytron, Ferrante, Rosen, Wegman and Zadeck,
//! "Efficiently computing static single assignment form and the control dependence graph" (1991).
//!
//! A live statement makes its operands' definitions live, and its segment *useful*. A live phi makes
//! the sources of its edges useful. A useful segment makes the branches live on which it is control
//! dependent. Each cycle has a retreating edge, so with their sources useful every loop stays.
//!
//! Nothing useful lies between a dead branch and its post-dominator. The paper jumps straight there. We
//! keep the first edge that is nearest to an exit, so no phi gets an edge that it has no operand for.

mod branches;

use alloc::vec::Vec;

use elimflow_code::internal::StatementId;
use elimflow_code::{Purity, VariableId};
use elimflow_dominance::internal::post_dominators_to_latches;
use elimflow_dominance::{Cfg, PostDominatorTree};
use elimflow_graph::{Graph, IdMap, NodeId, NodeMap};

use self::branches::Branches;
use crate::check::Facts;
use crate::draft::{Draft, Ending, Fate, LinkId};
use crate::original::Original;

pub(crate) fn remove_dead_code(
    original: Original<'_>,
    facts: &Facts,
    draft: &mut Draft,
    loops_end: bool,
) {
    let tree = &*post_dominators_to_latches(original.flow);
    let mut marks = Marks::new(original, facts, draft, tree);
    marks.mark_roots(tree.exits(), loops_end);
    marks.spread();
    let Marks { live_statements, live_variables, .. } = marks;

    let (mut distances, mut has_folded) = (None, false);
    for &block in original.cfg.reverse_postorder() {
        draft.retain_phis(block, |phi| live_variables[phi]);
        let body = original.body(block);
        for statement in (body.start..body.end - 1).map(StatementId::new) {
            if !live_statements[statement] {
                draft.fates[statement] = Fate::Goes;
            }
        }
        let terminator = draft.blocks[block].terminator();
        if draft.blocks[block].ending == Ending::Branch && !live_statements[terminator] {
            let distances =
                distances.get_or_insert_with(|| distances_to(original.flow, tree.exits()));
            let links = draft.terminator_links(block).iter().copied();
            let link = links.min_by_key(|&link| distances[draft.links[link].target]);
            draft.jump_along(link.expect("a branch has an edge"));
            has_folded = true;
        }
    }
    if has_folded || original.cfg.reverse_postorder().len() < original.cfg.layout().len() {
        draft.remove_unreachable_blocks();
    }
}

/// The length of a shortest path from each segment to one of `exits`.
fn distances_to(flow: &Cfg, exits: &[NodeId]) -> NodeMap<u32> {
    let (mut queue, mut done) = (exits.to_vec(), 0);
    let mut distances = NodeMap::filled(flow.node_bound(), u32::MAX);
    exits.iter().for_each(|&exit| distances[exit] = 0);
    while let Some(&segment) = queue.get(done) {
        done += 1;
        for &source in flow.predecessors_of(segment) {
            if distances[source] == u32::MAX {
                distances[source] = distances[segment] + 1;
                queue.push(source);
            }
        }
    }
    distances
}

struct Marks<'a> {
    original: Original<'a>,
    facts: &'a Facts,
    draft: &'a Draft,
    branches: Branches<'a>,
    live_statements: IdMap<StatementId, bool>,
    live_variables: IdMap<VariableId, bool>,
    is_useful: NodeMap<bool>,
    /// What has been marked, and whose consequences have not.
    variables: Vec<VariableId>,
    segments: Vec<NodeId>,
}

impl<'a> Marks<'a> {
    fn new(
        original: Original<'a>,
        facts: &'a Facts,
        draft: &'a Draft,
        tree: &'a PostDominatorTree,
    ) -> Self {
        let Original { flow, record, .. } = original;
        Self {
            original,
            facts,
            draft,
            branches: Branches::new(flow, tree),
            live_statements: IdMap::filled(record.statements.len(), false),
            live_variables: IdMap::filled(record.variable_bound, false),
            is_useful: NodeMap::filled(flow.node_bound(), false),
            variables: Vec::with_capacity(record.variable_bound),
            segments: Vec::with_capacity(flow.node_bound()),
        }
    }

    fn mark_roots(&mut self, exits: &[NodeId], loops_end: bool) {
        let (original @ Original { cfg, flow, .. }, draft) = (self.original, self.draft);
        for &block in cfg.reverse_postorder() {
            for statement in original.body(block).map(StatementId::new) {
                if self.facts.purity[statement] == Purity::Effects {
                    self.mark_statement(statement);
                }
            }
            if draft.blocks[block].ending == Ending::Other {
                self.mark_statement(draft.blocks[block].terminator());
            }
        }
        draft.blocks[cfg.entry()].phis.iter().for_each(|&phi| self.mark_variable(phi));
        let latches = exits.iter().filter(|&&exit| !flow.successors_of(exit).is_empty());
        latches.for_each(|&latch| self.mark_branch(latch));
        for (place, &segment) in flow.reverse_postorder().iter().enumerate().filter(|_| !loops_end)
        {
            let is_earlier = |&to: &NodeId| flow.reverse_postorder_index(to) <= Some(place);
            if flow.successors_of(segment).iter().any(is_earlier) {
                self.mark_segment(segment);
            }
        }
    }

    fn spread(&mut self) {
        let mut controllers = Vec::new();
        loop {
            while let Some(variable) = self.variables.pop() {
                match self.facts.definition(self.original, variable).map(|it| it.statement) {
                    Some(phi) if self.original.is_phi(phi) => self.mark_phi(phi, variable),
                    Some(statement) => self.mark_statement(statement),
                    None => {}
                }
            }
            let Some(segment) = self.segments.pop() else { return };
            self.branches.take_controllers(segment, &mut controllers);
            controllers.drain(..).for_each(|branch| self.mark_branch(branch));
        }
    }

    fn mark_phi(&mut self, statement: StatementId, variable: VariableId) {
        let Original { cfg, record, joins, .. } = self.original;
        let (block, result) = (record.node_of(statement), self.facts.definition_id(variable));
        let place = joins.phis.get(block).partition_point(|phi| phi.result < result);
        self.mark_segment(block);
        let mut previous = None;
        for (way, link) in joins.ways.get(block).iter().zip(joins.ways.range(block)) {
            if !cfg.is_reachable(way.edge().source()) {
                continue;
            }
            let (end, argument) =
                (way.last_segment(), self.draft.links[LinkId::new(link)].arguments[place]);
            self.mark_variable(argument);
            self.mark_segment(end);
            // Parallel edges choose between arguments, though no block depends on the choice.
            if way.leaves_at().is_none()
                && previous
                    .replace((end, argument))
                    .is_some_and(|it| it.0 == end && it.1 != argument)
            {
                self.mark_branch(end);
            }
        }
    }

    /// Marks the statement that ends `segment`, if the entry reaches it.
    fn mark_branch(&mut self, segment: NodeId) {
        if self.original.flow.is_reachable(segment) {
            self.mark_segment(segment);
            self.original
                .statements_in(segment)
                .next_back()
                .into_iter()
                .for_each(|it| self.mark_statement(it));
        }
    }

    #[inline]
    fn mark_statement(&mut self, statement: StatementId) {
        if !core::mem::replace(&mut self.live_statements[statement], true) {
            self.original.operands(statement).for_each(|operand| self.mark_variable(operand));
            self.mark_segment(self.original.segment_of(statement));
        }
    }

    #[inline]
    fn mark_variable(&mut self, variable: VariableId) {
        if !core::mem::replace(&mut self.live_variables[variable], true) {
            self.variables.push(variable);
        }
    }

    #[inline]
    fn mark_segment(&mut self, segment: NodeId) {
        if !core::mem::replace(&mut self.is_useful[segment], true) {
            self.segments.push(segment);
        }
    }
}
