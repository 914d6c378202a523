//! Sparse evaluation: Ramalingam, "On sparse evaluation representations" (2002).
//!
//! Few nodes touch any one strip of facts, even where every node touches some fact. So each strip
//! gets a compact evaluation graph of its own, on which a worklist runs. Invariant: a node that
//! leaves the strip alone shares the output row of its sparse node. A strip takes O(n + m) steps on
//! ids, and row steps only on its sparse graph.

use alloc::vec::Vec;

use elimflow_graph::{Direction, NodeId, NodeList, ReversedWorkspace};
use elimflow_sparse::{Form, SparseGraph, SparseGraphWorkspace};

use super::worklist::Visits;
use crate::genkill::SolveError;
use crate::genkill::flow::Flow;
use crate::genkill::rows::AnyRows;
use crate::genkill::run::Run;
use crate::genkill::schedule::Schedule;

/// The buffers of the sparse solver.
#[derive(Clone, Debug, Default)]
pub(super) struct Sparse {
    reversed: ReversedWorkspace,
    graphs: SparseGraphWorkspace,
    modifying: Vec<NodeId>,
    flow: Flow,
    schedule: Schedule,
    row_of_slot: Vec<u32>,
}

impl Sparse {
    /// Solves every strip of `run`. The boundary flows into `starts`.
    pub(super) fn solve(
        &mut self,
        graph: &impl NodeList,
        entry: NodeId,
        starts: &[NodeId],
        run: &mut Run<'_>,
    ) -> Result<(), SolveError> {
        let Self { reversed, graphs, modifying, flow, schedule, row_of_slot } = self;
        let mut prepared = match run.sets().direction {
            Direction::Forward => graphs.prepare(graph, entry),
            Direction::Backward => {
                let reversed = reversed.compute(graph);
                graphs.prepare(reversed, reversed.virtual_exit())
            }
        };
        run.build_strips(|part, scratch, store| {
            // A node into which the boundary flows changes the facts, so it must be kept.
            let starts = if part.boundary.iter().all(|&word| word == 0) { &[] } else { starts };
            modifying.clear();
            modifying.extend(starts);
            part.for_each_effect(|effect| {
                modifying.extend((effect.generated | effect.killed != 0).then_some(effect.node));
            });
            let sparse = prepared.compute(Form::Compact, modifying.iter().copied());
            flow.follow_forward_search(sparse, sparse.entry());
            flow.set_starts(starts.iter().filter_map(|&start| sparse.sparse_node(start)));
            schedule.prepare(flow);

            let len = 2 * sparse.node_count() * part.lanes();
            let (transfers, words) = (scratch.transfers.reuse(len), scratch.rows.reuse(len));
            part.load(transfers, |node| sparse.sparse_node(node).map_or(len, NodeId::index));
            AnyRows::new(transfers, words, part.boundary).run(Visits { schedule, flow });
            part.undo_complement(words);
            row_of_slot.clear();
            row_of_slot.extend(rows_of_slots(sparse, graph.node_bound()));
            store.shared_rows(words, row_of_slot)
        })
    }
}

/// The row of the sparse graph's strip that stands for each slot of the original's.
fn rows_of_slots(sparse: &SparseGraph, node_bound: usize) -> impl Iterator<Item = u32> {
    let own_rows =
        |node: NodeId| (node.index() as u32, (node.index() + sparse.node_count()) as u32);
    let rows = (0..node_bound)
        .map(move |node| sparse.read_back(NodeId::new(node), own_rows).unwrap_or_default());
    rows.clone().map(|(input, _)| input).chain(rows.map(|(_, output)| output))
}
