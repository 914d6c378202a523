//! Bound sets from scratch.

use elimflow_graph::{Edge, Graph, NodeId};

use super::Binding;
use super::passing::{Passing, PassingAlgebra};
use crate::{BudgetError, Options, Paths};

/// Each procedure's formal bound set. The [module](super) has an example.
#[derive(Clone, Debug)]
pub struct BoundSets {
    paths: Paths<Option<Passing>>,
}

impl BoundSets {
    /// Solves the call graph `graph`, in which each call has `passed` the parameters at the first
    /// positions of its pairs as those at the second. It costs the chosen solver's operations, each
    /// near-linear in the size of the sets that it forms.
    ///
    /// # Errors
    ///
    /// As [`solve`](crate::solve).
    pub fn new<P: IntoIterator<Item = (usize, usize)>>(
        graph: &impl Graph,
        entry: NodeId,
        mut passed: impl FnMut(Edge) -> P,
        options: &Options,
    ) -> Result<Self, BudgetError> {
        let weight = |_: &mut _, call: Edge| Some(Passing::call(call.source(), passed(call)));
        Ok(Self { paths: crate::solve(graph, entry, &mut PassingAlgebra, weight, options)? })
    }

    /// The bound set of `procedure`, ascending, or `None` if the entry never calls it. O(1).
    pub fn get(&self, procedure: NodeId) -> Option<&[Binding]> {
        self.paths.get(procedure)?.as_ref().map(Passing::bound)
    }
}
