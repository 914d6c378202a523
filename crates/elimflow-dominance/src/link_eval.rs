//! Minima along paths of the spanning tree: the link-eval forest of Lengauer and Tarjan (1979), with
//! the one-pass path halving of Tarjan and van Leeuwen, "Worst-case analysis of set union
//! algorithms" (1984).
//!
//! Callers go against the preorder, so the linked vertices are those above a falling `floor`, and
//! linking takes no work. Invariant: a linked vertex's `least` is the minimum of the labels from
//! itself up to its `ancestor`, that one left out. O(log n) for each call, amortised.

use alloc::vec::Vec;
use core::hint::select_unpredictable;

use crate::spanning::{Number, Vertex};

/// Most climbs in real code are no longer than this. Taking so many steps every time, without a
/// branch, costs less than mispredicting where a climb ends.
pub(crate) const BLIND_STEPS: usize = 3;

/// Blind steps shorten no path, which is a loss once each of them misses the cache.
const CACHED_LINKS: usize = 1 << 15;

#[derive(Clone, Copy, Debug)]
struct Link<L> {
    ancestor: Number,
    least: L,
}

/// A spanning tree with a label `L` on each vertex.
#[derive(Clone, Debug, Default)]
pub(crate) struct LinkEval<L> {
    links: Vec<Link<L>>,
}

impl<L: Copy + Ord> LinkEval<L> {
    pub(crate) fn reset(&mut self, vertices: &[Vertex], label: impl Fn(&Vertex) -> L) {
        self.links.clear();
        self.links.extend(vertices.iter().map(|v| Link { ancestor: v.parent, least: label(v) }));
    }

    /// Relabels a vertex that has not been above the floor yet.
    #[inline]
    pub(crate) fn set_label(&mut self, vertex: Number, label: L) {
        self.links[vertex as usize].least = label;
    }

    /// Climbs from `vertex` to its first ancestor that is not above `floor`. Returns that one, and
    /// the minimum of `least` and the labels that were passed on the way.
    #[inline]
    pub(crate) fn eval(&mut self, mut vertex: Number, floor: Number, mut least: L) -> (Number, L) {
        if self.links.len() <= CACHED_LINKS {
            for _ in 0..BLIND_STEPS {
                let link = self.links[vertex as usize];
                least = select_unpredictable(vertex > floor, least.min(link.least), least);
                vertex = select_unpredictable(vertex > floor, link.ancestor, vertex);
            }
        }
        while vertex > floor {
            let mut link = self.links[vertex as usize];
            if link.ancestor > floor {
                let above = self.links[link.ancestor as usize];
                link = Link { ancestor: above.ancestor, least: link.least.min(above.least) };
                self.links[vertex as usize] = link;
            }
            least = least.min(link.least);
            vertex = link.ancestor;
        }
        (vertex, least)
    }
}
