//! A context for a graph that cannot list its nodes.

use elimflow_dominance::graph::DepthFirst;
use elimflow_dominance::{Cfg, CfgError, FnGraph, Graph, NodeId, NodeList};

use crate::StructureError;

/// Reads the part of `graph` that `entry` reaches. Its other ids may be holes.
pub(crate) fn reachable_part(graph: &impl Graph, entry: NodeId) -> Result<Cfg, StructureError> {
    if entry.index() >= graph.node_bound() {
        return Err(StructureError::NoSuchEntry { entry });
    }
    if graph.node_bound() >= u32::MAX as usize {
        return Err(StructureError::TooLarge);
    }
    // The search passes over a successor beyond the bound, and reading then reports it.
    let bound = graph.node_bound();
    let within = FnGraph::new(bound, |node| graph.successors(node).filter(|it| it.index() < bound));
    listed(&Reached { graph, search: DepthFirst::new(&within, entry) }, entry)
}

/// Reads a graph that is known to list `entry`, and each node once.
pub(crate) fn listed(graph: &impl NodeList, entry: NodeId) -> Result<Cfg, StructureError> {
    let mut cfg = Cfg::new();
    cfg.read(graph, entry).map_err(|error| match error {
        CfgError::NoSuchSuccessor { edge, .. } => StructureError::NoSuchSuccessor { edge },
        _ => StructureError::TooLarge,
    })?;
    Ok(cfg)
}

/// Refuses a context that holds no graph.
pub(crate) fn check_entry(cfg: &Cfg) -> Result<(), StructureError> {
    let entry = cfg.entry();
    if cfg.contains(entry) { Ok(()) } else { Err(StructureError::NoSuchEntry { entry }) }
}

struct Reached<'a, G> {
    graph: &'a G,
    search: DepthFirst,
}

impl<G: Graph> Graph for Reached<'_, G> {
    fn node_bound(&self) -> usize {
        self.graph.node_bound()
    }

    fn successors(&self, node: NodeId) -> impl Iterator<Item = NodeId> {
        self.graph.successors(node)
    }
}

impl<G: Graph> NodeList for Reached<'_, G> {
    fn nodes(&self) -> impl Iterator<Item = NodeId> {
        self.search.preorder().iter().copied()
    }
}
