//! The object that users edit and query.

use alloc::vec::Vec;
use core::mem;

use elimflow_dominance::dynamic::DynamicDominators;
use elimflow_expr::Algebra;
use elimflow_graph::{Edge, Graph, NodeId, NodeList};

use super::elimination::Elimination;
use super::propagation::Propagation;
use super::state::{Solved, State};
use super::{DynamicGraph, EdgeKey, EdgeName, EditError};
use crate::budget::Budget;
use crate::{BudgetError, Options};

/// A graph with a weight on each edge, and the sum of the paths from the entry to each node, which
/// follows each edit. The [module](super) has an example.
///
/// An edit updates the dominators, the frontiers, the final equations and the values. It computes
/// equations only for the edge's target and that node's iterated frontier, and values only below a
/// changed one; both stop where a result equals the one before. At worst it costs an
/// [eager](crate::Solver::DjEager) solve.
///
/// It keeps a value for each edge and each pair in the dominance frontiers, and two for each node,
/// however many edits there have been. That memory is quadratic at worst: `k` nested `do`–`while`
/// loops have about `k²` such pairs. An algebra that is an arena grows by itself, and stops
/// a change only if it gives equal values equal handles.
#[derive(Clone, Debug)]
pub struct IncrementalPaths<A: Algebra> {
    algebra: A,
    state: State<A::Value>,
    elimination: Elimination<A::Value>,
    propagation: Propagation,
    changed: Vec<NodeId>,
}

impl<A: Algebra<Value: PartialEq>> IncrementalPaths<A> {
    /// Copies `graph`, asks for the `weight` of every edge, unreachable ones too, and solves.
    ///
    /// Of `options`, only the budget counts, and only for this first solve: an edit is never refused
    /// for its cost.
    ///
    /// # Errors
    ///
    /// If the frontiers or an irreducible group would pass the budget.
    pub fn new(
        graph: &impl NodeList,
        entry: NodeId,
        algebra: A,
        weight: impl FnMut(&mut A, Edge) -> A::Value,
        options: &Options,
    ) -> Result<Self, BudgetError> {
        Self::starting_with(None, graph, entry, algebra, weight, options)
    }

    /// As [`new`](Self::new), with `start` before every path.
    pub(crate) fn starting_with(
        start: Option<A::Value>,
        graph: &impl NodeList,
        entry: NodeId,
        mut algebra: A,
        mut weight: impl FnMut(&mut A, Edge) -> A::Value,
        options: &Options,
    ) -> Result<Self, BudgetError> {
        let mut state = State::new(DynamicDominators::new(graph, entry), start);
        state.nodes.extend((0..graph.node_bound()).map(|_| Solved::default()));
        for edge in graph.nodes().flat_map(|node| graph.out_edges(node)) {
            let key = state.dominators.graph().key_at(edge).expect("the copy has every edge");
            state.set_weight(key, Some(weight(&mut algebra, edge)));
        }
        let (elimination, propagation) = (Elimination::new(), Propagation::default());
        let mut paths = Self { algebra, state, elimination, propagation, changed: Vec::new() };
        graph.nodes().for_each(|node| paths.note_move(node));
        paths.solve(options.budget_for(paths.graph().edge_count()))?;
        paths.changed.clear();
        Ok(paths)
    }

    /// Adds a node, which has no value until an edge leads to it. O(1), amortised.
    pub fn add_node(&mut self) -> NodeId {
        self.changed.clear();
        self.state.nodes.push(Solved::default());
        self.state.dominators.add_node()
    }

    /// Inserts an edge. It may make nodes reachable, or the graph irreducible.
    ///
    /// # Errors
    ///
    /// If an end is not a node.
    pub fn insert_edge(
        &mut self,
        source: NodeId,
        target: NodeId,
        weight: A::Value,
    ) -> Result<EdgeKey, EditError> {
        let key = self.state.dominators.insert_edge(source, target)?;
        self.state.set_weight(key, Some(weight));
        self.follow_tree();
        self.follow_edge(source, target);
        Ok(key)
    }

    /// Deletes one edge, and returns its source and its target.
    ///
    /// # Errors
    ///
    /// If there is no such edge.
    pub fn delete_edge(
        &mut self,
        edge: impl Into<EdgeName>,
    ) -> Result<(NodeId, NodeId), EditError> {
        let key = self.graph().key(edge)?;
        let (source, target) = self.state.dominators.delete_edge(key)?;
        self.state.set_weight(key, None);
        self.follow_tree();
        self.follow_edge(source, target);
        Ok((source, target))
    }

    /// Gives an edge another weight, such as a new transfer function.
    ///
    /// # Errors
    ///
    /// If there is no such edge.
    pub fn set_weight(
        &mut self,
        edge: impl Into<EdgeName>,
        weight: A::Value,
    ) -> Result<(), EditError> {
        let key = self.graph().key(edge)?;
        self.state.set_weight(key, Some(weight));
        if let Some((source, target)) = self.graph().ends(key) {
            self.follow_edge(source, target);
        }
        Ok(())
    }

    /// The nodes to which the last edit gave another value, each once, and each after its
    /// dominators. Those that became reachable or unreachable are among them.
    pub fn changed(&self) -> &[NodeId] {
        &self.changed
    }

    /// The sum of the paths from the entry to `node`, or `None` if there is none. O(1).
    pub fn get(&self, node: NodeId) -> Option<&A::Value> {
        self.state.nodes.get(node)?.paths.as_ref()
    }

    /// The final equation of `node`: the sum of the paths to it from its immediate dominator that do
    /// not return there. `None` for the entry and unreachable nodes. O(1).
    pub fn final_equation(&self, node: NodeId) -> Option<&A::Value> {
        self.state.nodes.get(node)?.equation.as_ref()
    }

    /// The weight of an edge, or `None` if there is no such edge.
    pub fn weight(&self, edge: impl Into<EdgeName>) -> Option<&A::Value> {
        self.state.weight(self.graph().key(edge).ok()?)
    }

    /// The graph as it is now.
    pub fn graph(&self) -> &DynamicGraph {
        self.state.dominators.graph()
    }

    /// The dominator tree as it is now.
    pub fn dominators(&self) -> &DynamicDominators {
        &self.state.dominators
    }

    /// The algebra, to read values with.
    pub fn algebra(&self) -> &A {
        &self.algebra
    }

    /// The algebra, to make new weights in. The values that it has given out must stay valid.
    pub fn algebra_mut(&mut self) -> &mut A {
        &mut self.algebra
    }

    fn follow_tree(&mut self) {
        for index in 0..self.dominators().changed().len() {
            self.note_move(self.dominators().changed()[index]);
        }
    }

    /// Invalidates what `node` gave to its former immediate dominator, and gives to its present one.
    fn note_move(&mut self, node: NodeId) {
        let Self { state, elimination, propagation, .. } = self;
        let idom = state.dominators.idom(node);
        let former = mem::replace(&mut state.nodes[node].idom, idom);
        for above in former.into_iter().chain(idom) {
            for target in state.nodes[node].frontier_nodes().chain([node]) {
                elimination.invalidate(state, above, target);
            }
        }
        if !state.dominators.is_reachable(node) {
            state.nodes[node].equation = None;
            state.nodes[node].frontier.clear();
        } else if former.is_none() {
            for target in state.dominators.graph().successors(node) {
                elimination.invalidate(state, node, target);
            }
        }
        propagation.invalidate(state, node);
    }

    fn follow_edge(&mut self, source: NodeId, target: NodeId) {
        self.elimination.invalidate(&self.state, source, target);
        self.changed.clear();
        self.solve(Budget::new(u64::MAX)).expect("no run takes 2^64 steps");
    }

    fn solve(&mut self, mut budget: Budget) -> Result<(), BudgetError> {
        let Self { algebra, state, elimination, propagation, changed } = self;
        elimination.run(state, algebra, propagation, &mut budget)?;
        propagation.run(state, algebra, changed);
        Ok(())
    }
}
