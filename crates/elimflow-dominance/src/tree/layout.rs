//! From immediate dominators to the numbered tree, without a walk of it.
//!
//! A vertex's immediate dominator comes before it in reverse postorder. So with the sizes of all
//! subtrees known, one pass in that order hands each subtree the next free part of its parent's range
//! of the preorder. That also puts siblings in reverse postorder. O(n).

use core::hint::select_unpredictable;

use elimflow_graph::NodeId;

use super::{DominatorTree, Place};
use crate::buffer::{refill, set_len};
use crate::spanning::{Extent, Extents, Number, Vertex};

impl DominatorTree {
    /// Makes this the tree in which each vertex hangs under its `idom`. `sizes` is scratch space.
    pub(crate) fn fill(&mut self, node_bound: usize, vertices: &[Vertex], sizes: &mut Extents) {
        let entry = vertices[0].node;
        let places = refill(&mut self.places, node_bound, Place::UNREACHABLE);
        let preorder = set_len(&mut self.preorder, vertices.len(), entry);
        preorder[0] = entry;
        places[entry.index()] = Place::ROOT;

        if vertices.len() > 1 {
            sizes.measure(vertices, |extents, order| {
                place(vertices, extents, &order[1..], places, preorder)
            });
        }
        debug_assert_eq!(places[entry.index()].size as usize, vertices.len());
    }

    /// The tree of a graph whose two nodes are joined by an edge from `entry` to `child`.
    pub(crate) fn of_one_edge(entry: NodeId, child: NodeId) -> Self {
        let above = Some(entry);
        let mut places = [Place { size: 2, ..Place::ROOT }; 2];
        places[child.index()] = Place { idom: above, start: 1, size: 1, level: 1, shortcut: above };
        Self { places: places.into(), preorder: [entry, child].into() }
    }
}

/// Places the vertices of `order`, each under its immediate dominator.
#[inline]
fn place(
    vertices: &[Vertex],
    extents: &[Extent],
    order: &[Number],
    places: &mut [Place],
    preorder: &mut [NodeId],
) {
    let extents = &extents[..vertices.len()];
    for &number in order {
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
