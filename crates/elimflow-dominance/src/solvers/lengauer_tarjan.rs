//! Lengauer and Tarjan, "A fast algorithm for finding dominators in a flowgraph" (1979), with simple
//! linking.
//!
//! Take the tree path from a vertex up to its semidominator, that one left out, and on it the vertex
//! with the earliest semidominator. Invariant: if that is the vertex itself, its semidominator is
//! its immediate dominator; otherwise the two have the same immediate dominator. O(m log n).

use alloc::vec::Vec;

use crate::link_eval::LinkEval;
use crate::spanning::{NONE, Number, SpanningTree};

#[derive(Clone, Debug, Default)]
pub(super) struct LengauerTarjan {
    /// Labels are a semidominator and its vertex.
    forest: LinkEval<(Number, Number)>,
    /// Until a vertex's turn, the first of those that it semidominates. After it, the next one with
    /// the same semidominator as itself.
    buckets: Vec<Number>,
    /// An earlier vertex with the same immediate dominator, or [`NONE`] if `idom` is already exact.
    same_idom_as: Vec<Number>,
}

impl LengauerTarjan {
    /// Sets each vertex's `idom`, whatever it held before.
    pub(super) fn solve(&mut self, tree: &mut SpanningTree) {
        let count = tree.vertices.len();
        self.forest.reset(&tree.vertices, |_| (NONE, NONE));
        self.buckets.clear();
        self.buckets.resize(count, NONE);
        self.same_idom_as.resize(count, NONE);

        for number in (1..count as Number).rev() {
            self.empty_bucket(tree, number);
            self.file_under_semidominator(tree, number);
        }
        self.empty_bucket(tree, 0);

        for (number, &earlier) in self.same_idom_as.iter().enumerate().skip(1) {
            if earlier != NONE {
                tree.vertices[number].idom = tree.vertices[earlier as usize].idom;
            }
        }
    }

    fn file_under_semidominator(&mut self, tree: &SpanningTree, number: Number) {
        let vertex = &tree.vertices[number as usize];
        let mut semidominator = vertex.parent;
        for source in tree.edges.sources(vertex) {
            let (_, (least, _)) = self.forest.eval(source, number, (source, source));
            semidominator = semidominator.min(least);
        }
        self.forest.set_label(number, (semidominator, number));
        self.buckets[number as usize] = self.buckets[semidominator as usize];
        self.buckets[semidominator as usize] = number;
    }

    fn empty_bucket(&mut self, tree: &mut SpanningTree, semidominator: Number) {
        let mut member = self.buckets[semidominator as usize];
        while member != NONE {
            let (_, (least, holder)) = self.forest.eval(member, semidominator, (NONE, NONE));
            // If `least` is earlier, a path from above the semidominator leads to `holder`.
            self.same_idom_as[member as usize] = if least < semidominator { holder } else { NONE };
            tree.vertices[member as usize].idom = semidominator;
            member = self.buckets[member as usize];
        }
    }
}
