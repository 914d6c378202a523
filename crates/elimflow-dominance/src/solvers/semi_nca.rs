//! Semi-NCA: Georgiadis, Tarjan and Werneck, "Finding dominators in practice" (2006).
//!
//! A vertex's semidominator is the earliest one with a path to it through later vertices only.
//! Invariant: its immediate dominator is the nearest dominator of its parent that is not later than
//! its semidominator. O(m log n) for the semidominators; the climbs to those dominators are short on
//! real code, but O(n²) at worst.

use crate::link_eval::LinkEval;
use crate::spanning::{Number, SpanningTree, Vertex};

#[derive(Clone, Debug, Default)]
pub(super) struct SemiNca {
    forest: LinkEval<Number>,
}

impl SemiNca {
    /// Sets each vertex's `idom`, or gives up with `false` once it has climbed `budget` steps.
    pub(super) fn solve_within(&mut self, tree: &mut SpanningTree, budget: usize) -> bool {
        self.find_semidominators(tree);
        climb_to_dominators(&mut tree.vertices, budget)
    }

    /// Leaves each vertex's semidominator in its `idom`.
    fn find_semidominators(&mut self, tree: &mut SpanningTree) {
        self.forest.reset(&tree.vertices, |vertex| vertex.parent);
        for (number, vertex) in tree.vertices.iter_mut().enumerate().rev() {
            for source in tree.edges.sources(vertex) {
                vertex.idom = self.forest.eval(source, number as Number, vertex.idom.min(source)).1;
            }
            self.forest.set_label(number as Number, vertex.idom);
        }
    }
}

fn climb_to_dominators(vertices: &mut [Vertex], budget: usize) -> bool {
    let mut steps = 0;
    for number in 1..vertices.len() {
        let Vertex { parent: mut idom, idom: semidominator, .. } = vertices[number];
        while idom > semidominator {
            idom = vertices[idom as usize].idom;
            steps += 1;
        }
        vertices[number].idom = idom;
        if steps > budget {
            return false;
        }
    }
    true
}
