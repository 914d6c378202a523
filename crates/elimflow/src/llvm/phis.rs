//! The phis of pruned SSA, listed by variable.

use elimflow_graph::{IdMap, NodeId, NodeList};
use elimflow_ssa::VariableId;

use super::Code;

impl<'a> Code<'a> {
    /// Each variable that needs phis in pruned SSA, in the order of the text, with the blocks that
    /// need one, ascending. It costs what [`ssa`](Self::ssa) does.
    pub fn phis(&self) -> Vec<(&'a str, Vec<NodeId>)> {
        let ssa = self.ssa();
        let mut blocks: IdMap<VariableId, _> =
            ssa.variables().map(|variable| (ssa.label(variable), Vec::new())).collect();
        for node in self.graph().nodes() {
            for &phi in ssa.ssa().phis(node) {
                blocks[ssa.ssa().variable(phi)].1.push(node);
            }
        }
        Vec::from(blocks).into_iter().filter(|(_, nodes)| !nodes.is_empty()).collect()
    }
}
