//! A graph with probabilities, checked and made into an absorbing Markov chain.

use alloc::vec::Vec;

use elimflow_graph::{ComponentId, Components, DepthFirst, Edge, FnGraph, Graph, IdLists, NodeId};

use super::error::FrequencyError;
use super::estimate::{Estimate, ROUNDING};
use super::wide::Wide;

/// How far from 1 a node's probabilities may sum: four edges, each rounded to a whole percent.
const SLACK: f64 = 0.02 + 1e-9;

/// A cycle is dense if this many of its nodes each have this many edges inside it.
const DENSE_DEGREE: usize = 32;

/// The edges that can be taken. Invariant: a node's probabilities are positive and sum to 1, and
/// the nodes of endless loops have no edges, so that every walk ends.
pub(super) struct Chain {
    entry: NodeId,
    moves: IdLists<NodeId, (NodeId, f64)>,
    /// The strongly connected components, found before the endless loops lost their edges.
    components: Components,
    endless: Vec<ComponentId>,
}

impl Chain {
    pub(super) fn new(
        graph: &impl Graph,
        entry: NodeId,
        probability: impl FnMut(Edge) -> f64,
    ) -> Result<Self, FrequencyError> {
        let mut moves = checked_moves(graph, entry, probability)?;
        let targets = |node| moves.get(node).iter().map(|&(target, _)| target);
        let components = Components::new(&FnGraph::new(moves.len(), targets), [entry]);
        let is_endless = |&id: &ComponentId| {
            let mut targets = components.nodes(id).iter().flat_map(|&node| targets(node));
            components.is_cyclic(id)
                && targets.all(|target| components.component(target) == Some(id))
        };
        let endless = Vec::from_iter(components.topological_order().rev().filter(is_endless));
        if !endless.is_empty() {
            let ends = |node| {
                components.component(node).is_some_and(|id| endless.binary_search(&id).is_ok())
            };
            let kept = moves.iter().map(|(node, moves)| if ends(node) { &[] } else { moves });
            moves = kept.map(|moves| moves.iter().copied()).collect();
        }
        Ok(Self { entry, moves, components, endless })
    }

    pub(super) fn entry(&self) -> NodeId {
        self.entry
    }

    pub(super) fn edge_count(&self) -> usize {
        self.moves.values().len()
    }

    pub(super) fn components(&self) -> &Components {
        &self.components
    }

    /// Whether some strongly connected component looks like a threaded interpreter. A solver would
    /// find that out too, but only after it had weighed and filed every edge.
    pub(super) fn has_dense_cycle(&self) -> bool {
        self.components.topological_order().any(|id| {
            let is_inside = |&target: &NodeId| self.components.component(target) == Some(id);
            let is_dispatch = |&&node: &&NodeId| {
                self.moves.get(node).len() >= DENSE_DEGREE
                    && self.successors(node).filter(is_inside).count() >= DENSE_DEGREE
            };
            self.components.nodes(id).iter().filter(is_dispatch).count() >= DENSE_DEGREE
        })
    }

    /// The nodes of the loops that are entered and never left.
    pub(super) fn endless(&self) -> impl Iterator<Item = NodeId> {
        self.endless.iter().flat_map(|&id| self.components.nodes(id)).copied()
    }

    /// The targets of the edges that leave `node`, with their probabilities.
    pub(super) fn moves(&self, node: NodeId) -> impl Iterator<Item = (NodeId, Wide)> {
        self.moves.get(node).iter().map(|&(target, probability)| (target, Wide::new(probability)))
    }

    /// The probability of one of the chain's own edges, with the error of having been scaled.
    #[inline]
    pub(super) fn estimate(&self, edge: Edge) -> Estimate {
        let moves = self.moves.get(edge.source());
        let roundings = if moves.len() == 1 { 0 } else { moves.len() };
        Estimate::new(Wide::new(moves[edge.slot()].1), roundings as f64 * ROUNDING)
    }
}

impl Graph for Chain {
    #[inline]
    fn node_bound(&self) -> usize {
        self.moves.len()
    }

    #[inline]
    fn successors(&self, node: NodeId) -> impl Iterator<Item = NodeId> {
        self.moves.get(node).iter().map(|&(target, _)| target)
    }
}

/// The edges of reachable nodes whose probability is not 0, with that scaled.
fn checked_moves(
    graph: &impl Graph,
    entry: NodeId,
    mut probability: impl FnMut(Edge) -> f64,
) -> Result<IdLists<NodeId, (NodeId, f64)>, FrequencyError> {
    let search = DepthFirst::new(graph, entry);
    let (mut moves, mut given) = (IdLists::new(), Vec::new());
    for node in (0..graph.node_bound()).map(NodeId::new) {
        if search.is_reachable(node) {
            given.extend(graph.out_edges(node).map(|edge| (edge, probability(edge))));
        }
        let is_bad = |(_, probability): &&(Edge, f64)| !(0.0..=1.0).contains(probability);
        if let Some(&(edge, probability)) = given.iter().find(is_bad) {
            return Err(FrequencyError::NotAProbability { edge, probability });
        }
        let sum: f64 = given.iter().map(|&(_, probability)| probability).sum();
        if !given.is_empty() && (sum - 1.0).abs() > SLACK {
            return Err(FrequencyError::BadSum { node, sum });
        }
        let possible = given.drain(..).filter(|&(_, probability)| probability > 0.0);
        moves.push(possible.map(|(edge, probability)| (edge.target(), probability / sum)));
    }
    Ok(moves)
}
