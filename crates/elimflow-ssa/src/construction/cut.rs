//! The graph of a function whose blocks are cut at their exits, so that each node is one part.
//!
//! A block's first part keeps the block's id. With `n` as the node bound, exit `j` adds the node
//! `n + 2j` on its edge, and `n + 2j + 1` for the rest of its block.

use alloc::vec::Vec;

use elimflow_dominance::DominatorTree;
use elimflow_graph::{Graph, IdLists, NodeId};

use crate::accesses::{Accesses, PartId};
use crate::{ExitId, SsaError};

#[derive(Clone, Debug, Default)]
pub(super) struct Cut {
    /// Each part's successors, with the slots of the user's graph.
    edges: IdLists<NodeId, (NodeId, u32)>,
    pairs: Vec<(NodeId, (NodeId, u32))>,
    /// The successors of one block, and whether an exit has named each.
    targets: Vec<(NodeId, bool)>,
}

impl Graph for Cut {
    fn node_bound(&self) -> usize {
        self.edges.len()
    }

    fn successors(&self, node: NodeId) -> impl Iterator<Item = NodeId> {
        self.edges(node).map(|(target, _)| target)
    }
}

impl Cut {
    /// Cuts the blocks of `tree`. `first_part` gives the first part of each recorded block.
    pub(super) fn fill(
        &mut self,
        graph: &impl Graph,
        tree: &DominatorTree,
        accesses: &Accesses,
        first_part: impl Fn(NodeId) -> Option<PartId>,
    ) -> Result<(), SsaError> {
        let (bound, exits) = (graph.node_bound(), accesses.exits.as_slice());
        self.pairs.clear();
        for &node in tree.preorder() {
            self.targets.clear();
            self.targets.extend(graph.successors(node).map(|target| (target, false)));
            let first_exit = first_part(node)
                .map_or(exits.len(), |first| exits.partition_point(|exit| exit.part < first));

            let mut current = node;
            for (index, exit) in (first_exit..).zip(&exits[first_exit..]) {
                if exit.node != node {
                    break;
                }
                let slot = exit.slot;
                let target =
                    self.targets.get_mut(slot).ok_or(SsaError::NoSuchEdge { node, slot })?;
                target.1 = true;
                let [edge, rest] = [0, 1].map(|offset| NodeId::new(bound + 2 * index + offset));
                self.pairs.push((current, (edge, 0)));
                self.pairs.push((edge, (target.0, slot as u32)));
                self.pairs.push((current, (rest, 0)));
                current = rest;
            }
            let unnamed = (0..).zip(&self.targets).filter(|(_, (_, is_named))| !is_named);
            self.pairs.extend(unnamed.map(|(slot, &(target, _))| (current, (target, slot))));
        }
        self.edges.regroup(bound + 2 * exits.len(), self.pairs.iter().copied());
        Ok(())
    }

    pub(super) fn edges(&self, part: NodeId) -> impl Iterator<Item = (NodeId, u32)> {
        self.edges.get(part).iter().copied()
    }

    /// For the node `offset` places past the node bound: its block, its part, and the exit on whose
    /// edge it lies.
    pub(super) fn added(accesses: &Accesses, offset: usize) -> (NodeId, PartId, Option<ExitId>) {
        let (id, is_rest) = (ExitId::new(offset / 2), offset % 2 == 1);
        let exit = accesses.exits[id];
        (exit.node, PartId::new(exit.part.index() + usize::from(is_rest)), (!is_rest).then_some(id))
    }
}
