//! Elimination without a subtraction: Grassmann, Taksar and Heyman, "Regenerative analysis and
//! steady state distributions for Markov chains" (1985).
//!
//! Removing a node joins each of its predecessors to each of its successors. Invariant: a remaining
//! node's links, its chance to leave the component and its chance to return to itself sum to 1. So
//! `1 − p` is the sum of the first two, returns are never stored, and every number keeps nearly all
//! its digits.
//!
//! Components are solved in topological order, and in each the node with the fewest products goes
//! next (Markowitz 1957). That takes O(m log m) if the treewidth is small, and O(n³) at worst.

use alloc::collections::BinaryHeap;
use alloc::vec::Vec;
use core::cmp::Reverse;
use core::mem;

use elimflow_graph::{ComponentId, Graph, NodeId, NodeMap};
use hashbrown::HashMap;

use super::FrequencyError;
use super::chain::Chain;
use super::wide::Wide;
use crate::budget::{Budget, Work};

/// The expected visits to each node of `chain`, but for those of its endless loops.
pub(super) fn visits(chain: &Chain, budget: Budget) -> Result<NodeMap<f64>, FrequencyError> {
    let mut elimination = Elimination {
        chain,
        states: NodeMap::filled(chain.node_bound(), State::NEW),
        links: HashMap::new(),
        queue: BinaryHeap::new(),
        removed: Vec::new(),
        inflows: Vec::new(),
        budget,
    };
    elimination.states[chain.entry()].visits = Wide::ONE;
    for component in chain.components().topological_order() {
        elimination.load(component);
        elimination.remove_all()?;
        elimination.substitute_back();
        elimination.pass_on(component);
    }
    Ok(elimination.states.as_slice().iter().map(|state| state.visits.to_f64()).collect())
}

#[derive(Clone)]
struct State {
    /// At first what enters from outside the remaining nodes, and in the end the answer.
    visits: Wide,
    /// The chance to leave the component before meeting a remaining node.
    exit: Wide,
    /// The other ends of the node's links. Removed nodes stay in these lists, but not in the counts.
    sources: Vec<NodeId>,
    targets: Vec<NodeId>,
    source_count: usize,
    target_count: usize,
    is_removed: bool,
}

impl State {
    const NEW: Self = Self {
        visits: Wide::ZERO,
        exit: Wide::ZERO,
        sources: Vec::new(),
        targets: Vec::new(),
        source_count: 0,
        target_count: 0,
        is_removed: false,
    };

    fn products(&self) -> usize {
        self.source_count.saturating_mul(self.target_count)
    }
}

struct Elimination<'a> {
    chain: &'a Chain,
    states: NodeMap<State>,
    /// For two remaining nodes, the chance that the second is the next one met after the first.
    links: HashMap<(NodeId, NodeId), Wide>,
    /// Nodes by their products. An entry is stale if those have changed since.
    queue: BinaryHeap<Reverse<(usize, NodeId)>>,
    /// The removed nodes in order, each with where its part of `inflows` starts.
    removed: Vec<(NodeId, usize)>,
    /// A source at the time of a removal, and the removed node's visits for each of the source's.
    inflows: Vec<(NodeId, Wide)>,
    budget: Budget,
}

impl Elimination<'_> {
    fn load(&mut self, component: ComponentId) {
        let (chain, components) = (self.chain, self.chain.components());
        for &node in components.nodes(component) {
            if chain.successors(node).next().is_none() {
                self.states[node].exit = Wide::ONE;
            }
            for (target, probability) in chain.moves(node) {
                if components.component(target) == Some(component) {
                    self.link(node, target, probability);
                } else {
                    self.states[node].exit += probability;
                }
            }
        }
        let costs = components.nodes(component).iter().map(|&at| (self.states[at].products(), at));
        self.queue.extend(costs.map(Reverse));
    }

    fn link(&mut self, source: NodeId, target: NodeId, probability: Wide) {
        if source == target {
            return;
        }
        *self.links.entry((source, target)).or_insert_with(|| {
            self.states[source].targets.push(target);
            self.states[source].target_count += 1;
            self.states[target].sources.push(source);
            self.states[target].source_count += 1;
            Wide::ZERO
        }) += probability;
    }

    fn remove_all(&mut self) -> Result<(), FrequencyError> {
        let (node_count, mut outflows) = (self.queue.len(), Vec::new());
        while let Some(Reverse((products, node))) = self.queue.pop() {
            let state = &mut self.states[node];
            if products != state.products() || mem::replace(&mut state.is_removed, true) {
                continue;
            }
            let paid = self.budget.spend(products as u64, Work::Group { node_count });
            paid.map_err(|error| FrequencyError::OverBudget { node, budget: error.budget() })?;
            self.remove(node, &mut outflows);
        }
        Ok(())
    }

    fn remove(&mut self, node: NodeId, outflows: &mut Vec<(NodeId, Wide)>) {
        outflows.clear();
        for target in mem::take(&mut self.states[node].targets) {
            outflows.extend(self.links.remove(&(node, target)).map(|chance| (target, chance)));
        }
        let exit = self.states[node].exit;
        let escape = exit + outflows.iter().map(|&(_, chance)| chance).sum();
        let visits = self.states[node].visits / escape;
        self.states[node].visits = visits;
        let start = self.inflows.len();
        self.removed.push((node, start));

        for source in mem::take(&mut self.states[node].sources) {
            let Some(chance) = self.links.remove(&(source, node)) else { continue };
            let share = chance / escape;
            self.inflows.push((source, share));
            self.states[source].exit += share * exit;
            self.states[source].target_count -= 1;
            outflows.iter().for_each(|&(target, chance)| self.link(source, target, share * chance));
        }
        for &(target, chance) in outflows.iter() {
            self.states[target].visits += visits * chance;
            self.states[target].source_count -= 1;
        }
        for &(neighbour, _) in self.inflows[start..].iter().chain(outflows.iter()) {
            self.queue.push(Reverse((self.states[neighbour].products(), neighbour)));
        }
    }

    fn substitute_back(&mut self) {
        while let Some((node, start)) = self.removed.pop() {
            let inflows = self.inflows.drain(start..);
            let returning = inflows.map(|(source, share)| self.states[source].visits * share).sum();
            self.states[node].visits += returning;
        }
    }

    /// Adds what leaves a solved component to the later ones.
    fn pass_on(&mut self, component: ComponentId) {
        let components = self.chain.components();
        for &node in components.nodes(component) {
            let visits = self.states[node].visits;
            for (target, probability) in self.chain.moves(node) {
                if components.component(target) != Some(component) {
                    self.states[target].visits += visits * probability;
                }
            }
        }
    }
}
