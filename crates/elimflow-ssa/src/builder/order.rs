//! The builder's blocks, in the order of their emission, and the jumps that this order allows.
//!
//! A block gets the next *stamp* when it first defines, reads or gets a successor. Suppose that the
//! blocks with the stamps `a + 1 ..= s` are sealed, and that all their predecessors lie in `a ..= s`.
//! Then control enters that stretch only from `a`. A variable that the stretch does not define has
//! the same value at the end of `s` as at the end of `a`, and a search may jump there.
//!
//! The condition has two halves, which are tracked apart:
//!
//! - No predecessor lies before `a`. The stamps `a` for which that holds are the ancestors of `s` in
//!   a tree, whose skew-binary jump pointers (Myers, "An applicative random-access stack", 1983)
//!   find the earliest one after a given stamp in O(log n).
//! - No predecessor lies after `s`. A block with such a predecessor, or one that is not sealed, is a
//!   *barrier* for `s`. Usually it is the header of a loop around `s`.
//!
//! In `0: if (…) { 1 } 2: while (…) { 3: if (…) { 4 } 5 } 6`, the ancestors of 5 are 3, 2 and 0. While
//! the loop is emitted, 2 is a barrier, so a search from 5 jumps there and leaves a phi. From 6 it
//! jumps straight to 0.

use alloc::vec::Vec;
use core::iter;

use elimflow_graph::{IdMap, NodeId, define_id};

use super::phis::PhiId;

define_id! {
    /// A block's place in the order of emission.
    pub(super) struct Stamp;
}

define_id! {
    /// An edge, in the order of their addition.
    pub(super) struct LinkId;
}

const ENTRY: Stamp = Stamp::new(0);
const AFTER_ALL: Stamp = Stamp::new(u32::MAX as usize - 1);

#[derive(Clone, Debug, Default)]
pub(super) struct Blocks {
    /// Indexed by the user's ids, with `None` for one that has not been added.
    blocks: Vec<Option<Block>>,
    stamped: IdMap<Stamp, Stamped>,
    links: IdMap<LinkId, Link>,
}

#[derive(Clone, Copy, Debug)]
pub(super) struct Block {
    pub(super) is_sealed: bool,
    pub(super) predecessor_count: u32,
    /// The latest edge into the block.
    pub(super) last_link: Option<LinkId>,
    /// The least stamp of a predecessor.
    earliest: Stamp,
    stamp: Option<Stamp>,
}

/// An edge, in its target's list.
#[derive(Clone, Copy, Debug)]
pub(super) struct Link {
    pub(super) source: Stamp,
    pub(super) previous: Option<LinkId>,
}

#[derive(Clone, Copy, Debug)]
struct Stamped {
    node: NodeId,
    /// The latest stamp before which the stretch from there to here has no predecessor.
    parent: Stamp,
    jump: Stamp,
    depth: u32,
    /// The block is a barrier for the stamps from its own to just before this one.
    barrier_until: Stamp,
    /// No block after this one, up to the block itself, is a barrier for it.
    barrier: Stamp,
    /// Whether a successor is sealed, so that searches may pass through the block.
    is_complete: bool,
    /// The latest phi that waits for the block to be sealed.
    incomplete: Option<PhiId>,
}

impl Blocks {
    pub(super) fn clear(&mut self) {
        self.blocks.clear();
        self.stamped.clear();
        self.links.clear();
    }

    pub(super) fn restart(&mut self, entry: NodeId) {
        self.clear();
        self.stamped.push(Stamped::new(entry, ENTRY));
        self.add(entry);
        let block = self.known(entry);
        (block.is_sealed, block.stamp) = (true, Some(ENTRY));
    }

    #[inline]
    #[track_caller]
    pub(super) fn add(&mut self, node: NodeId) {
        self.assert_unfinished();
        if node.index() >= self.blocks.len() {
            self.blocks.resize(node.index() + 1, None);
        }
        let (last_link, stamp) = (None, None);
        let block =
            Block { is_sealed: false, predecessor_count: 0, last_link, earliest: AFTER_ALL, stamp };
        assert!(self.blocks[node.index()].replace(block).is_none(), "block {node} was added twice");
    }

    #[inline]
    #[track_caller]
    pub(super) fn add_edge(&mut self, source: NodeId, target: NodeId) {
        let (stamp, link) = (self.stamp(source), LinkId::new(self.links.len()));
        let block = self.known(target);
        assert!(
            !block.is_sealed,
            "the edge from block {source} leads to block {target}, which is sealed"
        );
        block.predecessor_count += 1;
        block.earliest = block.earliest.min(stamp);
        let previous = block.last_link.replace(link);
        self.links.push(Link { source: stamp, previous });
    }

    /// The stamp of `node`, which gets the next one if it has none.
    #[inline]
    #[track_caller]
    pub(super) fn stamp(&mut self, node: NodeId) -> Stamp {
        match self.known(node).stamp {
            Some(stamp) => stamp,
            None => self.open(node),
        }
    }

    fn open(&mut self, node: NodeId) -> Stamp {
        let stamp = Stamp::new(self.stamped.len());
        let block = self.known(node);
        block.stamp = Some(stamp);
        let Block { earliest, is_sealed, .. } = *block;

        // No later block can have the stamps passed here as ancestors, so the loop is amortised O(1).
        let mut parent = Stamp::new(stamp.index() - 1);
        while parent > earliest {
            parent = self.stamped[parent].parent;
        }
        let above = self.stamped[parent];
        let further = self.stamped[above.jump];
        let spans_match =
            above.depth - further.depth == further.depth - self.stamped[further.jump].depth;
        let jump = if spans_match { further.jump } else { parent };
        self.stamped.push(Stamped {
            parent,
            jump,
            depth: above.depth + 1,
            ..Stamped::new(node, stamp)
        });
        if is_sealed {
            // All its predecessors had stamps before it did.
            self.lift_barrier(stamp, stamp);
        }
        stamp
    }

    /// Seals `node`. It returns the stamp if the block was not yet sealed and may have phis.
    #[inline]
    #[track_caller]
    pub(super) fn seal(&mut self, node: NodeId) -> Option<Stamp> {
        let block = self.known(node);
        if core::mem::replace(&mut block.is_sealed, true) {
            return None;
        }
        let Block { mut last_link, earliest, stamp, .. } = *block;
        let mut latest = ENTRY;
        while let Some(link) = last_link {
            let Link { source, previous } = self.links[link];
            self.stamped[source].is_complete = true;
            (latest, last_link) = (latest.max(source), previous);
        }
        let stamp = stamp?;
        // An edge that came late from before the parent makes the tree wrong for any stretch that
        // holds this block. Then it stays a barrier for ever.
        if earliest >= self.stamped[stamp].parent {
            self.lift_barrier(stamp, latest);
        }
        Some(stamp)
    }

    /// Seals each block that has a stamp, and lists those that were not yet sealed.
    #[track_caller]
    pub(super) fn seal_all(&mut self, unsealed: &mut Vec<Stamp>) {
        self.assert_unfinished();
        unsealed.clear();
        unsealed.extend(self.stamped.keys().filter_map(|stamp| self.seal(self.node(stamp))));
    }

    /// The earliest block, not before `floor`, from which alone control enters the stretch that ends
    /// with `stamp`. It is `stamp` itself if no jump is possible.
    #[inline]
    pub(super) fn jump(&mut self, mut stamp: Stamp, floor: Stamp) -> Stamp {
        let floor = floor.max(self.barrier(stamp));
        while stamp > floor {
            let Stamped { parent, jump, .. } = self.stamped[stamp];
            if parent < floor {
                break;
            }
            stamp = if jump >= floor { jump } else { parent };
        }
        stamp
    }

    #[inline]
    fn lift_barrier(&mut self, stamp: Stamp, latest_predecessor: Stamp) {
        self.stamped[stamp].barrier_until = latest_predecessor;
        // The next block starts from this answer, which keeps the chains in `barrier` short.
        self.barrier(stamp);
    }

    /// The latest barrier for `stamp`. The entry is one for every block.
    #[inline]
    fn barrier(&mut self, stamp: Stamp) -> Stamp {
        let mut barrier = self.stamped[stamp].barrier;
        while self.stamped[barrier].barrier_until <= stamp {
            barrier = self.stamped[Stamp::new(barrier.index() - 1)].barrier;
        }
        self.stamped[stamp].barrier = barrier;
        barrier
    }

    #[inline]
    pub(super) fn node(&self, stamp: Stamp) -> NodeId {
        self.stamped[stamp].node
    }

    #[inline]
    pub(super) fn block(&self, stamp: Stamp) -> Block {
        self.blocks[self.node(stamp).index()].expect("a block with a stamp has been added")
    }

    #[inline]
    pub(super) fn link(&self, link: LinkId) -> Link {
        self.links[link]
    }

    /// The sources of the edges into a block, latest edge first.
    pub(super) fn predecessors(&self, stamp: Stamp) -> impl Iterator<Item = NodeId> {
        let links =
            iter::successors(self.block(stamp).last_link, |&link| self.links[link].previous);
        links.map(|link| self.node(self.links[link].source))
    }

    #[inline]
    pub(super) fn is_complete(&self, stamp: Stamp) -> bool {
        self.stamped[stamp].is_complete
    }

    #[inline]
    pub(super) fn incomplete_phi(&mut self, stamp: Stamp) -> &mut Option<PhiId> {
        &mut self.stamped[stamp].incomplete
    }

    #[inline]
    #[track_caller]
    fn known(&mut self, node: NodeId) -> &mut Block {
        match self.blocks.get_mut(node.index()) {
            Some(Some(block)) => block,
            _ => panic!("block {node} is not in the function that is being built"),
        }
    }

    #[inline]
    #[track_caller]
    fn assert_unfinished(&self) {
        assert!(
            !self.stamped.is_empty(),
            "the function is finished, and no other has been started"
        );
    }
}

impl Stamped {
    /// A root of the tree, and a barrier for itself and all later blocks.
    #[inline]
    fn new(node: NodeId, stamp: Stamp) -> Self {
        Self {
            node,
            parent: stamp,
            jump: stamp,
            depth: 0,
            barrier_until: AFTER_ALL,
            barrier: stamp,
            is_complete: false,
            incomplete: None,
        }
    }
}
