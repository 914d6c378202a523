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

use super::FrequencyError;
use super::chain::Chain;
use super::links::{End, Links};
use super::wide::Wide;
use crate::budget::{Budget, Work};

/// A node with at most this many products leaves no more links than it had, so it need not wait.
const CHEAP: usize = 4;

/// The expected visits to each node of `chain`, but for those of its endless loops.
pub(super) fn visits(chain: &Chain, budget: Budget) -> Result<NodeMap<f64>, FrequencyError> {
    let blank = State { visits: Wide::ZERO, exit: Wide::ZERO, is_removed: false };
    let mut elimination = Elimination {
        chain,
        states: NodeMap::filled(chain.node_bound(), blank),
        links: Links::new(chain.node_bound()),
        queue: Queue::default(),
        removed: Vec::new(),
        inflows: Vec::new(),
        outflows: Vec::new(),
        budget,
    };
    elimination.states[chain.entry()].visits = Wide::ONE;
    for component in chain.components().topological_order() {
        elimination.load(component);
        elimination.remove_all(chain.components().nodes(component))?;
        elimination.substitute_back();
        elimination.pass_on(component);
    }
    Ok(elimination.states.as_slice().iter().map(|state| state.visits.to_f64()).collect())
}

#[derive(Clone, Copy)]
struct State {
    /// At first what enters from outside the remaining nodes, and in the end the answer.
    visits: Wide,
    /// The chance to leave the component before meeting a remaining node.
    exit: Wide,
    is_removed: bool,
}

/// Nodes with their products. An entry is stale if those have changed since.
#[derive(Default)]
struct Queue {
    cheap: Vec<(usize, NodeId)>,
    dear: BinaryHeap<Reverse<(usize, NodeId)>>,
}

impl Queue {
    fn push(&mut self, products: usize, node: NodeId) {
        if products <= CHEAP {
            self.cheap.push((products, node));
        } else {
            self.dear.push(Reverse((products, node)));
        }
    }

    fn pop(&mut self) -> Option<(usize, NodeId)> {
        self.cheap.pop().or_else(|| Some(self.dear.pop()?.0))
    }
}

struct Elimination<'a> {
    chain: &'a Chain,
    states: NodeMap<State>,
    /// For two remaining nodes, the chance that the second is the next one met after the first.
    links: Links,
    queue: Queue,
    /// The removed nodes in order, each with where its part of `inflows` starts.
    removed: Vec<(NodeId, usize)>,
    /// A source at the time of a removal, and the removed node's visits for each of the source's.
    inflows: Vec<(NodeId, Wide)>,
    outflows: Vec<(NodeId, Wide)>,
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
                    self.links.add(node, target, probability);
                } else {
                    self.states[node].exit += probability;
                }
            }
        }
    }

    fn remove_all(&mut self, nodes: &[NodeId]) -> Result<(), FrequencyError> {
        self.queue.cheap.clear();
        self.queue.dear.clear();
        nodes.iter().for_each(|&node| self.queue.push(self.links.products(node), node));
        while self.removed.len() < nodes.len()
            && let Some((products, node)) = self.queue.pop()
        {
            if products == self.links.products(node)
                && !mem::replace(&mut self.states[node].is_removed, true)
            {
                let paid =
                    self.budget.spend(products as u64, Work::Group { node_count: nodes.len() });
                paid.map_err(|error| FrequencyError::OverBudget { node, budget: error.budget() })?;
                self.remove(node);
            }
        }
        Ok(())
    }

    fn remove(&mut self, node: NodeId) {
        let start = self.inflows.len();
        self.removed.push((node, start));
        self.outflows.clear();
        self.links.take(node, End::Source, &mut self.outflows);
        self.links.take(node, End::Target, &mut self.inflows);

        let exit = self.states[node].exit;
        let escape = exit + self.outflows.iter().map(|&(_, chance)| chance).sum();
        let visits = self.states[node].visits / escape;
        self.states[node].visits = visits;
        for &(target, chance) in &self.outflows {
            self.states[target].visits += visits * chance;
        }
        for (source, share) in &mut self.inflows[start..] {
            *share = *share / escape;
            self.states[*source].exit += *share * exit;
            for &(target, chance) in &self.outflows {
                self.links.add(*source, target, *share * chance);
            }
        }
        for &(neighbour, _) in self.inflows[start..].iter().chain(&self.outflows) {
            self.queue.push(self.links.products(neighbour), neighbour);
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
