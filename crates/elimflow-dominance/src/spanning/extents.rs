//! Subtree sizes and the reverse postorder of a spanning tree, without a walk of it.
//!
//! A vertex's parent and its immediate dominator both come before it in preorder. So one pass against
//! the preorder sums the sizes of subtrees in both trees. Reverse postorder lists a vertex, and then
//! its children's subtrees from the last to the first, so those sizes give each vertex's distance from
//! its parent in that order. One pass along the preorder adds the distances up. O(n).

use alloc::vec::Vec;

use super::{Number, Vertex};
use crate::buffer::{refill, set_len};

#[derive(Clone, Debug, Default)]
pub(crate) struct Extents {
    /// By vertex.
    pub(crate) extents: Vec<Extent>,
    pub(crate) reverse_postorder: Vec<Number>,
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct Extent {
    /// The size of the vertex's subtree in the spanning tree.
    pub(crate) descendants: u32,
    /// The size of its subtree when each vertex hangs under its `idom`.
    pub(crate) dominated: u32,
    /// Its place in reverse postorder. Until `order` has run, that is counted from its parent's.
    pub(crate) rank: u32,
}

impl Extents {
    /// Finds the sizes.
    #[inline]
    pub(crate) fn measure(&mut self, vertices: &[Vertex]) {
        let leaf = Extent { descendants: 1, dominated: 1, rank: 0 };
        let extents = refill(&mut self.extents, vertices.len(), leaf);
        for (number, vertex) in vertices.iter().enumerate().skip(1).rev() {
            let Extent { descendants, dominated, .. } = extents[number];
            // So far the parent has counted itself and the later siblings' subtrees.
            extents[number].rank = extents[vertex.parent as usize].descendants;
            extents[vertex.parent as usize].descendants += descendants;
            extents[vertex.idom as usize].dominated += dominated;
        }
    }

    /// Finds the reverse postorder. It must follow [`measure`](Self::measure), once.
    #[inline]
    pub(crate) fn order(&mut self, vertices: &[Vertex]) {
        let order = set_len(&mut self.reverse_postorder, vertices.len(), 0);
        let extents = &mut self.extents[..vertices.len()];
        for (number, vertex) in vertices.iter().enumerate() {
            let rank = extents[number].rank + extents[vertex.parent as usize].rank;
            extents[number].rank = rank;
            order[rank as usize] = number as Number;
        }
    }
}
