//! Finds each vertex's loop: Havlak, "Nesting of reducible and irreducible loops" (1997), made
//! near-linear as in Ramalingam, "Identifying loops in almost linear time" (1999).
//!
//! A *header* is the target of a retreating edge, and its loop is those of its descendants in the
//! spanning tree that reach it through descendants. Headers take their turns against the preorder, so
//! inner loops come first. Each searches backwards from its retreating edges, and collapses what it
//! meets into itself with a union-find, so an outer search passes an inner loop in one step.
//!
//! A *side entry* is an edge into a loop from outside its header's subtree. It makes the loop
//! irreducible. Havlak hands such an edge on to each enclosing loop in turn, which is quadratic. Here
//! it is set aside until the turn of its ends' nearest common ancestor, since no loop with a later
//! header can hold both ends. So each edge is looked at a fixed number of times. O(m log n).
//!
//! ```text
//! 0 → 1 → 2 → 3     2 → 1, 3 → 0     retreating edges
//! └───────↑         0 → 2            an advancing edge
//! ```
//!
//! Header 1 collects 2, and sets the side entry 0 → 2 aside for the turn of 0. Header 0 collects 3,
//! whose parent 2 now stands for the loop of 1. With that loop it takes up the side entry, and so is
//! the smallest loop that holds both ends of it.

use alloc::collections::BinaryHeap;
use alloc::vec::Vec;

use elimflow_graph::define_id;
use elimflow_graph::internal::UnionFind;

use crate::buffer::{clear_for, refill};
use crate::link_eval::LinkEval;
use crate::spanning::{Extent, NONE, Number, SpanningTree};

define_id! {
    /// A vertex's number, as a key of the union-find.
    struct Key;
}

/// A vertex's place among the loops.
#[derive(Clone, Copy, Debug)]
pub(super) struct Member {
    /// The header of the smallest loop that holds the vertex and that it does not head, or [`NONE`].
    pub(super) enclosing: Number,
    /// The vertices that have collapsed into this one, itself included.
    pub(super) node_count: u32,
    /// The loops that have, its own included. It is 0 unless the vertex is a header.
    pub(super) loop_count: u32,
    /// The first side entry into the collapsed vertices that a search may follow, or [`NONE`].
    first_side_entry: u32,
}

#[derive(Clone, Copy, Debug)]
pub(super) struct SideEntry {
    source: Number,
    pub(super) target: Number,
    /// The header of the smallest loop that holds both ends, or [`NONE`].
    pub(super) within: Number,
    /// The next in the list from [`Member::first_side_entry`].
    next: u32,
}

#[derive(Clone, Debug, Default)]
pub(super) struct Headers {
    /// By vertex.
    pub(super) members: Vec<Member>,
    pub(super) side_entries: Vec<SideEntry>,
    /// Each header once, the last in preorder first.
    headers: Vec<Number>,
    collapsed: UnionFind<Key>,
    /// The vertices of the current loop whose predecessors are still to be searched.
    unsearched: Vec<Number>,
    /// The side entries that are set aside, by the nearest common ancestor of their ends.
    set_aside: BinaryHeap<(Number, u32)>,
    ancestors: LinkEval<()>,
}

/// Whether `vertex` is in the subtree of `root`, which is a range of the preorder.
#[inline]
pub(super) fn is_under(extents: &[Extent], vertex: Number, root: Number) -> bool {
    vertex.wrapping_sub(root) < extents[root as usize].descendants
}

impl Headers {
    /// Fills `members` and `side_entries` if there is a loop. Returns the number of loops.
    pub(super) fn find(&mut self, tree: &SpanningTree, extents: &[Extent]) -> usize {
        self.headers.clear();
        for (number, vertex) in tree.vertices.iter().enumerate().rev() {
            if tree.edges.sources(vertex).any(|source| is_under(extents, source, number as Number))
            {
                self.headers.push(number as Number);
            }
        }
        if self.headers.is_empty() {
            return 0;
        }
        let count = tree.vertices.len();
        let alone =
            Member { enclosing: NONE, node_count: 1, loop_count: 0, first_side_entry: NONE };
        refill(&mut self.members, count, alone);
        clear_for(&mut self.unsearched, count);
        self.collapsed.reset(count);
        self.side_entries.clear();
        self.set_aside.clear();
        for turn in 0..self.headers.len() {
            self.release_side_entries(self.headers[turn]);
            self.collect_loop(tree, extents, self.headers[turn]);
        }
        self.headers.len()
    }

    /// Lets the searches from `header` on follow the side entries whose turn has come.
    fn release_side_entries(&mut self, header: Number) {
        while let Some(&(ancestor, index)) = self.set_aside.peek()
            && ancestor >= header
        {
            self.set_aside.pop();
            let entry = &mut self.side_entries[index as usize];
            let outermost = self.collapsed.find(Key::new(entry.target as usize));
            entry.next = self.members[outermost.index()].first_side_entry;
            self.members[outermost.index()].first_side_entry = index;
        }
    }

    fn collect_loop(&mut self, tree: &SpanningTree, extents: &[Extent], header: Number) {
        self.members[header as usize].loop_count = 1;
        for source in tree.edges.sources(&tree.vertices[header as usize]) {
            if is_under(extents, source, header) {
                self.collapse(source, header);
            }
        }
        while let Some(member) = self.unsearched.pop() {
            debug_assert!(is_under(extents, member, header), "a search stays in its subtree");
            // Any other edge into an inner loop is one of its side entries, which come last.
            let vertex = &tree.vertices[member as usize];
            self.collapse(vertex.parent, header);
            for source in tree.edges.sources(vertex) {
                if is_under(extents, source, header) {
                    self.collapse(source, header);
                } else {
                    self.set_side_entry_aside(tree, source, member, header);
                }
            }
            // These were released at a common ancestor of their ends. `header` is no later, and is
            // an ancestor of their targets, so their sources are in its subtree too.
            let mut next = self.members[member as usize].first_side_entry;
            while let Some(entry) = self.side_entries.get_mut(next as usize) {
                (entry.within, next) = (header, entry.next);
                let source = entry.source;
                self.collapse(source, header);
            }
        }
    }

    /// Adds `vertex`, with the largest loop found so far around it, to the loop of `header`.
    #[inline(always)]
    fn collapse(&mut self, vertex: Number, header: Number) {
        let outermost = self.collapsed.find(Key::new(vertex as usize));
        if outermost.index() != header as usize {
            self.collapsed.merge(outermost, Key::new(header as usize));
            self.unsearched.push(outermost.index() as Number);
            let member = &mut self.members[outermost.index()];
            member.enclosing = header;
            let Member { node_count, loop_count, .. } = *member;
            self.members[header as usize].node_count += node_count;
            self.members[header as usize].loop_count += loop_count;
        }
    }

    #[cold]
    fn set_side_entry_aside(
        &mut self,
        tree: &SpanningTree,
        source: Number,
        target: Number,
        header: Number,
    ) {
        if self.side_entries.is_empty() {
            self.ancestors.reset(&tree.vertices, |_| ());
        }
        // The source is an ancestor of the header, or comes after its subtree. Either way its first
        // ancestor that is not later than the header is the nearest common one.
        let (ancestor, ()) = self.ancestors.eval(source, header, ());
        debug_assert!(ancestor < header);
        self.set_aside.push((ancestor, self.side_entries.len() as u32));
        self.side_entries.push(SideEntry { source, target, within: NONE, next: NONE });
    }
}
