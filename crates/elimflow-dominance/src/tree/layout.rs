//! From immediate dominators to the numbered tree, without a walk of it.
//!
//! A vertex's immediate dominator comes before it in reverse postorder. So with the sizes of all
//! subtrees known, one pass in that order hands each subtree the next free part of its parent's range
//! of the preorder. That also puts siblings in reverse postorder. O(n).

use alloc::vec::Vec;
use core::hint::select_unpredictable;
use core::iter;

use elimflow_graph::NodeId;
use elimflow_graph::internal::{refill, resize_stale};

use super::{DominatorTree, Place};
use crate::spanning::{Extent, Extents, Ranking, Vertex};

/// A node other than the root, with the sizes of its subtree and of its immediate dominator's.
pub(crate) struct Child {
    pub(crate) node: NodeId,
    pub(crate) idom: NodeId,
    pub(crate) size: u32,
    pub(crate) idom_size: u32,
}

impl DominatorTree {
    /// Makes this the tree in which each vertex hangs under its `idom`. `sizes` is scratch space.
    pub(crate) fn fill(&mut self, node_bound: usize, vertices: &[Vertex], sizes: &mut Extents) {
        if let [root] = vertices {
            return self.lay_out(node_bound, root.node, iter::empty());
        }
        sizes.measure(vertices, |extents| {
            let extents = &extents[..vertices.len()];
            self.lay_out_vertices(node_bound, vertices, extents, |number| {
                extents[number].dominated
            });
        });
    }

    /// As [`fill`](Self::fill), where the reverse postorder was found before the dominators.
    pub(crate) fn fill_ranked(
        &mut self,
        node_bound: usize,
        vertices: &[Vertex],
        ranking: &Ranking,
        sizes: &mut Vec<u32>,
    ) {
        let sizes = refill(sizes, vertices.len(), 1);
        for (number, vertex) in vertices.iter().enumerate().skip(1).rev() {
            sizes[vertex.idom as usize] += sizes[number];
        }
        self.lay_out_vertices(node_bound, vertices, &ranking.0, |number| sizes[number]);
    }

    /// `order` lists the vertices in reverse postorder, and `size` gives that of each one's subtree.
    #[inline(always)]
    fn lay_out_vertices(
        &mut self,
        node_bound: usize,
        vertices: &[Vertex],
        order: &[Extent],
        size: impl Fn(usize) -> u32,
    ) {
        let children = order[1..].iter().map(|extent| extent.number as usize).map(|number| {
            let Vertex { node, idom, .. } = vertices[number];
            let idom = idom as usize;
            Child { node, idom: vertices[idom].node, size: size(number), idom_size: size(idom) }
        });
        self.lay_out(node_bound, vertices[0].node, children);
    }

    /// Makes this the tree of `root` and `children`, which come in reverse postorder.
    #[inline(always)]
    pub(crate) fn lay_out(
        &mut self,
        node_bound: usize,
        root: NodeId,
        children: impl ExactSizeIterator<Item = Child>,
    ) {
        let places = resize_stale(&mut self.places, node_bound, Place::UNREACHABLE);
        let preorder = resize_stale(&mut self.preorder, children.len() + 1, root);
        if preorder.len() < node_bound {
            places.fill(Place::UNREACHABLE);
        }
        preorder[0] = root;
        places[root.index()] = Place::ROOT;
        for Child { node, idom, size, idom_size } in children {
            // A place's size counts the children placed so far, so it tells where the next starts.
            let above = &mut places[idom.index()];
            let is_heavy = size > idom_size / 2;
            let place = Place {
                idom: Some(idom),
                start: above.start + above.size,
                size: 1,
                level: above.level + 1,
                shortcut: select_unpredictable(is_heavy, above.shortcut, Some(idom)),
            };
            above.size += size;
            places[node.index()] = place;
            preorder[place.start as usize] = node;
        }
        debug_assert_eq!(places[root.index()].size as usize, preorder.len());
    }
}
