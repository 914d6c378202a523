//! Where a reader of the picture would enter it.

use elimflow_graph::{Components, Graph, IdMap, NodeId, NodeList, Predecessors};

use super::names::Block;
use crate::{Function, Labels};

/// Names that mark an entry, the most telling first.
const ENTRY_NAMES: [&str; 3] = ["entry", "start", "begin"];

pub(super) enum Entry {
    Evident(NodeId),
    Guessed(NodeId),
}

/// A compiler's entry block, or else a node that nothing leads to from outside its own cycle: the
/// one that is named so, the only one, or as a guess the first.
pub(super) fn find(function: &Function, ids: &Labels) -> Entry {
    let is_entry_block =
        |id: &str| matches!(Block::of(id), Some(Block::Gcc("0") | Block::Rustc("0") | Block::Llvm));
    if let Some(index) = ids.iter().position(|id| is_entry_block(&id)) {
        return Entry::Evident(NodeId::new(index));
    }
    let (graph, mut roots) = (function.graph(), roots(function.graph()));
    for name in ENTRY_NAMES {
        let is_named = |root: &&NodeId| {
            [function.labels(), ids]
                .iter()
                .flat_map(|names| names.get(root.index()))
                .any(|text| text.eq_ignore_ascii_case(name))
        };
        if let Some(&root) = roots.iter().find(is_named) {
            return Entry::Evident(root);
        }
    }
    // A node without edges is a caption or a legend, as long as there is anything else.
    let has_edges = |&root: &NodeId| graph.successors(root).next().is_some();
    if roots.iter().any(has_edges) {
        roots.retain(has_edges);
    }
    if roots.len() == 1 { Entry::Evident(roots[0]) } else { Entry::Guessed(roots[0]) }
}

/// The nodes, ascending, of the strongly connected components that no edge enters. There are some.
fn roots(graph: &(impl NodeList + Predecessors)) -> Vec<NodeId> {
    let components = Components::new(graph, graph.nodes());
    let component = |node| components.component(node).expect("every node is a root of the search");
    let mut is_entered = IdMap::filled(graph.node_bound(), false);
    for node in graph.nodes() {
        is_entered[component(node)] |=
            graph.predecessors(node).any(|source| component(source) != component(node));
    }
    graph.nodes().filter(|&node| !is_entered[component(node)]).collect()
}
