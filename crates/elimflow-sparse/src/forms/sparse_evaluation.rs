//! The sparse evaluation graph: Choi, Cytron and Ferrante, "Automatic construction of sparse data
//! flow evaluation graphs" (1991).
//!
//! The modifying nodes and their iterated dominance frontier stay. Invariant: every other node has
//! the value of its immediate dominator, and so joins that node's class. O(n + m) once the DJ graph
//! is built.

use elimflow_dominance::{DjGraph, DominatorWorkspace, IteratedFrontierWorkspace};
use elimflow_graph::{NodeId, NodeMap};

use crate::quotient::Partition;
use crate::reachable::{ENTRY, Reachable};

#[derive(Clone, Debug, Default)]
pub(crate) struct SparseEvaluation {
    dj_graph: Option<DjGraph>,
    /// The entry names itself.
    idoms: NodeMap<NodeId>,
    dominators: DominatorWorkspace,
    frontier: IteratedFrontierWorkspace,
}

impl SparseEvaluation {
    pub(crate) fn forget_graph(&mut self) {
        self.dj_graph = None;
    }

    pub(crate) fn partition(&mut self, graph: &Reachable, partition: &mut Partition) {
        let Partition { is_modifying, leaders } = partition;
        let dj_graph = self.dj_graph.get_or_insert_with(|| {
            let tree = self.dominators.compute(graph, ENTRY);
            self.idoms.clear();
            self.idoms.extend(leaders.keys().map(|node| tree.idom(node).unwrap_or(node)));
            DjGraph::new(graph, tree)
        });
        let modifying = leaders.keys().filter(|&node| is_modifying[node]);
        for &join in self.frontier.compute(dj_graph, modifying) {
            leaders[join] = join;
        }
        for (node, &idom) in self.idoms.iter() {
            let stays = is_modifying[node] || leaders[node] == node;
            leaders[node] = if stays { node } else { leaders[idom] };
        }
    }
}
