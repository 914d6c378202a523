//! A worklist in flow order: Kildall, "A unified approach to global program optimization" (1973),
//! taken in rounds, so that it never visits more nodes than round robin would.
//!
//! Invariant: a node that waits in neither queue has passed its output on. A node waits again only
//! when it has gained a fact, so a strip of `f` facts takes O(f · m) row steps at worst, on any graph.

use alloc::collections::BinaryHeap;
use alloc::vec::Vec;
use core::cmp::Reverse;

use elimflow_graph::{IdLists, NodeId, NodeMap, define_id};

use crate::genkill::flow::Flow;
use crate::genkill::rows::{Kernel, Rows, absorb, apply};

define_id! {
    /// A node's place in flow order.
    struct Place;
}

/// Each node's arcs, and the queues.
#[derive(Clone, Debug, Default)]
pub(super) struct Worklist {
    place: NodeMap<Place>,
    targets: IdLists<Place, (NodeId, Place)>,
    this_round: Queue,
    next_round: Queue,
}

impl Worklist {
    pub(super) fn prepare(&mut self, flow: &Flow) {
        self.place.refill(flow.covered().len(), Place::new(0));
        for (index, &node) in flow.order().iter().enumerate() {
            self.place[node] = Place::new(index);
        }
        let place = &self.place;
        let targets = flow.arcs().map(|arc| (place[arc.source], (arc.target, place[arc.target])));
        self.targets.regroup(flow.order().len(), targets);
    }
}

/// Visits nodes until the rows are solved.
pub(super) struct Visits<'a> {
    /// Prepared for `flow`.
    pub(super) worklist: &'a mut Worklist,
    pub(super) flow: &'a Flow,
}

impl Kernel for Visits<'_> {
    type Output = ();

    #[inline(always)]
    fn run<const LANES: usize>(self, mut rows: Rows<'_, LANES>) {
        let Worklist { targets, this_round, next_round, .. } = self.worklist;
        let order = self.flow.order();
        rows.start(self.flow.starts());
        this_round.fill(order.len());
        next_round.clear(order.len());
        while !this_round.is_empty() {
            while let Some(place) = this_round.pop() {
                let node = order[place.index()].index();
                let output = apply(&rows.transfers[node], &rows.inputs[node]);
                rows.outputs[node] = output;
                for &(target, target_place) in targets.get(place) {
                    if absorb(&mut rows.inputs[target.index()], &output) {
                        let queue =
                            if target_place > place { &mut *this_round } else { &mut *next_round };
                        queue.push(target_place);
                    }
                }
            }
            core::mem::swap(this_round, next_round);
        }
    }
}

/// A set of places that gives up its earliest first.
#[derive(Clone, Debug, Default)]
struct Queue {
    bits: Vec<u64>,
    /// The words of `bits` that are not zero. A scan for them would make a round cost O(n).
    occupied: BinaryHeap<Reverse<usize>>,
}

impl Queue {
    fn clear(&mut self, place_count: usize) {
        self.bits.clear();
        self.bits.resize(place_count.div_ceil(64), 0);
        self.occupied.clear();
    }

    fn fill(&mut self, place_count: usize) {
        self.clear(place_count);
        for (word, bits) in self.bits.iter_mut().enumerate() {
            *bits = u64::MAX >> ((word + 1) * 64).saturating_sub(place_count);
            self.occupied.push(Reverse(word));
        }
    }

    fn is_empty(&self) -> bool {
        self.occupied.is_empty()
    }

    #[inline(always)]
    fn push(&mut self, place: Place) {
        let word = place.index() / 64;
        if self.bits[word] == 0 {
            self.occupied.push(Reverse(word));
        }
        self.bits[word] |= 1 << (place.index() % 64);
    }

    #[inline(always)]
    fn pop(&mut self) -> Option<Place> {
        let &Reverse(word) = self.occupied.peek()?;
        let bits = self.bits[word];
        self.bits[word] = bits & (bits - 1);
        if self.bits[word] == 0 {
            self.occupied.pop();
        }
        Some(Place::new(word * 64 + bits.trailing_zeros() as usize))
    }
}
