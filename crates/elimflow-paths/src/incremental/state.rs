//! What is kept between edits: the paper's DF graph, with a value on each of its edges.

use alloc::vec::Vec;

use elimflow_dominance::dynamic::{DynamicDominators, EdgeKey};
use elimflow_graph::{NodeId, NodeMap};

/// The graph, its weights, and all that has been worked out from them.
#[derive(Clone, Debug)]
pub(super) struct State<V> {
    pub(super) dominators: DynamicDominators,
    pub(super) nodes: NodeMap<Solved<V>>,
    /// By the index of the edge's key.
    weights: Vec<Option<V>>,
    /// What every path is preceded by, if not by the empty one.
    pub(super) start: Option<V>,
}

/// One node's share. An unreachable node has none.
#[derive(Clone, Debug)]
pub(super) struct Solved<V> {
    /// The immediate dominator for which the rest was worked out.
    pub(super) idom: Option<NodeId>,
    /// The final equation: the paths from `idom` to the node that do not return to `idom`.
    pub(super) equation: Option<V>,
    /// The derived edges, ascending: each node of the dominance frontier, with the paths to it that
    /// pass only nodes which this one strictly dominates.
    pub(super) frontier: Vec<(NodeId, V)>,
    /// The solution: the paths from the entry.
    pub(super) paths: Option<V>,
}

impl<V> State<V> {
    pub(super) fn new(dominators: DynamicDominators, start: Option<V>) -> Self {
        Self { dominators, nodes: NodeMap::new(), weights: Vec::new(), start }
    }

    pub(super) fn weight(&self, key: EdgeKey) -> Option<&V> {
        self.weights.get(key.index())?.as_ref()
    }

    pub(super) fn set_weight(&mut self, key: EdgeKey, weight: Option<V>) {
        if self.weights.len() <= key.index() {
            self.weights.resize_with(key.index() + 1, || None);
        }
        self.weights[key.index()] = weight;
    }
}

impl<V: PartialEq> Solved<V> {
    pub(super) fn frontier_nodes(&self) -> impl Iterator<Item = NodeId> + Clone {
        self.frontier.iter().map(|&(target, _)| target)
    }

    /// Sets or removes the derived edge to `target`, and tells whether that is a change.
    pub(super) fn set_derived(&mut self, target: NodeId, paths: Option<V>) -> bool {
        match (self.frontier.binary_search_by_key(&target, |&(node, _)| node), paths) {
            (Ok(place), Some(paths)) => return replace(&mut self.frontier[place].1, paths),
            (Ok(place), None) => _ = self.frontier.remove(place),
            (Err(place), Some(paths)) => self.frontier.insert(place, (target, paths)),
            (Err(_), None) => return false,
        }
        true
    }
}

impl<V> Default for Solved<V> {
    fn default() -> Self {
        Self { idom: None, equation: None, frontier: Vec::new(), paths: None }
    }
}

/// Stores `new`, and tells whether it differs from what was there.
pub(super) fn replace<T: PartialEq>(stored: &mut T, new: T) -> bool {
    let differs = *stored != new;
    if differs {
        *stored = new;
    }
    differs
}
