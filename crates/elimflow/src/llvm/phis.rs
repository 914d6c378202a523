//! The phis of pruned SSA, listed by variable.

use elimflow_graph::{IdMap, NodeId, NodeList};
use elimflow_ssa::VariableId;

use super::Code;

pub(super) fn place<'a>(code: &Code<'a>) -> Vec<(&'a str, Vec<NodeId>)> {
    let ssa = code.ssa();
    let mut blocks: IdMap<VariableId, _> =
        ssa.variables().map(|variable| (ssa.label(variable), Vec::new())).collect();
    for node in code.graph().nodes() {
        for &phi in ssa.ssa().phis(node) {
            blocks[ssa.ssa().variable(phi)].1.push(node);
        }
    }
    Vec::from(blocks).into_iter().filter(|(_, nodes)| !nodes.is_empty()).collect()
}
