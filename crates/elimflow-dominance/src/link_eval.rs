//! Minima along paths of the spanning tree: the link-eval forest of Lengauer and Tarjan (1979), with
//! the one-pass path halving of Tarjan and van Leeuwen, "Worst-case analysis of set union
//! algorithms" (1984).
//!
//! Callers go against the preorder, so the linked vertices are those numbered above a falling `floor`,
//! and linking takes no work. Invariant: a linked vertex's `least` is the minimum of the labels from
//! itself up to its `ancestor`, that one left out. O(log n) for each call, amortised.

use core::hint::select_unpredictable;

use crate::spanning::{Number, Vertex};

/// The steps at the start of a climb that are taken without a branch, each staying in place if the
/// climb is over. Most climbs in real code are no longer, and the spare steps cost less than
/// mispredicting where a climb ends.
pub(crate) const BRANCHLESS_STEPS: usize = 3;

/// The most vertices for which [`BRANCHLESS_STEPS`] are taken. Those steps compress no path, which is
/// a loss once the links outgrow the cache.
const CACHED_LINKS: usize = 1 << 15;

#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Link<L> {
    ancestor: Number,
    least: L,
}

/// A spanning tree with a label `L` on each vertex.
pub(crate) struct LinkEval<'a, L> {
    links: &'a mut [Link<L>],
}

impl<'a, L: Copy + Ord> LinkEval<'a, L> {
    /// The tree of `vertices`, kept in as many `links`. It asks for the labels in preorder.
    #[inline]
    pub(crate) fn new(
        links: &'a mut [Link<L>],
        vertices: &[Vertex],
        mut label: impl FnMut(Number, &Vertex) -> L,
    ) -> Self {
        for (number, (link, vertex)) in links.iter_mut().zip(vertices).enumerate() {
            *link = Link { ancestor: vertex.parent, least: label(number as Number, vertex) };
        }
        Self { links }
    }

    /// Relabels a vertex that has not been linked yet.
    #[inline]
    pub(crate) fn set_label(&mut self, vertex: Number, label: L) {
        self.links[vertex as usize].least = label;
    }

    /// Climbs from `vertex` to its first ancestor whose number is at most `floor`. Returns the
    /// minimum of `least` and the labels that were passed on the way.
    #[inline]
    pub(crate) fn eval(&mut self, mut vertex: Number, floor: Number, mut least: L) -> L {
        if self.links.len() <= CACHED_LINKS {
            for _ in 0..BRANCHLESS_STEPS {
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
        least
    }
}
