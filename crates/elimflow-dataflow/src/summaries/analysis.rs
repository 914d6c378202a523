//! A problem from closures.

use core::convert::Infallible;
use core::fmt;

use elimflow_code::Lattice;
use elimflow_graph::NodeId;

use super::{Callees, Problem};

/// A [`Problem`] from closures. The [module](super) has an example.
///
/// In a recursion each computed summary replaces the one before, until `==` finds no change. If
/// that need not end, give it a [lattice](Self::with_lattice).
#[derive(Clone)]
pub struct Analysis<S, I, C, J = fn(&S, &S) -> S, W = fn(usize, &S, &S) -> S> {
    unknown: S,
    start: I,
    compute: C,
    lattice: Option<Lattice<S, J, W>>,
    flows_to_callees: bool,
}

impl<S, I: FnMut(NodeId) -> S, C: FnMut(NodeId, &Callees<'_, S>) -> S> Analysis<S, I, C> {
    /// Summaries that `compute` makes from those of a procedure's callees. A recursive procedure
    /// has the summary that `start` gives until it is first computed, and `unknown` stands for a
    /// procedure outside the call graph.
    pub fn from_callees(unknown: S, start: I, compute: C) -> Self {
        Self { unknown, start, compute, lattice: None, flows_to_callees: false }
    }

    /// As [`from_callees`](Self::from_callees), but `compute` gets the summaries of a procedure's
    /// callers. See [`Problem::flows_to_callees`].
    pub fn from_callers(unknown: S, start: I, compute: C) -> Self {
        Self { flows_to_callees: true, ..Self::from_callees(unknown, start, compute) }
    }

    /// In a recursion, joins each computed summary with the one before, and widens if `lattice` does.
    /// What is widened [can depend on the ids](super) of the recursion's members.
    pub fn with_lattice<J, W>(self, lattice: Lattice<S, J, W>) -> Analysis<S, I, C, J, W> {
        let Self { unknown, start, compute, flows_to_callees, .. } = self;
        Analysis { unknown, start, compute, lattice: Some(lattice), flows_to_callees }
    }
}

impl<S, I, C, J, W> Problem for Analysis<S, I, C, J, W>
where
    S: Clone + PartialEq,
    I: FnMut(NodeId) -> S,
    C: FnMut(NodeId, &Callees<'_, S>) -> S,
    J: Fn(&S, &S) -> S,
    W: Fn(usize, &S, &S) -> S,
{
    type Summary = S;

    fn flows_to_callees(&self) -> bool {
        self.flows_to_callees
    }

    fn start_of(&mut self, procedure: NodeId) -> S {
        (self.start)(procedure)
    }

    fn unknown(&mut self) -> S {
        self.unknown.clone()
    }

    fn join(&mut self, summary: &mut S, other: &S) -> bool {
        if let Some(lattice) = &self.lattice {
            return lattice.join(summary, other);
        }
        let differs = summary != other;
        summary.clone_from(other);
        differs
    }

    fn widen(&mut self, _: NodeId, round: usize, summary: &mut S, other: &S) -> bool {
        match &self.lattice {
            Some(lattice) => lattice.widen(round, summary, other),
            None => self.join(summary, other),
        }
    }

    fn compute(&mut self, procedure: NodeId, callees: &Callees<'_, S>) -> Result<S, Infallible> {
        Ok((self.compute)(procedure, callees))
    }
}

impl<S, I, C, J, W> fmt::Debug for Analysis<S, I, C, J, W> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut fields = f.debug_struct("Analysis");
        fields.field("lattice", &self.lattice).field("flows_to_callees", &self.flows_to_callees);
        fields.finish_non_exhaustive()
    }
}
