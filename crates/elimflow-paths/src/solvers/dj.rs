//! Elimination on the DJ graph: sections 4, 6 and 8 of Sreedhar, Gao and Lee, "A new framework for
//! elimination-based data flow analysis using DJ graphs" (1998).
//!
//! The DJ graph has a D edge from each node's immediate dominator to it, and a J edge for each other
//! edge of the flowgraph. A level is a depth in the dominator tree. The top node of a J edge is the
//! dominator of its source on the level of its target.
//!
//! A node's equation has a term for its immediate dominator, which is its label in the forest, and
//! one for each J edge that enters it. Levels are reduced bottom-up, and in a level a node comes
//! when no other J edge enters it. Rule 1 closes its self-loop, and rule 2a substitutes it into a
//! sibling's equation. A J edge to a higher level is where the methods differ. E2b substitutes at
//! once, and derives an edge from the immediate dominator. D2b hands the edge to its top node, which
//! compresses the dominator-tree path to the source when its own turn comes.
//!
//! For example, the D edges `a` and `b` lead from `h` to `x` and on to `y`, and the J edge `c` leads
//! back to `h`, its top node. E2b makes it `b·c` from `x`, and then `a·b·c` from `h`. D2b hands it to
//! `h` at once, which finds `a·b` in the forest. Either way rule 1 then closes `(a·b·c)*`.
//!
//! Invariant: once a level is reduced, no J edge leaves it, and each of its nodes is linked under an
//! ancestor, by a label that holds all paths from there. The eager method takes O(m n) operations,
//! the delayed one O(m log n).

use alloc::vec::Vec;

use elimflow_decomp::{Decomposition, ForwardEdge};
use elimflow_graph::{Edge, IdLists, IdMap, NodeId, NodeMap, define_id};

use super::Run;
use crate::budget::{BudgetError, Work};
use crate::counts::Tally;
use crate::weighted::Weighted;

define_id! {
    struct JEdgeId;
}

define_id! {
    struct Level;
}

#[derive(Clone, Copy, Debug)]
pub(super) enum Method {
    Eager,
    Delayed,
}

#[derive(Clone, Debug)]
struct JEdge<V> {
    /// The node whose variable the weight multiplies.
    source: NodeId,
    target: NodeId,
    /// The dominator of the source on the level of the target.
    top: NodeId,
    weight: V,
    next: Option<JEdgeId>,
}

/// The J edges of the reduced DJ graph.
#[derive(Clone, Debug)]
pub(super) struct JEdges<V> {
    edges: IdMap<JEdgeId, JEdge<V>>,
    /// The list of the edges that leave each node.
    first: NodeMap<Option<JEdgeId>>,
    /// The edges that leave the nodes whose turn it is, with parallel ones merged.
    leaving: Vec<JEdgeId>,
    /// While a node's edges are gathered, the one that leads to each target.
    by_target: NodeMap<Option<JEdgeId>>,
    /// The first node of each group.
    levels: IdLists<Level, NodeId>,
}

impl<V> Default for JEdges<V> {
    fn default() -> Self {
        Self {
            edges: IdMap::new(),
            first: NodeMap::new(),
            leaving: Vec::new(),
            by_target: NodeMap::new(),
            levels: IdLists::new(),
        }
    }
}

impl<V: Clone> JEdges<V> {
    pub(super) fn solve<A: Weighted<Value = V>, T: Tally>(
        &mut self,
        run: &mut Run<'_, A, T>,
        decomposition: &Decomposition,
        method: Method,
    ) -> Result<(), BudgetError> {
        self.write_equations(run, decomposition);
        let level = |node| decomposition.level(node).unwrap_or_default();
        let firsts = decomposition.groups().map(|group| (Level::new(level(group[0])), group[0]));
        let level_count = firsts.clone().map(|(level, _)| level.index() + 1).max();
        self.levels.regroup(level_count.unwrap_or_default(), firsts);

        for level in (0..self.levels.len()).rev() {
            for place in self.levels.range(Level::new(level)) {
                let group = decomposition.group(self.levels.values()[place]);
                self.reduce(run, decomposition, group, method)?;
            }
        }
        Ok(())
    }

    /// Weighs every edge: a D edge goes into its target's label, a J edge into its source's list.
    fn write_equations<A: Weighted<Value = V>, T>(
        &mut self,
        run: &mut Run<'_, A, T>,
        decomposition: &Decomposition,
    ) {
        self.edges.clear();
        self.first.refill(decomposition.node_bound(), None);
        self.by_target.refill(decomposition.node_bound(), None);
        for &node in decomposition.groups().flatten() {
            for ForwardEdge { edge, top, .. } in decomposition.forward_edges(node) {
                let weight = run.algebra.weight(edge);
                match top {
                    Some(top) => self.add(edge, top, weight),
                    None => {
                        run.forest.labels[node] =
                            run.algebra.alt(&weight, &run.forest.labels[node]);
                    }
                }
            }
            for edge in decomposition.back_edges(node) {
                self.add(edge, edge.target(), run.algebra.weight(edge));
            }
        }
        for &edge in decomposition.self_loops() {
            self.add(edge, edge.target(), run.algebra.weight(edge));
        }
    }

    #[inline]
    fn add(&mut self, edge: Edge, top: NodeId, weight: V) {
        let (source, target) = (edge.source(), edge.target());
        let id = self.edges.push(JEdge { source, target, top, weight, next: None });
        self.hand_to(source, id);
    }

    #[inline]
    fn hand_to(&mut self, node: NodeId, id: JEdgeId) {
        self.edges[id].next = self.first[node].replace(id);
    }

    /// Removes every J edge that leaves `group`, which only its own J edges still enter.
    fn reduce<A: Weighted<Value = V>, T: Tally>(
        &mut self,
        run: &mut Run<'_, A, T>,
        decomposition: &Decomposition,
        group: &[NodeId],
        method: Method,
    ) -> Result<(), BudgetError> {
        self.leaving.clear();
        group.iter().for_each(|&node| self.gather(run, node));
        match *group {
            [node] => self.close_self_loop(run, node),
            _ => self.collapse_irreducible(run, group)?,
        }
        let Some(parent) = decomposition.idom(group[0]) else {
            debug_assert!(self.leaving.is_empty(), "only a self-loop is left at the entry");
            return Ok(());
        };
        while let Some(id) = self.leaving.pop() {
            match method {
                _ if self.edges[id].source == self.edges[id].top => self.rule_2a(run, id),
                Method::Eager => self.rule_e2b(run, id, parent)?,
                Method::Delayed => self.rule_d2b(run, id, decomposition),
            }
        }
        group.iter().for_each(|&node| run.forest.link(node, parent));
        Ok(())
    }

    /// Moves the edges of `node` to `leaving`, making the substitutions that D2b has delayed.
    fn gather<A: Weighted<Value = V>, T: Tally>(&mut self, run: &mut Run<'_, A, T>, node: NodeId) {
        let start = self.leaving.len();
        let mut next = self.first[node];
        while let Some(id) = next {
            let edge = &mut self.edges[id];
            next = edge.next;
            run.tally.count(|counts| counts.compressed += run.forest.depth(edge.source) as u64);
            if let Some(paths) = run.forest.eval(run.algebra, edge.source) {
                (edge.source, edge.weight) = (node, run.algebra.seq(paths, &edge.weight));
            }
            match *self.by_target[edge.target].get_or_insert(id) {
                kept if kept == id => self.leaving.push(id),
                kept => {
                    let merged = run.algebra.alt(&self.edges[kept].weight, &self.edges[id].weight);
                    self.edges[kept].weight = merged;
                }
            }
        }
        for &id in &self.leaving[start..] {
            self.by_target[self.edges[id].target] = None;
        }
    }

    /// E1 and D1: puts the star of the node's self-loop, if it has one, behind its label.
    fn close_self_loop<A: Weighted<Value = V>, T: Tally>(
        &mut self,
        run: &mut Run<'_, A, T>,
        node: NodeId,
    ) {
        if let Some(place) = self.leaving.iter().position(|&id| self.edges[id].target == node) {
            let looping = run.algebra.star(&self.edges[self.leaving.swap_remove(place)].weight);
            run.forest.labels[node] = run.algebra.seq(&run.forest.labels[node], &looping);
            run.tally.count(|counts| counts.rule_1 += 1);
        }
    }

    /// Solves the equations of a cycle of siblings in terms of their immediate dominator.
    #[cold]
    fn collapse_irreducible<A: Weighted<Value = V>, T: Tally>(
        &mut self,
        run: &mut Run<'_, A, T>,
        group: &[NodeId],
    ) -> Result<(), BudgetError> {
        run.system.reset(group.len());
        for (place, &node) in group.iter().enumerate() {
            run.system.add_constant(run.algebra, place, run.forest.labels[node].clone());
        }
        self.leaving.retain(|&id| {
            let edge = &self.edges[id];
            let places = [edge.source, edge.target].map(|node| group.binary_search(&node));
            let [Ok(source), Ok(target)] = places else { return true };
            run.system.add_coefficient(run.algebra, source, target, edge.weight.clone());
            false
        });
        run.solve_group(group)?;
        for (place, &node) in group.iter().enumerate() {
            run.forest.labels[node] = run.solution(place);
        }
        Ok(())
    }

    /// E2a and D2a: adds the paths through a J edge to the label of its target. Source and target are
    /// siblings, so both labels start at the same immediate dominator.
    fn rule_2a<A: Weighted<Value = V>, T: Tally>(&self, run: &mut Run<'_, A, T>, id: JEdgeId) {
        let (edge, labels) = (&self.edges[id], &mut run.forest.labels);
        let paths = run.algebra.seq(&labels[edge.source], &edge.weight);
        labels[edge.target] = run.algebra.alt(&labels[edge.target], &paths);
        run.tally.count(|counts| counts.rule_2a += 1);
    }

    /// E2b: moves a J edge one level up, to the `parent` of its source.
    fn rule_e2b<A: Weighted<Value = V>, T: Tally>(
        &mut self,
        run: &mut Run<'_, A, T>,
        id: JEdgeId,
        parent: NodeId,
    ) -> Result<(), BudgetError> {
        run.budget.spend(1, Work::DerivedEdges)?;
        let edge = &mut self.edges[id];
        edge.weight = run.algebra.seq(&run.forest.labels[edge.source], &edge.weight);
        edge.source = parent;
        self.hand_to(parent, id);
        run.tally.count(|counts| counts.rule_2b += 1);
        Ok(())
    }

    /// D2b: hands a J edge to its top node, and leaves the substitution for that node's turn.
    fn rule_d2b<A: Weighted<Value = V>, T: Tally>(
        &mut self,
        run: &mut Run<'_, A, T>,
        id: JEdgeId,
        decomposition: &Decomposition,
    ) {
        let JEdge { source, top, .. } = self.edges[id];
        self.hand_to(top, id);
        run.tally.count(|counts| {
            let level = |node| decomposition.level(node).unwrap_or_default() as u64;
            counts.rule_2b += 1;
            counts.uncompressed += level(source) - level(top);
        });
    }
}
