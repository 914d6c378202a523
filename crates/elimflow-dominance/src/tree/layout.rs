//! From immediate dominators to the numbered tree, without a walk of it.
//!
//! A vertex's immediate dominator comes before it in reverse postorder. So with the sizes of all
//! subtrees known, one pass in that order hands each subtree the next free part of its parent's range
//! of the preorder. That also puts siblings in reverse postorder. O(n).

use core::hint::select_unpredictable;

use super::{DominatorTree, Place};
use crate::buffer::{refill, set_len};
use crate::spanning::{Extents, Vertex};

impl DominatorTree {
    /// Makes this the tree in which each vertex hangs under its `idom`. `sizes` is scratch space.
    pub(crate) fn fill(&mut self, node_bound: usize, vertices: &[Vertex], sizes: &mut Extents) {
        let entry = vertices[0].node;
        let places = refill(&mut self.places, node_bound, Place::UNREACHABLE);
        let preorder = set_len(&mut self.preorder, vertices.len(), entry);
        preorder[0] = entry;
        places[entry.index()] = Place { idom: None, start: 0, size: 1, level: 0, shortcut: None };

        sizes.measure(vertices);
        sizes.order(vertices);
        let extents = &sizes.extents[..vertices.len()];
        for &number in &sizes.reverse_postorder[1..] {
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
        debug_assert_eq!(places[entry.index()].size as usize, vertices.len());
    }
}
