//! Which edges lead only to code that hardly ever runs.

use alloc::vec::Vec;

use elimflow_dominance::{Cfg, LoopForest};
use elimflow_graph::{DepthFirst, Edge, FnGraph, Graph, NodeId, NodeList, NodeMap, Rooted};

use super::hints::{BlockHint, BranchHints};

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Level {
    /// Control can get from the node to an exit, or into an endless loop, past every cold block.
    Warm,
    /// Each way on from it meets a cold block.
    Doomed,
    /// The caller calls it cold.
    Marked,
}

pub(super) struct Coldness(NodeMap<Level>);

impl Coldness {
    pub(super) fn new(cfg: &Cfg, hints: &BranchHints) -> Self {
        let is_marked = |node| hints.has(node, BlockHint::Cold);
        // The nodes from which a path leads to one of `ends`, and if asked avoids the marked nodes.
        let leading_to = |ends: Vec<NodeId>, avoids_marked: bool| {
            let is_open = move |&node: &NodeId| !avoids_marked || !is_marked(node);
            let backward = FnGraph::new(cfg.node_bound(), |node| {
                cfg.predecessors_of(node).iter().copied().filter(is_open)
            });
            let rooted = Rooted::new(backward, ends.into_iter().filter(is_open));
            DepthFirst::new(&rooted, rooted.root())
        };
        let is_exit = |node| cfg.successors_of(node).is_empty();
        let ending = leading_to(cfg.nodes().filter(|&node| is_exit(node)).collect(), false);
        let ends = cfg.nodes().filter(|&node| is_exit(node) || !ending.is_reachable(node));
        let warm = leading_to(ends.collect(), true);

        let mut levels = NodeMap::filled(cfg.node_bound(), Level::Warm);
        for node in cfg.nodes().filter(|&node| !warm.is_reachable(node)) {
            levels[node] = if is_marked(node) { Level::Marked } else { Level::Doomed };
        }
        Self(levels)
    }

    /// Moves those of one node's edges to `cold` whose targets are colder than another's.
    ///
    /// Where all is doomed, as in a `main` that ends in `exit`, a loop is left as usual. It would
    /// otherwise run a million times.
    pub(super) fn set_aside(
        &self,
        edges: &mut Vec<(Edge, f64)>,
        cold: &mut Vec<Edge>,
        loops: &LoopForest,
    ) {
        let level = |edge: Edge| self.0[edge.target()];
        let Some(warmest) = edges.iter().map(|&(edge, _)| level(edge)).min() else { return };
        let is_loop_test = |edge: Edge| {
            loops.innermost(edge.source()).is_some_and(|inner| {
                let is_back = |&(other, _): &(Edge, f64)| other.target() == inner.header();
                edge.source() == inner.header() || edges.iter().any(is_back)
            })
        };
        if warmest == Level::Warm || !is_loop_test(edges[0].0) {
            let colder = edges.extract_if(.., |&mut (edge, _)| level(edge) > warmest);
            cold.extend(colder.map(|(edge, _)| edge));
        }
    }
}
