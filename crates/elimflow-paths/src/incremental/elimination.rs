//! Bringing the final equations up to date: the paper's selective eager elimination.
//!
//! A *derived edge* leads from a node to a member of its dominance frontier, and stands for the paths
//! there through the nodes that it strictly dominates. A node's own edges and its children's derived
//! edges give its children's final equations and its own derived edges. The [module](super) has an
//! example.
//!
//! The paper keeps only the equations. Keeping the derived edges too spares the walk up the tree for
//! each edge, stops a change at the first value that stays the same, and makes the update of the
//! frontiers (section 13) the same step as that of the equations.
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
use super::state::State;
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

    /// Notes that the paths from `node` to `targets`, among the nodes under `node`, may differ.
    pub(super) fn invalidate(
        &mut self,
        state: &State<V>,
        node: NodeId,
        targets: impl IntoIterator<Item = NodeId>,
    ) {
        if let Some(level) = state.dominators.level(node) {
            self.stale.extend(targets.into_iter().map(|target| (level, node, target)));
        }
    }

    pub(super) fn clear(&mut self) {
        self.stale.clear();
    }

    /// Mends all that is stale, and queues the nodes whose equations change in `propagation`. It
    /// stops halfway once it has added more than `most_derived` derived edges: each is decided only
    /// once, so they would all stay.
    pub(super) fn run(
        &mut self,
        state: &mut State<V>,
        algebra: &mut impl Algebra<Value = V>,
        propagation: &mut Propagation,
        budget: &mut Budget,
        most_derived: u64,
    ) -> Result<(), BudgetError> {
        while let Some(&(level, parent, _)) = self.stale.peek()
            && state.added_count <= most_derived
        {
            self.projection.clear();
            while let Some(&(_, node, target)) = self.stale.peek()
                && node == parent
            {
                self.stale.pop();
                self.projection.add_stale(target);
            }
            self.projection.close(state, parent);
            budget.spend(self.projection.derived_count() as u64, Work::DerivedEdges)?;
            self.eliminate_under((level, parent), state, algebra, propagation, budget)?;
        }
        Ok(())
    }

    fn eliminate_under(
        &mut self,
        (level, parent): (usize, NodeId),
        state: &mut State<V>,
        algebra: &mut impl Algebra<Value = V>,
        propagation: &mut Propagation,
        budget: &mut Budget,
    ) -> Result<(), BudgetError> {
        let Self { stale, projection, components, system } = self;
        let components = projection.components(components);
        debug_assert_eq!(state.dominators.level(parent), Some(level));
        for component in components.topological_order() {
            let members = components.nodes(component);
            // The component's inputs come before it, and have all kept their values.
            if !members.iter().any(|&member| projection.is_stale(member)) {
                continue;
            }
            // Siblings on a cycle are an irreducible region, or one loop's header by itself.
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
                // The paths to a child are its final equation, and leave no derived edge to it. The
                // paths to any other member are the derived edge.
                let is_child = state.dominators.idom(target) == Some(parent);
                if is_child && state.set_equation(target, paths.take()) {
                    projection.invalidate_dependents(member);
                    propagation.invalidate(Some(level + 1), target);
                }
                if state.set_derived(parent, target, paths) {
                    match state.dominators.idom(parent) {
                        Some(idom) => stale.push((level - 1, idom, target)),
                        // The entry's derived edge is the cycles through it, which begin every path.
                        None => propagation.invalidate(Some(level), parent),
                    }
                }
            }
        }
        Ok(())
    }
}
