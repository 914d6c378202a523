//! Lengauer and Tarjan, "A fast algorithm for finding dominators in a flowgraph" (1979), with simple
//! linking.
//!
//! Take the tree path from a vertex up to its semidominator, that one left out, and on it the vertex
//! with the earliest semidominator. Invariant: if that is the vertex itself, its semidominator is
//! its immediate dominator; otherwise the two have the same immediate dominator. O(m log n).

use alloc::vec::Vec;
use core::mem;

use crate::buffer::refill;
use crate::link_eval::{Link, LinkEval};
use crate::spanning::{NONE, Number, SpanningTree};

/// A semidominator, and the vertex that has it.
type Label = (Number, Number);

#[derive(Clone, Debug, Default)]
pub(super) struct LengauerTarjan {
    links: Vec<Link<Label>>,
    /// Until a vertex's turn, the first of those that it semidominates. After it, the next one with
    /// the same semidominator as itself.
    buckets: Vec<Number>,
    /// An earlier vertex with the same immediate dominator, or [`NONE`] if `idom` is already exact.
    same_idom_as: Vec<Number>,
}

impl LengauerTarjan {
    /// Sets each vertex's `idom`, whatever it held before.
    pub(super) fn solve(&mut self, tree: &mut SpanningTree<'_>) {
        let count = tree.vertices.len();
        let mut links = mem::take(&mut self.links);
        let room = refill(&mut links, count, Link::default());
        let forest = &mut LinkEval::new(room, tree.vertices, |_, _| (NONE, NONE));
        self.buckets.clear();
        self.buckets.resize(count, NONE);
        self.same_idom_as.resize(count, NONE);

        for number in (1..count as Number).rev() {
            self.empty_bucket(tree, forest, number);
            self.file_under_semidominator(tree, forest, number);
        }
        self.empty_bucket(tree, forest, 0);
        self.links = links;

        for (number, &earlier) in self.same_idom_as.iter().enumerate().skip(1) {
            if earlier != NONE {
                tree.vertices[number].idom = tree.vertices[earlier as usize].idom;
            }
        }
    }

    fn file_under_semidominator(
        &mut self,
        tree: &SpanningTree<'_>,
        forest: &mut LinkEval<'_, Label>,
        number: Number,
    ) {
        let vertex = &tree.vertices[number as usize];
        let mut semidominator = vertex.parent;
        for source in tree.other_predecessors(vertex) {
            let (least, _) = forest.eval(source, number, (source, source));
            semidominator = semidominator.min(least);
        }
        forest.set_label(number, (semidominator, number));
        self.buckets[number as usize] = self.buckets[semidominator as usize];
        self.buckets[semidominator as usize] = number;
    }

    fn empty_bucket(
        &mut self,
        tree: &mut SpanningTree<'_>,
        forest: &mut LinkEval<'_, Label>,
        semidominator: Number,
    ) {
        let mut member = self.buckets[semidominator as usize];
        while member != NONE {
            let (least, holder) = forest.eval(member, semidominator, (NONE, NONE));
            // If `least` is earlier, a path from above the semidominator leads to `holder`.
            self.same_idom_as[member as usize] = if least < semidominator { holder } else { NONE };
            tree.vertices[member as usize].idom = semidominator;
            member = self.buckets[member as usize];
        }
    }
}
