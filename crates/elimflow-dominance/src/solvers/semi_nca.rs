//! Semi-NCA: Georgiadis, Tarjan and Werneck, "Finding dominators in practice" (2006).
//!
//! A vertex's semidominator is the earliest vertex with a path to it through later vertices only. Its
//! immediate dominator is the nearest dominator of its parent that is not later than its
//! semidominator.
//!
//! ```text
//! 0 → 1 → 2 → 3      with 0 → 2 and 1 → 3
//! ```
//!
//! The semidominator of 2 is 0, and that of 3 is 1. The climb for 2 goes from its parent 1 to 0. The
//! climb for 3 goes from its parent 2 straight to 0, so 1 does not dominate it.
//!
//! O(m log n) for the semidominators. The climbs are short on real code, but O(n²) at worst.

use alloc::vec::Vec;
use core::hint::select_unpredictable;

use crate::buffer::set_len;
use crate::link_eval::{BRANCHLESS_STEPS, LinkEval};
use crate::spanning::{Number, SpanningTree, Vertex};

#[derive(Clone, Debug, Default)]
pub(super) struct SemiNca {
    forest: LinkEval<Number>,
    /// The vertices that a non-tree edge enters, ascending. Any other's dominator is its parent.
    joins: Vec<Join>,
}

#[derive(Clone, Copy, Debug, Default)]
struct Join {
    vertex: Number,
    semidominator: Number,
}

impl SemiNca {
    /// Sets each vertex's `idom`, or gives up with `false` once it has climbed `budget` steps.
    pub(super) fn solve_within(&mut self, tree: &mut SpanningTree, budget: usize) -> bool {
        if tree.edges.is_empty() {
            return true;
        }
        self.find_joins(&tree.vertices);
        self.find_semidominators(tree);
        self.climb_to_dominators(&mut tree.vertices, budget)
    }

    fn find_joins(&mut self, vertices: &[Vertex]) {
        // Every vertex is written and only a join is kept, for a branch here could not be predicted.
        let (joins, mut count) = (set_len(&mut self.joins, vertices.len(), Join::default()), 0);
        for (number, vertex) in vertices.iter().enumerate() {
            joins[count].vertex = number as Number;
            count += usize::from(vertex.is_join());
        }
        self.joins.truncate(count);
    }

    fn find_semidominators(&mut self, tree: &SpanningTree) {
        self.forest.reset(&tree.vertices, |vertex| vertex.parent);
        for join in self.joins.iter_mut().rev() {
            let vertex = &tree.vertices[join.vertex as usize];
            let mut semidominator = vertex.parent;
            for source in tree.edges.sources(vertex) {
                (_, semidominator) =
                    self.forest.eval(source, join.vertex, semidominator.min(source));
            }
            join.semidominator = semidominator;
            self.forest.set_label(join.vertex, semidominator);
        }
    }

    fn climb_to_dominators(&self, vertices: &mut [Vertex], budget: usize) -> bool {
        let mut steps = 0;
        // In preorder, every vertex that a climb passes already has its immediate dominator.
        for &Join { vertex, semidominator } in &self.joins {
            let mut idom = vertices[vertex as usize].parent;
            debug_assert!(semidominator <= idom);
            for _ in 0..BRANCHLESS_STEPS {
                let above = vertices[idom as usize].idom;
                idom = select_unpredictable(idom > semidominator, above, idom);
            }
            while idom > semidominator {
                idom = vertices[idom as usize].idom;
                steps += 1;
            }
            vertices[vertex as usize].idom = idom;
            if steps > budget {
                return false;
            }
        }
        true
    }
}
