//! Gen/kill problems as plain sets, and their maximal fixed point by chaotic iteration.

use std::collections::BTreeSet;

use elimflow_graph::{Direction, Flowgraph, Graph, NodeId, NodeList, NodeMap, Predecessors};
use fastrand::Rng;

use crate::definitions::{Nodes, reachable};

/// A set of facts, by their indexes.
pub type Facts = BTreeSet<usize>;

/// A gen/kill problem with nothing hidden.
#[derive(Clone, Debug)]
pub struct PlainProblem {
    /// The way that facts flow.
    pub direction: Direction,
    /// Whether paths meet by union; if not, by intersection.
    pub is_union: bool,
    /// The number of facts.
    pub fact_count: usize,
    /// The facts at the entry, or at each exit.
    pub boundary: Facts,
    /// The facts that each node adds.
    pub generated: NodeMap<Facts>,
    /// The facts that each node removes before it adds its own.
    pub killed: NodeMap<Facts>,
}

impl PlainProblem {
    /// A random problem. Its width lies near a word or vector boundary, and its sets are sparse or
    /// dense.
    pub fn random(rng: &mut Rng, node_count: usize) -> Self {
        let widths = [0, 1, 5, 5, 20, 63, 64, 65, 128, 130, 257, 520, 1100];
        let fact_count = widths[rng.usize(..widths.len())];
        let most = if rng.u8(..4) == 0 { fact_count / 4 + 1 } else { 3 };
        let mut set = |most: usize| -> Facts {
            (0..rng.usize(..=most.min(fact_count))).map(|_| rng.usize(..fact_count)).collect()
        };
        Self {
            fact_count,
            boundary: set(fact_count),
            generated: (0..node_count).map(|_| set(most)).collect(),
            killed: (0..node_count).map(|_| set(2 * most)).collect(),
            direction: if rng.bool() { Direction::Forward } else { Direction::Backward },
            is_union: rng.bool(),
        }
    }

    /// The facts at the top and at the bottom of each node. In a forward problem an unreachable
    /// node has none.
    pub fn solve(&self, graph: &Flowgraph) -> NodeMap<Option<(Facts, Facts)>> {
        let forward = self.direction == Direction::Forward;
        let nodes: Nodes =
            if forward { reachable(graph, graph.entry()) } else { graph.nodes().collect() };
        // Each fact is a problem of its own; `top` is the value that a meet leaves unchanged.
        let top = !self.is_union;
        let mut answer = NodeMap::filled(graph.node_count(), None);
        for &node in &nodes {
            answer[node] = Some((Facts::new(), Facts::new()));
        }
        for fact in 0..self.fact_count {
            let mut values = NodeMap::filled(graph.node_count(), (top, top));
            let mut changed = true;
            while std::mem::take(&mut changed) {
                for &node in &nodes {
                    let value = self.step(graph, fact, node, &values);
                    changed |= std::mem::replace(&mut values[node], value) != value;
                }
            }
            for &node in &nodes {
                let (input, output) = values[node];
                let (above, below) = if forward { (input, output) } else { (output, input) };
                let sets = answer[node].get_or_insert_default();
                sets.0.extend(above.then_some(fact));
                sets.1.extend(below.then_some(fact));
            }
        }
        answer
    }

    /// Whether `fact` flows into and out of `node`, given its neighbours' `values`.
    fn step(
        &self,
        graph: &Flowgraph,
        fact: usize,
        node: NodeId,
        values: &NodeMap<(bool, bool)>,
    ) -> (bool, bool) {
        let top = !self.is_union;
        let lowers = |source: NodeId| values[source].1 != top;
        let (at_boundary, lowered) = match self.direction {
            Direction::Forward => (node == graph.entry(), graph.predecessors(node).any(lowers)),
            Direction::Backward => {
                (graph.successors(node).next().is_none(), graph.successors(node).any(lowers))
            }
        };
        let input = top != (lowered || at_boundary && self.boundary.contains(&fact) != top);
        let survives = input && !self.killed[node].contains(&fact);
        (input, survives || self.generated[node].contains(&fact))
    }
}
