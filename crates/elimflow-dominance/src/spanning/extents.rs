//! Subtree sizes and the reverse postorder of a spanning tree, without a walk of it.
//!
//! A vertex's parent and its immediate dominator both come before it in preorder. So one pass against
//! the preorder sums the sizes of subtrees in both trees. Reverse postorder lists a vertex, and then
//! its children's subtrees from the last to the first, so those sizes give each vertex's distance from
//! its parent in that order. One pass along the preorder adds the distances up. O(n).

use super::{Number, Vertex};
use crate::buffer::Scratch;

/// The buffers of [`measure`](Self::measure).
#[derive(Clone, Debug, Default)]
pub(crate) struct Extents {
    extents: Scratch<Extent>,
    reverse_postorder: Scratch<Number>,
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct Extent {
    /// The size of the vertex's subtree in the spanning tree.
    descendants: u32,
    /// The size of its subtree when each vertex hangs under its `idom`.
    pub(crate) dominated: u32,
    /// Its place in reverse postorder: first counted from its parent's, then from the root's.
    rank: u32,
}

impl Extents {
    /// Calls `read` with each vertex's extent, and with the vertices in reverse postorder.
    #[inline]
    pub(crate) fn measure<R>(
        &mut self,
        vertices: &[Vertex],
        read: impl FnOnce(&[Extent], &[Number]) -> R,
    ) -> R {
        let (mut small_extents, mut small_order) = (None, None);
        let leaf = Extent { descendants: 1, dominated: 1, rank: 0 };
        let extents = self.extents.filled(&mut small_extents, vertices.len(), leaf);
        for number in (1..vertices.len()).rev() {
            let vertex = vertices[number];
            let Extent { descendants, dominated, .. } = extents[number];
            // So far the parent has counted itself and the later siblings' subtrees.
            extents[number].rank = extents[vertex.parent as usize].descendants;
            extents[vertex.parent as usize].descendants += descendants;
            extents[vertex.idom as usize].dominated += dominated;
        }
        let order = self.reverse_postorder.stale(&mut small_order, vertices.len());
        for (number, vertex) in vertices.iter().enumerate() {
            let rank = extents[number].rank + extents[vertex.parent as usize].rank;
            extents[number].rank = rank;
            order[rank as usize] = number as Number;
        }
        read(extents, order)
    }
}
