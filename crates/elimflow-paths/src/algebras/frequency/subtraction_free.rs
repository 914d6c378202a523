//! Elimination without a subtraction: Grassmann, Taksar and Heyman, "Regenerative analysis and
//! steady state distributions for Markov chains" (1985).
//!
//! Removing a node joins each of its predecessors to each of its successors. Invariant: a remaining
//! node's links, its chance to leave the component and its chance to return to itself sum to 1. So
//! `1 − p` is the sum of the first two, returns are never stored, and every number keeps nearly all
//! its digits.
//!
//! For example, `a` goes to `b`, which returns to `a` with chance 1 − 10⁻²⁰ and leaves otherwise.
//! Removing `b` gives `a` a chance of 10⁻²⁰ to leave and no link, so it runs 10²⁰ times. Computed as
//! `1 − p`, that chance would be 0.
//!
//! Components are solved in topological order, and in each the node with the fewest products goes
//! next. That takes O(m log m) if the treewidth is small. Once the remaining nodes have filled in,
//! the [dense kernel](super::dense) finishes them in O(n³).

use alloc::vec::Vec;

use elimflow_graph::{ComponentId, Graph, NodeId, NodeMap};

use super::chain::Chain;
use super::dense::{self, Flow};
use super::error::FrequencyError;
use super::links::{End, Links};
use super::wide::Wide;
use crate::budget::{Budget, BudgetError, Work};
use crate::pivots::PivotOrder;

/// Removing a node with at most this many products is never worth setting up a matrix.
const CHEAP: u64 = 64;

/// The expected visits to each node of `chain`, but for those of its endless loops.
pub(super) fn visits(chain: &Chain, budget: Budget) -> Result<NodeMap<f64>, FrequencyError> {
    let blank = State { visits: Wide::ZERO, exit: Wide::ZERO, place: 0, is_removed: false };
    let mut elimination = Elimination {
        chain,
        states: NodeMap::filled(chain.node_bound(), blank),
        links: Links::new(chain.node_bound()),
        order: PivotOrder::default(),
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
    /// Its index among the nodes of its component, or of the dense matrix once it is in one.
    place: u32,
    is_removed: bool,
}

struct Elimination<'a> {
    chain: &'a Chain,
    states: NodeMap<State>,
    /// For two remaining nodes, the chance that the second is the next one met after the first.
    links: Links,
    /// The nodes of the current component, by their places.
    order: PivotOrder,
    /// The removed nodes in order, each with where its part of `inflows` starts.
    removed: Vec<(NodeId, usize)>,
    /// For each link into a removed node: its source, and the visits to the removed node that one
    /// visit to that source causes.
    inflows: Vec<(NodeId, Wide)>,
    /// The links that leave the node that is being loaded or removed.
    outflows: Vec<(NodeId, Wide)>,
    budget: Budget,
}

impl Elimination<'_> {
    /// Turns the edges inside `component` into links, and the others into chances to leave it.
    fn load(&mut self, component: ComponentId) {
        let (chain, components) = (self.chain, self.chain.components());
        self.links.clear();
        for (&node, place) in components.nodes(component).iter().zip(0..) {
            self.states[node].place = place;
            self.outflows.clear();
            if chain.successors(node).next().is_none() {
                self.states[node].exit = Wide::ONE;
            }
            for (target, probability) in chain.moves(node) {
                if components.component(target) == Some(component) {
                    self.outflows.push((target, probability));
                } else {
                    self.states[node].exit += probability;
                }
            }
            self.links.add(node, End::Source, &self.outflows, Wide::ONE);
        }
    }

    fn remove_all(&mut self, nodes: &[NodeId]) -> Result<(), FrequencyError> {
        let work = Work::Group { node_count: nodes.len() };
        self.order.reset(nodes.iter().map(|&node| self.links.products(node)));
        while let Some((place, products)) = self.order.take(|at| self.links.products(nodes[at])) {
            let node = nodes[place];
            let refusal =
                |error: BudgetError| FrequencyError::OverBudget { node, budget: error.budget() };
            if products > CHEAP && dense::is_faster(nodes.len() - self.removed.len(), products) {
                return self.solve_densely(nodes, work).map_err(refusal);
            }
            self.budget.spend(products, work).map_err(refusal)?;
            self.remove(node);
        }
        Ok(())
    }

    /// Finds the visits to all remaining `nodes` at once.
    fn solve_densely(&mut self, nodes: &[NodeId], work: Work) -> Result<(), BudgetError> {
        let Self { states, links, budget, .. } = self;
        let remaining = Vec::from_iter(nodes.iter().filter(|&&node| !states[node].is_removed));
        for (&&node, place) in remaining.iter().zip(0..) {
            states[node].place = place;
        }
        let flow = |&&node: &&NodeId| Flow { visits: states[node].visits, exit: states[node].exit };
        let flows = Vec::from_iter(remaining.iter().map(flow));
        let links =
            links.iter().map(|(ends, chance)| (ends.map(|end| states[end].place as usize), chance));
        let solved = dense::solve(&flows, links, budget, work)?;
        for (&node, flow) in remaining.into_iter().zip(solved) {
            states[node].visits = flow.visits;
        }
        Ok(())
    }

    /// Joins each link into `node` to each link out of it.
    fn remove(&mut self, node: NodeId) {
        let start = self.inflows.len();
        self.removed.push((node, start));
        self.states[node].is_removed = true;
        self.outflows.clear();
        self.links.take(node, End::Source, &mut self.outflows);
        self.links.take(node, End::Target, &mut self.inflows);

        let exit = self.states[node].exit;
        let escape = exit + self.outflows.iter().map(|&(_, chance)| chance).sum();
        debug_assert!(escape != Wide::ZERO, "every walk of the chain ends");
        let visits = self.states[node].visits / escape;
        self.states[node].visits = visits;
        for &(target, chance) in &self.outflows {
            self.states[target].visits += visits * chance;
        }
        for (source, share) in &mut self.inflows[start..] {
            *share = *share / escape;
            self.states[*source].exit += *share * exit;
        }
        // Links are added fastest in long batches.
        let (inflows, outflows) = (&self.inflows[start..], self.outflows.as_slice());
        let (few, end, many) = if inflows.len() <= outflows.len() {
            (inflows, End::Source, outflows)
        } else {
            (outflows, End::Target, inflows)
        };
        few.iter().for_each(|&(neighbour, factor)| self.links.add(neighbour, end, many, factor));
        for &(neighbour, _) in few.iter().chain(many) {
            self.order
                .update(self.states[neighbour].place as usize, self.links.products(neighbour));
        }
    }

    /// A removed node has links only from nodes that were removed later, so the last goes first.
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
