//! Bringing the final equations up to date: the paper's selective eager elimination.
//!
//! A node's own edges and its children's derived edges give its children's final equations and its
//! own derived edges. The paper keeps only the equations. Keeping the derived edges too spares the
//! walk up the tree for each edge, stops a change at the first value that stays the same, and makes
//! the update of the frontiers (section 13) the same step as that of the equations.
//!
//! Invariant: a value can be wrong only if it is queued, or depends on one that is. Nodes are taken
//! deepest first, and under one node the components of the projection graph in topological order,
//! so the algebra computes each stale value once. A visited node also costs one look at each of its
//! own edges and its children's derived edges.

use alloc::collections::BinaryHeap;

use elimflow_expr::Algebra;
use elimflow_graph::{ComponentsWorkspace, NodeId};

use super::projection::Projection;
use super::propagation::Propagation;
use super::state::{State, replace};
use crate::budget::{Budget, BudgetError, Work};
use crate::system::LinearSystem;

/// The values that are stale, and the buffers that mend them.
#[derive(Clone, Debug)]
pub(super) struct Elimination<V> {
    /// Each as the level of a node, the node, and a child of it or a target of its derived edges.
    stale: BinaryHeap<(usize, NodeId, NodeId)>,
    projection: Projection,
    components: ComponentsWorkspace,
    system: LinearSystem<V>,
}

impl<V: Clone + PartialEq> Elimination<V> {
    pub(super) fn new() -> Self {
        Self {
            stale: BinaryHeap::new(),
            projection: Projection::default(),
            components: ComponentsWorkspace::new(),
            system: LinearSystem::default(),
        }
    }

    /// Notes that the paths from `node` to `target`, among the nodes under `node`, may differ.
    pub(super) fn invalidate(&mut self, state: &State<V>, node: NodeId, target: NodeId) {
        self.stale.extend(state.dominators.level(node).map(|level| (level, node, target)));
    }

    /// Mends all that is stale, and queues the nodes whose equations change in `propagation`.
    pub(super) fn run(
        &mut self,
        state: &mut State<V>,
        algebra: &mut impl Algebra<Value = V>,
        propagation: &mut Propagation,
        budget: &mut Budget,
    ) -> Result<(), BudgetError> {
        while let Some(&(_, top, _)) = self.stale.peek() {
            self.projection.clear();
            while let Some(&(_, node, target)) = self.stale.peek()
                && node == top
            {
                self.stale.pop();
                self.projection.add_stale(target);
            }
            self.projection.close(state, top);
            budget.spend(self.projection.derived_count() as u64, Work::DerivedEdges)?;
            self.eliminate_under(top, state, algebra, propagation, budget)?;
        }
        Ok(())
    }

    fn eliminate_under(
        &mut self,
        top: NodeId,
        state: &mut State<V>,
        algebra: &mut impl Algebra<Value = V>,
        propagation: &mut Propagation,
        budget: &mut Budget,
    ) -> Result<(), BudgetError> {
        let Self { stale, projection, components, system } = self;
        let components = projection.components(components);
        let level = state.dominators.level(top).unwrap_or_default();
        for component in components.topological_order() {
            let members = components.nodes(component);
            if !members.iter().any(|&member| projection.is_stale(member)) {
                continue;
            }
            let is_cyclic = components.is_cyclic(component);
            if is_cyclic {
                projection.fill(system, members, state, algebra);
                system.solve(algebra, budget)?;
            }
            for (unknown, &member) in members.iter().enumerate() {
                let target = projection.node(member);
                let mut paths = if is_cyclic {
                    system.value(unknown).cloned()
                } else {
                    projection.sum(member, state, algebra)
                };
                let is_child = state.dominators.idom(target) == Some(top);
                if is_child && replace(&mut state.nodes[target].equation, paths.take()) {
                    projection.invalidate_dependents(member);
                    propagation.invalidate(state, target);
                }
                if state.nodes[top].set_derived(target, paths) {
                    match state.dominators.idom(top) {
                        Some(idom) => stale.push((level - 1, idom, target)),
                        None => propagation.invalidate(state, top),
                    }
                }
            }
        }
        Ok(())
    }
}
