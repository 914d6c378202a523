//! The result that the four analyses share.

use core::borrow::Borrow;
use core::hash::Hash;

use elimflow_graph::{Direction, IdMap, NodeId, NodeList};

use super::code::Numbering;
use super::set::Members;
use super::transfers::Transfers;
use super::{AnalysisError, Cursor, Set, summary};
use crate::Side;
use crate::genkill::{self, FactId, Options, Problem, Solution};

/// A solved analysis whose facts are of type `F`. It owns its data, and takes space linear in the
/// IR beside the gen/kill [`Solution`]. [`live_variables`](super::live_variables) has an example.
#[derive(Clone, Debug)]
pub struct Analysis<F> {
    pub(super) entry: NodeId,
    pub(super) facts: Numbering<FactId, F>,
    pub(super) transfers: Transfers,
    pub(super) solution: Solution,
}

/// An entry for a backward analysis, where it affects no answer. Without nodes it is never used.
pub(super) fn any_node(graph: &impl NodeList) -> NodeId {
    graph.nodes().next().unwrap_or_else(|| NodeId::new(graph.node_bound()))
}

impl<F> Analysis<F> {
    pub(super) fn solve(
        graph: &impl NodeList,
        entry: NodeId,
        facts: Numbering<FactId, F>,
        transfers: Transfers,
        options: &Options,
    ) -> Result<Self, AnalysisError> {
        if transfers.direction() == Direction::Backward && graph.nodes().next().is_none() {
            return Ok(Self { entry, facts, transfers, solution: Solution::empty() });
        }
        let problem = summary::pruned_problem(graph, entry, &transfers);
        let solution = genkill::solve(graph, entry, &problem, options)?;
        Ok(Self { entry, facts, transfers, solution })
    }

    /// Every fact of the analysis, by its id.
    pub fn facts(&self) -> &IdMap<FactId, F> {
        self.facts.values()
    }

    /// The id of `fact`, or `None` if the IR does not mention it.
    pub fn fact_id<Q: Eq + Hash + ?Sized>(&self, fact: &Q) -> Option<FactId>
    where
        F: Borrow<Q> + Eq + Hash,
    {
        self.facts.get(fact)
    }

    /// The facts before the first statement of `node`, its `in` set. `None` if it is no node of the
    /// graph or, in a forward analysis, the entry does not reach it.
    pub fn top(&self, node: NodeId) -> Option<Set<'_, F>> {
        self.at(node, Side::Top)
    }

    /// The facts after the last statement of `node`, its `out` set. `None` where
    /// [`top`](Self::top) is.
    pub fn bottom(&self, node: NodeId) -> Option<Set<'_, F>> {
        self.at(node, Side::Bottom)
    }

    /// The [`top`](Self::top) or the [`bottom`](Self::bottom) of `node`.
    pub fn at(&self, node: NodeId, side: Side) -> Option<Set<'_, F>> {
        let operands = if side == Side::Bottom { self.transfers.phi_operands(node) } else { &[] };
        let members = Members::Solved(self.solution.at(node, side)?, operands);
        Some(Set { facts: &self.facts, members })
    }

    /// Each block's gen and kill sets, for example to [follow edits](crate::incremental). It takes
    /// time linear in those sets. A phi's operand counts as a use at the end of the predecessor, so
    /// the problem's solution has the same tops, and bottoms without such operands.
    pub fn problem(&self) -> Problem {
        summary::problem(&self.transfers)
    }

    /// A cursor, for the facts before and after single statements.
    pub fn cursor(&self) -> Cursor<'_, F> {
        Cursor::new(self)
    }
}
