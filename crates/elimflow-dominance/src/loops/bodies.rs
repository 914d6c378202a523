//! Finds each node's loop: Havlak, "Nesting of reducible and irreducible loops" (1997), made
//! near-linear as in Ramalingam, "Identifying loops in almost linear time" (1999).
//!
//! A *header* is the target of a retreating edge, and its loop is those of its descendants in the
//! depth-first tree that reach it through descendants. Headers take their turns in postorder, so inner
//! loops come first. Each searches backwards from its retreating edges, and collapses what it meets
//! into itself with a union-find, so an outer search passes an inner loop in one step.
//!
//! The source of an edge into a header's subtree is in that subtree exactly if it finishes no later
//! than the header. Had it finished before the header started, it would have taken the edge first.
//!
//! A *side entry* is an edge into a loop, not to its header, from outside that subtree. It makes the
//! loop irreducible. Havlak hands such an edge on to each enclosing loop in turn, which is quadratic.
//! Here it is set aside until the turn of a header that finishes no earlier than its source, since no
//! loop before that can hold both ends. O(m log n).
//!
//! ```text
//! 0 → 1 → 2 → 3      with the retreating edges 2 → 1 and 3 → 0, and the advancing edge 0 → 2
//! ```
//!
//! Header 1 collects 2, and sets the side entry 0 → 2 aside. Header 0 collects 3, and then the whole
//! loop of 1, which stands for 2. There it takes up the side entry, so it is the smallest loop that
//! holds both ends of that edge.

use alloc::collections::BinaryHeap;
use alloc::vec::Vec;
use core::cmp::Reverse;

use elimflow_graph::NodeId;
use elimflow_graph::internal::UnionFind;

use super::search::Search;
use crate::buffer::{clear_for, refill};
use crate::spanning::NONE;

/// A node's place among the loops.
#[derive(Clone, Copy, Debug)]
pub(super) struct Member {
    /// The header of the smallest loop that holds the node and that it does not head.
    pub(super) enclosing: Option<NodeId>,
    /// The nodes that have collapsed into this one, itself included.
    pub(super) node_count: u32,
    /// The loops that have, its own included. It is 0 unless the node is a header.
    pub(super) loop_count: u32,
    /// The first side entry into the collapsed nodes that a search may follow, or [`NONE`].
    first_side_entry: u32,
}

#[derive(Clone, Copy, Debug)]
pub(super) struct SideEntry {
    source: NodeId,
    pub(super) target: NodeId,
    /// The header of the smallest loop that holds both ends.
    pub(super) within: Option<NodeId>,
    /// The next in the list from [`Member::first_side_entry`].
    next: u32,
}

#[derive(Clone, Debug, Default)]
pub(super) struct Bodies {
    /// By node.
    pub(super) members: Vec<Member>,
    pub(super) side_entries: Vec<SideEntry>,
    collapsed: UnionFind,
    /// The members of the current loop whose predecessors are still to be searched.
    unsearched: Vec<NodeId>,
    /// The indexes of the side entries that are set aside, by when their sources finish.
    set_aside: BinaryHeap<(Reverse<u32>, u32)>,
}

impl Bodies {
    /// Fills `members` and `side_entries`.
    pub(super) fn find(&mut self, search: &Search) {
        let alone =
            Member { enclosing: None, node_count: 1, loop_count: 0, first_side_entry: NONE };
        refill(&mut self.members, search.node_bound(), alone);
        clear_for(&mut self.unsearched, search.node_bound());
        self.collapsed.reset(search.node_bound());
        self.side_entries.clear();
        self.set_aside.clear();
        for &header in &search.headers {
            self.release_side_entries(search.finish(header));
            self.collect_loop(search, header);
        }
    }

    /// Lets the coming searches follow the side entries whose sources finish by `finish`.
    fn release_side_entries(&mut self, finish: u32) {
        while let Some(&(Reverse(source_finish), index)) = self.set_aside.peek()
            && source_finish <= finish
        {
            self.set_aside.pop();
            let entry = &mut self.side_entries[index as usize];
            let outermost = &mut self.members[self.collapsed.find(entry.target).index()];
            (entry.next, outermost.first_side_entry) = (outermost.first_side_entry, index);
        }
    }

    fn collect_loop(&mut self, search: &Search, header: NodeId) {
        let finish = search.finish(header);
        self.members[header.index()].loop_count = 1;
        search.latches(header).for_each(|latch| self.collapse(latch, header));
        while let Some(member) = self.unsearched.pop() {
            debug_assert!(search.finish(member) < finish, "a search stays in its header's subtree");
            self.collapse(search.parent(member).expect("the header is above it"), header);
            // If the member is an inner loop, its retreating edges come from inside it.
            for source in search.other_predecessors(member) {
                if search.finish(source) <= finish {
                    self.collapse(source, header);
                } else {
                    let index = self.side_entries.len() as u32;
                    self.set_aside.push((Reverse(search.finish(source)), index));
                    self.side_entries.push(SideEntry {
                        source,
                        target: member,
                        within: None,
                        next: NONE,
                    });
                }
            }
            // A released source finishes no later than this header, so it is in the subtree too.
            let mut next = self.members[member.index()].first_side_entry;
            while let Some(entry) = self.side_entries.get_mut(next as usize) {
                (entry.within, next) = (Some(header), entry.next);
                let source = entry.source;
                self.collapse(source, header);
            }
        }
    }

    /// Adds `node`, with the largest loop found so far around it, to the loop of `header`.
    #[inline(always)]
    fn collapse(&mut self, node: NodeId, header: NodeId) {
        let outermost = self.collapsed.find(node);
        if outermost != header {
            self.collapsed.merge(outermost, header);
            self.unsearched.push(outermost);
            let member = &mut self.members[outermost.index()];
            member.enclosing = Some(header);
            let Member { node_count, loop_count, .. } = *member;
            let whole = &mut self.members[header.index()];
            whole.node_count += node_count;
            whole.loop_count += loop_count;
        }
    }
}
