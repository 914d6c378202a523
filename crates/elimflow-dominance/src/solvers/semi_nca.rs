//! Semi-NCA: Georgiadis, Tarjan and Werneck, "Finding dominators in practice" (2006).
//!
//! A vertex's semidominator is the earliest one with a path to it through later vertices only.
//! Invariant: its immediate dominator is the nearest dominator of its parent that is not later than
//! its semidominator. O(m log n) for the semidominators; the climbs to those dominators are short on
//! real code, but O(n²) at worst.

use alloc::vec::Vec;
use core::hint::select_unpredictable;

use crate::link_eval::{BLIND_STEPS, LinkEval};
use crate::spanning::{Number, SpanningTree, Vertex};

#[derive(Clone, Debug, Default)]
pub(super) struct SemiNca {
    forest: LinkEval<Number>,
    /// The vertices that a non-tree edge enters, ascending. Any other's dominator is its parent.
    joins: Vec<Number>,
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
        self.joins.resize(vertices.len(), 0);
        let (joins, mut count) = (self.joins.as_mut_slice(), 0);
        for (number, vertex) in vertices.iter().enumerate() {
            joins[count] = number as Number;
            count += usize::from(vertex.is_join());
        }
        self.joins.truncate(count);
    }

    /// Leaves each vertex's semidominator in its `idom`.
    fn find_semidominators(&mut self, tree: &mut SpanningTree) {
        self.forest.reset(&tree.vertices, |vertex| vertex.parent);
        for &join in self.joins.iter().rev() {
            let vertex = &mut tree.vertices[join as usize];
            let mut semidominator = vertex.parent;
            for source in tree.edges.sources(vertex) {
                (_, semidominator) = self.forest.eval(source, join, semidominator.min(source));
            }
            vertex.idom = semidominator;
            self.forest.set_label(join, semidominator);
        }
    }

    fn climb_to_dominators(&self, vertices: &mut [Vertex], budget: usize) -> bool {
        let mut steps = 0;
        for &join in &self.joins {
            let Vertex { parent: mut idom, idom: semidominator, .. } = vertices[join as usize];
            for _ in 0..BLIND_STEPS {
                let above = vertices[idom as usize].idom;
                idom = select_unpredictable(idom > semidominator, above, idom);
            }
            while idom > semidominator {
                idom = vertices[idom as usize].idom;
                steps += 1;
            }
            vertices[join as usize].idom = idom;
            if steps > budget {
                return false;
            }
        }
        true
    }
}
