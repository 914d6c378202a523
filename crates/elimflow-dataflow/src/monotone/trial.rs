//! A few sweeps of plain iteration, before a forward problem whose values fit in a machine word.
//!
//! Such a lattice is mostly a set of flags, which settles in a sweep or two. Finding the weak
//! topological order would then take longer than the iteration. So we first sweep the nodes by
//! ascending id, which is nearly the flow order of compiled code, and only join. If that settles, it
//! has found the least fixed point, on which no order, widening or narrowing could improve. If not,
//! its values are thrown away, and the [strategy](super::strategy) starts from nothing.

use core::mem;

use elimflow_graph::{Direction, Graph, NodeId};

use super::values::{Slot, Slots};
use super::visit::transfer_node;
use super::{Crossing, Options, Problem, Solution, SolveError};

/// The trial ends after this many visits for each node, or this many sweeps.
const VISITS_PER_NODE: usize = 3;
const MOST_SWEEPS: usize = 16;

/// Whether values are so cheap that a trial is worth the risk.
pub(super) const fn suits<V>() -> bool {
    size_of::<V>() <= size_of::<u64>() && !mem::needs_drop::<V>()
}

/// Tells whether `solution` has settled.
///
/// A reached node has its input in slot `2i` and its output in slot `2i + 1`. It waits for a visit
/// exactly while its `output` is `None`. An error is final: the values that caused it lie below
/// those of every fixed point.
#[inline]
pub(super) fn solve<P: Problem<E>, E>(
    graph: &impl Graph,
    entry: NodeId,
    problem: &mut P,
    options: &Options,
    solution: &mut Solution<P::Value>,
) -> Result<bool, SolveError<E>> {
    let bound = graph.node_bound();
    if bound > u32::MAX as usize / 2 {
        return Ok(false);
    }
    let values = solution.values.refill(2 * bound, problem.boundary()).as_chunks_mut::<2>().0;
    solution.slots.refill(bound, Slots::default());
    let slots = solution.slots.as_mut_slice();
    slots[entry.index()].input = Some(Slot::new(2 * entry.index()));

    let most_visits = options.budget(bound).min((VISITS_PER_NODE * bound) as u64) as usize;
    let (mut visit_count, mut start) = (0, entry.index());
    for _ in 0..MOST_SWEEPS {
        for index in mem::replace(&mut start, bound)..bound {
            if slots[index].input.is_none() || slots[index].output.is_some() {
                continue;
            }
            if visit_count == most_visits {
                return Ok(false);
            }
            visit_count += 1;
            let (node, mut output) = (NodeId::new(index), values[index][0].clone());
            transfer_node(problem, Direction::Forward, node, &mut output)?;
            slots[index].output = Some(Slot::new(2 * index + 1));

            for edge in graph.out_edges(node) {
                let crossing = (problem.try_transfer_edge(edge, &output))
                    .map_err(|error| SolveError::EdgeTransfer { edge, error })?;
                let arriving = match &crossing {
                    Crossing::Unchanged => &output,
                    Crossing::Changed(value) => value,
                    // Only the strategy keeps track of which edges stay infeasible.
                    Crossing::Infeasible => return Ok(false),
                };
                let target = edge.target().index();
                let (state, input) = (&mut slots[target], &mut values[target][0]);
                if state.input.is_none() {
                    input.clone_from(arriving);
                    state.input = Some(Slot::new(2 * target));
                } else if problem.join(input, arriving) {
                    state.output = None;
                } else {
                    continue;
                }
                start = start.min(if target <= index { target } else { bound });
            }
            values[index][1] = output;
        }
        if start == bound {
            solution.infeasible.clear();
            (solution.direction, solution.visit_count) = (Direction::Forward, visit_count);
            return Ok(true);
        }
    }
    Ok(false)
}
