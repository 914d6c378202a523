//! Finds each vertex's loop: Havlak, "Nesting of reducible and irreducible loops" (1997), made
//! near-linear as in Ramalingam, "Identifying loops in almost linear time" (1999).
//!
//! Against the preorder, each target of a retreating edge searches backwards for the descendants that
//! reach it, and they collapse into it. Invariant: a search sees an edge only once the turn of its
//! ends' common ancestor has come. So no search leaves its subtree, and no edge is handed from loop to
//! loop, which is Havlak's quadratic case. O(m log n).

use alloc::vec;
use alloc::vec::Vec;

use elimflow_graph::NodeId;
use elimflow_graph::internal::UnionFind;

use crate::link_eval::LinkEval;
use crate::spanning::{NONE, Number, SpanningTree, linked};

/// Sets each vertex's `idom` to the header of the innermost loop that it is in but does not head, or
/// to the root, which must be in no loop. Returns the retreating edges, as target and source.
pub(super) fn find(tree: &mut SpanningTree) -> Vec<(Number, Number)> {
    let count = tree.vertices.len();
    let mut ancestors = LinkEval::default();
    ancestors.reset(&tree.vertices, |_| ());
    let id = |number| NodeId::new(number as usize);
    let mut loops = UnionFind::singletons(count);
    let (mut waiting, mut visible) = (Bags::new(count), Bags::new(count));
    let (mut retreating, mut stack) = (Vec::new(), Vec::new());

    for header in (1..count as Number).rev() {
        for (source, target) in waiting.items(header) {
            visible.add(loops.find(id(target)).index() as Number, source);
        }
        let vertex = &mut tree.vertices[header as usize];
        vertex.idom = 0;
        for source in tree.edges.sources(vertex) {
            let (ancestor, ()) = ancestors.eval(source, header, ());
            if ancestor == header {
                retreating.push((header, source));
                stack.push(source);
            } else {
                waiting.add(ancestor, (source, header));
            }
        }
        while let Some(source) = stack.pop() {
            let member = loops.find(id(source)).index() as Number;
            if member != header {
                loops.merge(id(member), id(header));
                tree.vertices[member as usize].idom = header;
                stack.push(tree.vertices[member as usize].parent);
                stack.extend(visible.items(member));
            }
        }
    }
    retreating
}

/// A growing list for each vertex, all linked in one buffer.
struct Bags<T> {
    newest: Vec<u32>,
    items: Vec<(T, u32)>,
}

impl<T: Copy> Bags<T> {
    fn new(count: usize) -> Self {
        Self { newest: vec![NONE; count], items: Vec::new() }
    }

    fn add(&mut self, vertex: Number, item: T) {
        self.items.push((item, self.newest[vertex as usize]));
        self.newest[vertex as usize] = self.items.len() as u32 - 1;
    }

    fn items(&self, vertex: Number) -> impl Iterator<Item = T> {
        linked(&self.items, self.newest[vertex as usize])
    }
}
