//! Phi placement for pruned SSA: a variable needs a phi in each block of its stores' iterated
//! frontier where it is live on entry. This file only finds the stores and the exposed loads.

use elimflow_dominance::{DjGraph, DominatorTree, IteratedFrontierWorkspace};
use elimflow_graph::{IdLists, IdMap, NodeId, NodeList};

use super::Code;

pub(super) fn place<'a>(code: &Code<'a>) -> Vec<(&'a str, Vec<NodeId>)> {
    let (graph, value_count) = (code.graph(), code.body.value_count());
    let (mut stores, mut exposed_loads) = (Vec::new(), Vec::new());
    let mut last_stored_in = IdMap::filled(value_count, None);
    for node in graph.nodes() {
        for access in code.variables.accesses(node) {
            if let Some(variable) = access.stored() {
                last_stored_in[variable] = Some(node);
                stores.push((variable, node));
            }
            let exposed =
                access.loaded().filter(|&variable| last_stored_in[variable] != Some(node));
            exposed_loads.extend(exposed.map(|variable| (variable, node)));
        }
    }
    let stores = IdLists::grouped(value_count, stores.into_iter());
    let exposed_loads = IdLists::grouped(value_count, exposed_loads.into_iter());

    let dj_graph = DjGraph::new(graph, &DominatorTree::new(graph, graph.entry()));
    let mut frontiers = IteratedFrontierWorkspace::new();
    let phis = code.variables.iter().filter_map(|variable| {
        let [stores, loads] =
            [&stores, &exposed_loads].map(|nodes| nodes.get(variable).iter().copied());
        let nodes = frontiers.compute_with_uses(&dj_graph, stores, loads);
        (!nodes.is_empty()).then(|| (code.body.value_label(variable), nodes.to_vec()))
    });
    phis.collect()
}
