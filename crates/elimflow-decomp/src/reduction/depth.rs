//! The depth: Hecht and Ullman, "Analysis of a simple algorithm for global data flow problems"
//! (1973), section IV.
//!
//! It is found by trying every path that has no cycle, until one meets an upper bound or the budget
//! ends. In a reducible graph each back edge of such a path leads to the header of a loop that
//! encloses the previous back edge's loop (their lemma 11). So the search need not leave a strongly
//! connected component.

use alloc::vec::Vec;

use elimflow_graph::{Components, DepthFirst, EdgeClass, Graph, IdLists, NodeId, NodeMap};

use super::Reduction;

/// Enough to try every path of any graph with nine nodes.
const DEFAULT_BUDGET: u64 = 10_000_000;

/// Bounds on the depth d: the most retreating edges on a path that visits no node twice.
///
/// In a reducible graph those are the back edges. In any other they depend on the search, which is
/// that of [`DepthFirst`].
///
/// ```
/// use elimflow_decomp::reduction::Depth;
/// use elimflow_graph::Flowgraph;
///
/// let while_nest = Flowgraph::from_edges(4, [(0, 1), (1, 2), (2, 3), (3, 2), (2, 1)])?;
/// assert_eq!(Depth::new(&while_nest, while_nest.entry()).exact(), Some(2));
///
/// let repeat_nest = Flowgraph::from_edges(4, [(0, 1), (1, 2), (2, 3), (3, 2), (3, 1)])?;
/// assert_eq!(Depth::new(&repeat_nest, repeat_nest.entry()).exact(), Some(1));
/// # Ok::<(), elimflow_graph::BuildError>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Depth {
    lower: usize,
    upper: usize,
}

impl Depth {
    /// As [`with_budget`](Self::with_budget), with ten million steps. That is exact for every graph
    /// of up to nine nodes, and for most far larger ones that come from programs.
    pub fn new(graph: &impl Graph, entry: NodeId) -> Self {
        Self::with_budget(graph, entry, DEFAULT_BUDGET)
    }

    /// Searches for the deepest path, trying at most `budget` edges. It costs a [`Reduction`] more.
    ///
    /// In a reducible graph the search stops at the [derived length](Reduction::derived_length), since
    /// Hecht and Ullman prove that no path is deeper.
    pub fn with_budget(graph: &impl Graph, entry: NodeId, budget: u64) -> Self {
        let reduction = Reduction::new(graph, entry);
        let cap = if reduction.is_reducible() { reduction.derived_length() } else { usize::MAX };
        Self::up_to(cap, graph, entry, &reduction, budget)
    }

    /// As [`with_budget`](Self::with_budget), but neither the search nor the upper bound relies on the
    /// derived length. It is exact less often, and serves to test that k ≥ d.
    ///
    /// ```
    /// use elimflow_decomp::reduction::Depth;
    /// use elimflow_graph::Flowgraph;
    ///
    /// // Three loops in a row have the derived length 2, and three headers.
    /// let edges = [(0, 1), (1, 2), (2, 1), (2, 3), (3, 4), (4, 3), (4, 5), (5, 6), (6, 5)];
    /// let row = Flowgraph::from_edges(7, edges)?;
    /// assert_eq!(Depth::with_budget(&row, row.entry(), 0).upper_bound(), 2);
    /// assert_eq!(Depth::uncapped(&row, row.entry(), 0).upper_bound(), 3);
    /// assert_eq!(Depth::uncapped(&row, row.entry(), 100).exact(), Some(1));
    /// # Ok::<(), elimflow_graph::BuildError>(())
    /// ```
    #[doc(hidden)]
    pub fn uncapped(graph: &impl Graph, entry: NodeId, budget: u64) -> Self {
        Self::up_to(usize::MAX, graph, entry, &Reduction::new(graph, entry), budget)
    }

    /// Searches for the deepest path, given that none is deeper than `cap`.
    fn up_to(
        cap: usize,
        graph: &impl Graph,
        entry: NodeId,
        reduction: &Reduction,
        budget: u64,
    ) -> Self {
        let components = reduction.is_reducible().then(|| Components::new(graph, [entry]));
        let moves = moves(graph, entry, components.as_ref());

        let retreats = moves.values().iter().filter(|step| step.retreats);
        let mut targets = Vec::from_iter(retreats.map(|step| step.target));
        targets.sort_unstable();
        targets.dedup();
        // A path enters each node once, so it has at most one retreating edge for each target.
        let mut depth = Self { lower: 0, upper: targets.len().min(cap) };
        depth.search(&moves, budget);
        depth
    }

    /// The depth, if the search ended within its budget.
    pub fn exact(self) -> Option<usize> {
        (self.lower == self.upper).then_some(self.lower)
    }

    /// The most retreating edges on a path that the search found.
    pub fn lower_bound(self) -> usize {
        self.lower
    }

    /// The depth if it is [`exact`](Self::exact). Otherwise the number of nodes that retreating
    /// edges enter, self-loops aside, or the cap of [`with_budget`](Self::with_budget) if that is less.
    pub fn upper_bound(self) -> usize {
        self.upper
    }

    fn search(&mut self, moves: &IdLists<NodeId, Move>, mut budget: u64) {
        let mut on_path = NodeMap::filled(moves.len(), false);
        // Each node of the path, its untried moves, and the retreating edges before it.
        let mut path = Vec::new();
        for (start, all) in moves.iter() {
            // A deepest path may as well start with a retreating edge. Those come first.
            path.push((start, all[..all.partition_point(|step| step.retreats)].iter(), 0));
            on_path[start] = true;
            while let Some((node, untried, count)) = path.last_mut() {
                let Some(step) = untried.next() else {
                    on_path[*node] = false;
                    path.pop();
                    continue;
                };
                if budget == 0 || self.lower == self.upper {
                    return;
                }
                budget -= 1;
                if !on_path[step.target] {
                    let count = *count + usize::from(step.retreats);
                    self.lower = self.lower.max(count);
                    on_path[step.target] = true;
                    path.push((step.target, moves.get(step.target).iter(), count));
                }
            }
        }
        self.upper = self.lower;
    }
}

#[derive(Clone, Copy, PartialEq, Eq)]
struct Move {
    target: NodeId,
    retreats: bool,
}

/// Each node's other successors, once each, those of retreating edges first. With `components`,
/// only the successors in the node's own.
fn moves(
    graph: &impl Graph,
    entry: NodeId,
    components: Option<&Components>,
) -> IdLists<NodeId, Move> {
    let search = DepthFirst::new(graph, entry);
    let component = |node| components.map(|components| components.component(node));
    let mut moves = Vec::new();
    for &node in search.preorder() {
        for edge in graph.out_edges(node) {
            let target = edge.target();
            let retreats = search.class(edge) == Some(EdgeClass::Retreating);
            if target != node && component(target) == component(node) {
                moves.push((node, Move { target, retreats }));
            }
        }
    }
    moves.sort_unstable_by_key(|&(node, step)| (node, !step.retreats, step.target));
    moves.dedup();
    IdLists::grouped(graph.node_bound(), moves.iter().copied())
}
