//! Iteration to a fixed point: Kildall, "A unified approach to global program optimization" (1973),
//! with the widening and the descending passes of Cousot and Cousot, "Abstract interpretation"
//! (1977).
//!
//! Strongly connected components are settled one after the other, each by sweeps in reverse
//! postorder over just the nodes whose input has changed. Invariant: the output of a node that is
//! not pending is its function of its input, and its successors' inputs cover it. Every cycle has a
//! link against the order, and there values are widened, so they settle if widening does.

use alloc::collections::BinaryHeap;
use alloc::vec::Vec;
use core::cmp::Reverse;
use core::mem;

use elimflow_graph::{Components, DepthFirst, NodeId, NodeList, NodeMap};

use super::equations::{Equations, Via};
use super::error::check_entry;
use super::{Options, Problem, Solution, SolveError};

/// Solves `problem` on `graph`. The answer is the least fixed point or, with widening, a safe
/// approximation of it from above.
///
/// Forwards, the boundary flows into `entry`, and nodes that `entry` does not reach get no values
/// and affect nothing. Backwards, `entry` plays no part: the boundary flows into each node without
/// successors, and every node gets its values, also in a loop that never exits.
///
/// A node outside all cycles is visited once; any other, once more for each change of its input.
///
/// ```
/// use elimflow_dataflow::monotone::{self, Options, Problem};
/// use elimflow_graph::{Direction, Flowgraph, NodeId};
///
/// /// The most locks that may be held. Node 1 takes one.
/// struct Locks;
///
/// impl Problem for Locks {
///     type Value = u32;
///     fn direction(&self) -> Direction { Direction::Forward }
///     fn least(&mut self) -> u32 { 0 }
///     fn boundary(&mut self) -> u32 { 0 }
///     fn join(&mut self, held: &mut u32, other: &u32) -> bool {
///         std::mem::replace(held, *other.max(held)) < *other
///     }
///     fn widen(&mut self, held: &mut u32, other: &u32) -> bool {
///         other > held && self.join(held, &u32::MAX)
///     }
///     fn transfer(&mut self, node: NodeId, held: &mut u32) {
///         *held = held.saturating_add(u32::from(node.index() == 1));
///     }
/// }
///
/// let graph = Flowgraph::from_edges(3, [(0, 1), (1, 1), (1, 2)])?;
/// let held = monotone::solve(&graph, graph.entry(), &mut Locks, &Options::default())?;
/// assert_eq!(held.top(NodeId::new(2)), Some(&u32::MAX));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
///
/// # Errors
///
/// If `entry` lies beyond the graph, or the values do not settle within the budget of `options`.
pub fn solve<P: Problem>(
    graph: &impl NodeList,
    entry: NodeId,
    problem: &mut P,
    options: &Options,
) -> Result<Solution<P::Value>, SolveError> {
    check_entry(graph, entry)?;
    let equations = Equations::dense(graph, entry, problem.direction());
    let places = equations.owners.as_slice().iter().map(|owner| owner.map(places));
    iterate(&equations, places.collect(), problem, options)
}

/// Where the input and the output of an equation's node lie among the values.
pub(super) fn places(node: NodeId) -> (usize, usize) {
    (2 * node.index(), 2 * node.index() + 1)
}

/// Solves `equations`, for user's nodes whose values lie at `places`.
pub(super) fn iterate<P: Problem>(
    equations: &Equations,
    places: NodeMap<Option<(usize, usize)>>,
    problem: &mut P,
    options: &Options,
) -> Result<Solution<P::Value>, SolveError> {
    let components = Components::new(equations, [equations.root]);
    let mut order = Vec::from_iter(DepthFirst::new(equations, equations.root).reverse_postorder());
    order.sort_by_key(|&node| Reverse(components.component(node)));

    let values = NodeMap::filled(equations.owners.len(), [problem.least(), problem.least()]);
    let mut state = State { equations, problem, values };
    state.values[equations.root][INPUT] = state.problem.boundary();
    let mut worklist = Worklist::new(&order, equations.owners.len(), options.budget(order.len()));
    for component in components.topological_order() {
        worklist.settle(components.nodes(component).len(), &mut state)?;
    }
    state.narrow(&order, options.narrowing);

    let values = Vec::from(state.values).into_flattened();
    Ok(Solution {
        direction: equations.direction,
        values,
        places,
        visit_count: worklist.visit_count,
    })
}

const INPUT: usize = 0;
const OUTPUT: usize = 1;

struct State<'a, P: Problem> {
    equations: &'a Equations,
    problem: &'a mut P,
    values: NodeMap<[P::Value; 2]>,
}

impl<P: Problem> State<'_, P> {
    /// Computes the output of `node` from its input.
    fn visit(&mut self, node: NodeId) {
        let [input, output] = &mut self.values[node];
        output.clone_from(input);
        if let Some(owner) = self.equations.owners[node] {
            self.problem.transfer(owner, output);
        }
    }

    fn narrow(&mut self, order: &[NodeId], passes: usize) {
        if passes == 0 {
            return;
        }
        let (incoming, root) = (self.equations.incoming(), self.equations.root);
        for &node in (0..passes).flat_map(|_| order) {
            let mut input =
                if node == root { self.problem.boundary() } else { self.problem.least() };
            for link in incoming.get(node) {
                let output = &self.values[link.source][OUTPUT];
                send(self.problem, output, link.via, &mut input, P::join);
            }
            self.values[node][INPUT] = input;
            self.visit(node);
        }
    }
}

/// Merges what `output` becomes on a link into `input`, and tells whether that changed.
fn send<P: Problem>(
    problem: &mut P,
    output: &P::Value,
    via: Via,
    input: &mut P::Value,
    merge: impl FnOnce(&mut P, &mut P::Value, &P::Value) -> bool,
) -> bool {
    let changed = match via {
        Via::Identity => None,
        Via::Edge(edge) => problem.transfer_edge(edge, output),
        Via::Blocked => return false,
    };
    merge(problem, input, changed.as_ref().unwrap_or(output))
}

/// The pending nodes, by their ranks in the order.
struct Worklist<'a> {
    order: &'a [NodeId],
    ranks: NodeMap<usize>,
    /// All nodes start out pending, but join a sweep only when their component's turn comes.
    is_pending: NodeMap<bool>,
    this_sweep: BinaryHeap<Reverse<usize>>,
    next_sweep: BinaryHeap<Reverse<usize>>,
    settled_count: usize,
    visit_count: usize,
    budget: u64,
    latest_owner: Option<NodeId>,
}

impl<'a> Worklist<'a> {
    fn new(order: &'a [NodeId], node_bound: usize, budget: u64) -> Self {
        let mut ranks = NodeMap::filled(node_bound, 0);
        order.iter().enumerate().for_each(|(rank, &node)| ranks[node] = rank);
        Self {
            order,
            ranks,
            is_pending: NodeMap::filled(node_bound, true),
            this_sweep: BinaryHeap::new(),
            next_sweep: BinaryHeap::new(),
            settled_count: 0,
            visit_count: 0,
            budget,
            latest_owner: None,
        }
    }

    /// Settles the next `size` nodes of the order, which are a component.
    fn settle(
        &mut self,
        size: usize,
        state: &mut State<'_, impl Problem>,
    ) -> Result<(), SolveError> {
        self.this_sweep.extend((self.settled_count..self.settled_count + size).map(Reverse));
        self.settled_count += size;
        while let Some(Reverse(rank)) = self.this_sweep.pop() {
            let node = self.order[rank];
            self.count_visit(state.equations.owners[node])?;
            self.is_pending[node] = false;
            state.visit(node);
            self.spread(node, state);
            if self.this_sweep.is_empty() {
                mem::swap(&mut self.this_sweep, &mut self.next_sweep);
            }
        }
        Ok(())
    }

    fn count_visit(&mut self, owner: Option<NodeId>) -> Result<(), SolveError> {
        self.latest_owner = owner.or(self.latest_owner);
        // Only the virtual exit comes before every node of the user's, and its visit is free.
        let Some(node) = self.latest_owner else { return Ok(()) };
        if self.visit_count as u64 == self.budget {
            return Err(SolveError::OverBudget { node, budget: self.budget });
        }
        self.visit_count += 1;
        Ok(())
    }

    fn spread<P: Problem>(&mut self, node: NodeId, state: &mut State<'_, P>) {
        for link in state.equations.outgoing.get(node) {
            let values = state.values.as_mut_slice().as_flattened_mut();
            let both = values.get_disjoint_mut([places(node).1, places(link.target).0]);
            let [output, input] = both.expect("an output and an input lie at different places");
            let rank = self.ranks[link.target];
            let (changed, sweep) = if rank > self.ranks[node] {
                (send(state.problem, output, link.via, input, P::join), &mut self.this_sweep)
            } else {
                (send(state.problem, output, link.via, input, P::widen), &mut self.next_sweep)
            };
            if changed && !mem::replace(&mut self.is_pending[link.target], true) {
                sweep.push(Reverse(rank));
            }
        }
    }
}
