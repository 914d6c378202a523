//! Finds the components of a weak topological order, and lays them out.
//!
//! Bourdoncle's algorithm searches each component again without its head, which is quadratic in the
//! depth. But his components are the loops of Havlak, "Nesting of reducible and irreducible loops"
//! (1997): a head's component is those of its depth-first descendants that reach it through other
//! descendants. So one pass in postorder finds them, inner ones first, each by a backward search
//! that collapses the component into its head. O(m log n).
//!
//! A backward search must not leave the head's subtree. So an edge is made visible only when its
//! source finishes, and is then filed under the largest component found so far around its target.
//! This does the job of the common ancestors in Ramalingam, "Identifying loops in almost linear
//! time" (1999), and each edge is followed at most once.
//!
//! Take 0→1→2→3 with 2→1, 3→2 and 0→3, whose postorder is 3, 2, 1, 0. When 3 finishes, 3→2 is filed
//! under 2. So when 2 finishes it is a head, and its search collects 3; its edge 2→1 waits under 1.
//! Then 1 collects 2. The edge 0→3 is filed last, under 1, where no search will look again. The
//! order is `0 (1 (2 3))`.

use core::mem;

use elimflow_graph::internal::UnionFind;
use elimflow_graph::{NodeId, NodeMap};

use super::search::{NO_LINK, Search};
use super::{Place, WeakTopologicalOrder};

/// The buffers of the pass.
#[derive(Clone, Debug, Default)]
pub(super) struct Nesting {
    /// Each component found so far, represented by its head.
    collapsed: UnionFind,
    notes: NodeMap<Note>,
}

#[derive(Clone, Copy, Debug)]
struct Note {
    /// The first of the links that are filed under the node. They are chained by `next_filed`.
    first_filed: u32,
    is_finished: bool,
    /// The next free position in the component that the node heads.
    next_free: u32,
}

impl Nesting {
    /// Turns `order`, whose nodes are the postorder of `search`, into the weak topological order.
    pub(super) fn arrange(&mut self, search: &mut Search, order: &mut WeakTopologicalOrder) {
        let note = Note { first_filed: NO_LINK, is_finished: false, next_free: 0 };
        self.notes.refill(search.node_bound(), note);
        self.collapsed.reset(search.node_bound());
        order.places.refill(search.node_bound(), Place::UNREACHED);
        self.find_components(search, order);
        self.lay_out(order);
    }

    /// Sets each node's `head` and `size`.
    fn find_components(&mut self, search: &mut Search, order: &mut WeakTopologicalOrder) {
        // The number of unfinished nodes that a filed edge retreats to. While there is none, only a
        // latch can lie on a cycle, and the edges of other nodes need not be filed.
        let mut open_heads = 0_usize;
        for &node in &order.nodes {
            if open_heads > 0 || search.is_latch(node) {
                for index in search.outgoing(node) {
                    let link = &mut search.links[index];
                    let note = &mut self.notes[self.collapsed.find(link.edge.target())];
                    open_heads += usize::from((note.first_filed == NO_LINK) & !note.is_finished);
                    link.next_filed = mem::replace(&mut note.first_filed, index as u32);
                }
                // Until a node finishes, only its descendants have filed edges to it.
                if self.notes[node].first_filed != NO_LINK {
                    open_heads -= 1;
                    self.collapse(node, search, &mut order.places);
                }
            }
            self.notes[node].is_finished = true;
        }
        debug_assert_eq!(open_heads, 0);
    }

    /// Searches backwards from `head`, and merges all that it finds into it.
    fn collapse(&mut self, head: NodeId, search: &mut Search, places: &mut NodeMap<Place>) {
        let mut size = 1;
        let mut next = mem::replace(&mut self.notes[head].first_filed, NO_LINK);
        while let Some(link) = search.links.get(next as usize) {
            next = link.next_filed;
            // The source is a descendant of the head. It finished no later than the head, and after
            // the search had entered the edge's target, which is a descendant.
            let member = self.collapsed.find(link.edge.source());
            if member != head {
                debug_assert!(self.notes[member].is_finished && places[member].head.is_none());
                self.collapsed.merge(member, head);
                places[member].head = Some(head);
                size += places[member].size.max(1);
                // The member's list is never read again, so its links move onto our stack.
                let mut moved = self.notes[member].first_filed;
                while let Some(link) = search.links.get_mut(moved as usize) {
                    (moved, next) = (mem::replace(&mut link.next_filed, next), moved);
                }
            }
        }
        places[head].size = size;
    }

    /// Gives the elements of each component their positions in reverse postorder, in which only
    /// retreating edges lead backwards, and a head comes before the rest of its component.
    fn lay_out(&mut self, order: &mut WeakTopologicalOrder) {
        let mut next_outside = 0;
        for &node in order.nodes.iter().rev() {
            let place = &mut order.places[node];
            let next = place.head.map_or(&mut next_outside, |head| &mut self.notes[head].next_free);
            place.position = *next;
            *next += place.size.max(1);
            self.notes[node].next_free = place.position + 1;
        }
        debug_assert_eq!(next_outside as usize, order.nodes.len());
        for (node, place) in order.places.iter().filter(|(_, place)| place.is_reached()) {
            order.nodes[place.position as usize] = node;
        }
    }
}
