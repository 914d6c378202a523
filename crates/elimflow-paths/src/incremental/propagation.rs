//! Bringing the solutions up to date, down the dominator tree: section 14 of the paper.
//!
//! Invariant: a node's paths are its immediate dominator's, then its final equation. Nodes are taken
//! by ascending level, so each costs one product, and a node's children are visited only if its
//! value has changed.

use alloc::collections::BinaryHeap;
use alloc::vec::Vec;
use core::cmp::Reverse;

use elimflow_expr::Algebra;
use elimflow_graph::NodeId;

use super::state::State;

/// The nodes whose solutions are stale.
#[derive(Clone, Debug, Default)]
pub(super) struct Propagation {
    /// By level, the unreachable first. A node may be here more than once.
    stale: BinaryHeap<Reverse<(Option<usize>, NodeId)>>,
}

impl Propagation {
    /// `level` is that of `node`, or `None` if it is unreachable.
    pub(super) fn invalidate(&mut self, level: Option<usize>, node: NodeId) {
        self.stale.push(Reverse((level, node)));
    }

    pub(super) fn clear(&mut self) {
        self.stale.clear();
    }

    /// Mends all that is stale, and adds the nodes whose values change to `changed`.
    pub(super) fn run<A: Algebra<Value: PartialEq>>(
        &mut self,
        state: &mut State<A::Value>,
        algebra: &mut A,
        changed: &mut Vec<NodeId>,
    ) {
        while let Some(next @ Reverse((level, node))) = self.stale.pop() {
            if self.stale.peek() == Some(&next) {
                continue;
            }
            let paths = paths_to(node, state, algebra);
            debug_assert_eq!(paths.is_some(), level.is_some());
            if state.nodes[node].paths != paths {
                state.nodes[node].paths = paths;
                changed.push(node);
                let below = level.map(|level| level + 1);
                state.dominators.children(node).for_each(|child| self.invalidate(below, child));
            }
        }
    }
}

fn paths_to<A: Algebra>(
    node: NodeId,
    state: &State<A::Value>,
    algebra: &mut A,
) -> Option<A::Value> {
    let solved = &state.nodes[node];
    if node != state.dominators.entry() {
        // A path to the node passes its immediate dominator, and is cut at its last visit there.
        let above = state.nodes[solved.idom?].paths.as_ref()?;
        return Some(algebra.seq(above, solved.equation.as_ref()?));
    }
    // The entry's frontier can hold only the entry.
    let returns = solved.frontier.first().map(|(_, cycle)| algebra.star(cycle));
    Some(match (&state.start, returns) {
        (Some(start), Some(returns)) => algebra.seq(start, &returns),
        (start, returns) => returns.or_else(|| start.clone()).unwrap_or_else(|| algebra.one()),
    })
}
