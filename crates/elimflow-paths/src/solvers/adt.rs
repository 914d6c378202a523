//! Elimination along the annotated decomposition tree: Theorem 1 of Scholz and Blieberger, "A new
//! elimination-based data flow analysis framework using annotated decomposition trees" (2007).
//!
//! An interval is a part of the graph that is entered only at its header. Each node starts as an
//! interval, and compositions join them, bottom-up along the dominator tree.
//!
//! A composition joins the intervals G1 and G2, with the headers r1 and r2. If X holds the paths
//! from r1 that end with a forward edge into r2, and Y those from r2 that end with a back edge into
//! r1, then `L = (X·Y)*` goes in front of the paths in G1, and `R = L·X` in front of those in G2.
//! The paper stops at irreducible graphs. Here a group of siblings is attached in one step, with an
//! X for each from their linear system, and `L = (⋃ X·Y)*`.
//!
//! For example, `a` leads from `h` to `x`, and `b` leads back. Composing the two nodes has `X = a` and
//! `Y = b`, so `h` gets `L = (a·b)*` and `x` gets `R = (a·b)*·a`.
//!
//! Invariant: [`Intervals`] knows the paths to each node from the header of its interval, inside
//! that interval. O(m) operations, and what the intervals take.

mod delayed;
mod simple;

use elimflow_decomp::{Decomposition, ForwardEdge};
use elimflow_graph::{Edge, NodeId};

pub(super) use self::delayed::Delayed;
pub(super) use self::simple::Simple;
use super::Run;
use crate::budget::BudgetError;
use crate::counts::Tally;
use crate::forest::Forest;
use crate::system::accumulate;
use crate::weighted::{self, Weighted};

/// The intervals built so far, each named by its header. The simple and the delayed algorithm differ
/// only in how they keep the paths of these.
pub(super) trait Intervals {
    /// Makes each reachable node an interval without edges.
    fn reset<A: Weighted, T>(&mut self, run: &mut Run<'_, A, T>, decomposition: &Decomposition);

    /// The paths from the header of the edge's source that end with the edge.
    fn through<A: Weighted>(algebra: &mut A, forest: &mut Forest<A::Value>, edge: Edge)
    -> A::Value;

    /// Puts L in front of the paths of an interval.
    fn prefix<A: Weighted, T>(
        &mut self,
        run: &mut Run<'_, A, T>,
        header: NodeId,
        looping: &A::Value,
    ) -> Result<(), BudgetError>;

    /// Puts R in front of the paths of the interval of `child`, and joins it to that of `header`.
    fn attach<A: Weighted, T: Tally>(
        &mut self,
        run: &mut Run<'_, A, T>,
        header: NodeId,
        child: NodeId,
        reaching: A::Value,
    ) -> Result<(), BudgetError>;
}

pub(super) fn solve<A: Weighted, T: Tally, I: Intervals>(
    run: &mut Run<'_, A, T>,
    decomposition: &Decomposition,
    intervals: &mut I,
) -> Result<(), BudgetError> {
    intervals.reset(run, decomposition);
    for edges in decomposition.self_loops().chunk_by(|a, b| a.source() == b.source()) {
        if let Some(cycle) = union::<_, _, I>(run, edges.iter().copied()) {
            let looping = run.algebra.star(&cycle);
            intervals.prefix(run, edges[0].source(), &looping)?;
        }
    }
    for group in decomposition.groups() {
        match (decomposition.idom(group[0]), group) {
            (Some(header), &[child]) => compose(run, decomposition, intervals, header, child)?,
            (Some(header), _) => compose_group(run, decomposition, intervals, header, group)?,
            (None, _) => {}
        }
    }
    Ok(())
}

/// The paths that end with one of `edges`, or `None` if there is no edge.
#[inline(always)]
fn union<A: Weighted, T, I: Intervals>(
    run: &mut Run<'_, A, T>,
    edges: impl Iterator<Item = Edge>,
) -> Option<A::Value> {
    weighted::union(run.algebra, edges, |algebra, edge| I::through(algebra, run.forest, edge))
}

/// Joins the interval of `child` to that of its immediate dominator, `header`.
#[inline]
fn compose<A: Weighted, T: Tally, I: Intervals>(
    run: &mut Run<'_, A, T>,
    decomposition: &Decomposition,
    intervals: &mut I,
    header: NodeId,
    child: NodeId,
) -> Result<(), BudgetError> {
    let forward = decomposition.forward_edges(child).map(|forward| forward.edge);
    let mut reaching = union::<_, _, I>(run, forward).unwrap_or_else(|| run.algebra.zero());
    if let Some(returning) = union::<_, _, I>(run, decomposition.back_edges(child)) {
        let cycle = run.algebra.seq(&reaching, &returning);
        let looping = run.algebra.star(&cycle);
        intervals.prefix(run, header, &looping)?;
        reaching = run.algebra.seq(&looping, &reaching);
    }
    intervals.attach(run, header, child, reaching)
}

/// As [`compose`], for siblings that form a cycle.
#[cold]
fn compose_group<A: Weighted, T: Tally, I: Intervals>(
    run: &mut Run<'_, A, T>,
    decomposition: &Decomposition,
    intervals: &mut I,
    header: NodeId,
    group: &[NodeId],
) -> Result<(), BudgetError> {
    run.system.reset(group.len());
    for (target, &child) in group.iter().enumerate() {
        for ForwardEdge { edge, top, .. } in decomposition.forward_edges(child) {
            let paths = I::through(run.algebra, run.forest, edge);
            // An edge from under a member of the group depends on the paths to that member. Any
            // other comes from the interval of the header, whose paths are known.
            match top.and_then(|top| group.binary_search(&top).ok()) {
                Some(source) => run.system.add_coefficient(run.algebra, source, target, paths),
                None => run.system.add_constant(run.algebra, target, paths),
            }
        }
    }
    run.solve_group(group)?;

    let mut cycles = None;
    for (place, &child) in group.iter().enumerate() {
        if let Some(returning) = union::<_, _, I>(run, decomposition.back_edges(child)) {
            let entering = run.solution(place);
            let cycle = run.algebra.seq(&entering, &returning);
            accumulate(run.algebra, &mut cycles, cycle);
        }
    }
    let looping = cycles.map(|cycles| run.algebra.star(&cycles));
    if let Some(looping) = &looping {
        intervals.prefix(run, header, looping)?;
    }
    for (place, &child) in group.iter().enumerate() {
        let mut reaching = run.solution(place);
        if let Some(looping) = &looping {
            reaching = run.algebra.seq(looping, &reaching);
        }
        intervals.attach(run, header, child, reaching)?;
    }
    Ok(())
}
