//! The sparse evaluation graph: Choi, Cytron and Ferrante, "Automatic construction of sparse data
//! flow evaluation graphs" (1991).
//!
//! The modifying nodes stay, and so does their iterated dominance frontier, which is where different
//! values can meet. Every other node has the output of its immediate dominator, and joins that node's
//! class. In a diamond with one modifying arm, the join stays and the other arm merges into the branch.
//! O(n + m) once the DJ graph is built.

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
            debug_assert!(idom <= node, "a dominator comes first, so its leader is final");
            let stays = is_modifying[node] || leaders[node] == node;
            leaders[node] = if stays { node } else { leaders[idom] };
        }
    }
}
