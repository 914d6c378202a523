//! From immediate dominators to the numbered tree, without a walk of either tree.
//!
//! Invariant: a vertex's parent and its dominator both come before it, in preorder and in reverse
//! postorder alike. So one pass against the preorder sums the sizes of subtrees, one along it finds
//! the reverse postorder, and one along that hands each subtree its part of the tree's preorder.
//! O(n).

use alloc::vec::Vec;
use core::hint::select_unpredictable;

use super::{DominatorTree, Place};
use crate::spanning::{Number, Vertex};

/// The buffers for numbering a tree.
#[derive(Clone, Debug, Default)]
pub(crate) struct Layout {
    extents: Vec<Extent>,
    reverse_postorder: Vec<Number>,
}

#[derive(Clone, Copy, Debug)]
struct Extent {
    /// The size of the vertex's subtree in the spanning tree.
    descendants: u32,
    /// The size of its subtree in the dominator tree.
    dominated: u32,
    /// Its place in reverse postorder: first counted from its parent, then from the root.
    rank: u32,
}

impl Layout {
    pub(crate) fn fill(&mut self, tree: &mut DominatorTree, bound: usize, vertices: &[Vertex]) {
        self.measure(vertices);
        self.rank(vertices);

        let entry = vertices[0].node;
        tree.places.refill(bound, Place::UNREACHABLE);
        tree.preorder.resize(vertices.len(), entry);
        tree.preorder[0] = entry;
        let (places, preorder) = (tree.places.as_mut_slice(), tree.preorder.as_mut_slice());
        let extents = &self.extents[..vertices.len()];
        places[entry.index()] = Place { idom: None, start: 0, size: 1, level: 0, shortcut: None };
        for &number in &self.reverse_postorder[1..] {
            let vertex = vertices[number as usize];
            let idom = vertices[vertex.idom as usize].node;
            let size = extents[number as usize].dominated;
            let is_heavy = size > extents[vertex.idom as usize].dominated / 2;
            // A place's size counts the children placed so far, so it tells where the next starts.
            let above = &mut places[idom.index()];
            let place = Place {
                idom: Some(idom),
                start: above.start + above.size,
                size: 1,
                level: above.level + 1,
                shortcut: select_unpredictable(is_heavy, above.shortcut, Some(idom)),
            };
            above.size += size;
            places[vertex.node.index()] = place;
            preorder[place.start as usize] = vertex.node;
        }
    }

    pub(crate) fn reverse_postorder(&mut self, vertices: &[Vertex]) -> &[Number] {
        self.measure(vertices);
        self.rank(vertices);
        &self.reverse_postorder
    }

    fn measure(&mut self, vertices: &[Vertex]) {
        self.extents.clear();
        self.extents.resize(vertices.len(), Extent { descendants: 1, dominated: 1, rank: 0 });
        let extents = self.extents.as_mut_slice();
        for (number, vertex) in vertices.iter().enumerate().skip(1).rev() {
            let Extent { descendants, dominated, .. } = extents[number];
            // The later siblings have been counted, and reverse postorder puts them first.
            extents[number].rank = extents[vertex.parent as usize].descendants;
            extents[vertex.parent as usize].descendants += descendants;
            extents[vertex.idom as usize].dominated += dominated;
        }
    }

    fn rank(&mut self, vertices: &[Vertex]) {
        self.reverse_postorder.resize(vertices.len(), 0);
        let (extents, order) =
            (&mut self.extents[..vertices.len()], &mut self.reverse_postorder[..]);
        for (number, vertex) in vertices.iter().enumerate() {
            let rank = extents[number].rank + extents[vertex.parent as usize].rank;
            extents[number].rank = rank;
            order[rank as usize] = number as Number;
        }
    }
}
