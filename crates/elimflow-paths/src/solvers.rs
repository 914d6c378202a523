//! The solvers, and the buffers that they share. Each leaves in the forest's labels the paths from
//! the entry to each node, and `zero` where there is none.

mod adt;
mod dj;
mod loops;

use elimflow_decomp::DecompositionWorkspace;
use elimflow_graph::{Graph, NodeId, assert_node};

use crate::budget::{Budget, BudgetError};
use crate::counts::Tally;
use crate::forest::Forest;
use crate::system::LinearSystem;
use crate::weighted::Weighted;
use crate::{Options, Solver};

#[derive(Clone, Debug)]
pub(crate) struct Solvers<V> {
    decomposition: DecompositionWorkspace,
    forest: Forest<V>,
    system: LinearSystem<V>,
    simple: adt::Simple,
    delayed: adt::Delayed,
    dj: dj::JEdges<V>,
    nest: loops::Nest,
}

/// What every step of a solver that follows the dominator tree works with.
struct Run<'a, A: Weighted, T> {
    algebra: &'a mut A,
    forest: &'a mut Forest<A::Value>,
    system: &'a mut LinearSystem<A::Value>,
    budget: Budget,
    tally: &'a mut T,
}

impl<V> Default for Solvers<V> {
    fn default() -> Self {
        Self {
            decomposition: DecompositionWorkspace::new(),
            forest: Forest::default(),
            system: LinearSystem::default(),
            simple: adt::Simple::default(),
            delayed: adt::Delayed::default(),
            dj: dj::JEdges::default(),
            nest: loops::Nest::default(),
        }
    }
}

impl<V: Clone> Solvers<V> {
    /// The paths from `entry` to each node below the bound.
    pub(crate) fn solve(
        &mut self,
        graph: &impl Graph,
        entry: NodeId,
        algebra: &mut impl Weighted<Value = V>,
        options: &Options,
        tally: &mut impl Tally,
    ) -> Result<&mut [V], BudgetError> {
        assert_node(graph, entry);
        self.forest.reset(graph.node_bound(), algebra.zero());
        self.forest.labels[entry] = algebra.one();
        if options.solver() == Solver::Auto
            && let Some(nest) = self.nest.find(graph, entry)
        {
            loops::solve(algebra, &mut self.forest, nest);
        } else {
            self.solve_by_dominators(graph, entry, algebra, options, tally)?;
        }
        Ok(&mut self.forest.labels.as_mut_slice()[..graph.node_bound()])
    }

    #[inline(never)]
    fn solve_by_dominators(
        &mut self,
        graph: &impl Graph,
        entry: NodeId,
        algebra: &mut impl Weighted<Value = V>,
        options: &Options,
        tally: &mut impl Tally,
    ) -> Result<(), BudgetError> {
        let Self { decomposition, forest, system, simple, delayed, dj, .. } = self;
        let decomposition = decomposition.compute(graph, entry);
        let budget = options.budget_for(decomposition.edge_count());
        let run = &mut Run { algebra, forest, system, budget, tally };
        match options.solver() {
            Solver::AdtSimple => adt::solve(run, decomposition, simple),
            Solver::Auto | Solver::AdtDelayed => adt::solve(run, decomposition, delayed),
            Solver::DjEager => dj.solve(run, decomposition, dj::Method::Eager),
            Solver::DjDelayed => dj.solve(run, decomposition, dj::Method::Delayed),
        }?;
        forest.propagate(algebra);
        Ok(())
    }
}

impl<A: Weighted, T: Tally> Run<'_, A, T> {
    /// Solves the system of an irreducible group, whose unknowns are the places of its nodes.
    fn solve_group(&mut self, group: &[NodeId]) -> Result<(), BudgetError> {
        self.tally.count(|counts| {
            counts.irreducible_groups += 1;
            counts.largest_group = counts.largest_group.max(group.len() as u64);
        });
        self.system.solve(self.algebra, &mut self.budget)
    }

    /// The paths from the parent of the group just solved to its node at `place`.
    fn solution(&mut self, place: usize) -> A::Value {
        self.system.value(place).cloned().unwrap_or_else(|| self.algebra.zero())
    }
}
