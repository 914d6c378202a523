//! The one path for small graphs: those whose sets of nodes fit in a word, as most functions' do.
//!
//! Dominators come from Algorithm B of Hecht and Ullman, "Analysis of a simple algorithm for global
//! data flow problems" (1973): in reverse postorder, a node's dominators are itself and those that all
//! its predecessors share. With a bit for each place in the postorder, a diamond has
//!
//! ```text
//! test 1000    then 1100    else 1010    join (1100 & 1010) | 0001
//! ```
//!
//! and the lowest shared bit is the immediate dominator. Post-dominators are the same with the edges
//! turned round. This stores no lists and has few branches to mispredict, which decides the time on
//! small graphs. Every answer, and its order, is that of the general method.

use core::cell::RefCell;
use core::hint::select_unpredictable;
use core::iter;

use elimflow_graph::internal::list_members;
use elimflow_graph::{Edge, IdLists, NodeId};

use crate::tree::{Child, DominatorTree};

/// The bits of a set. The virtual exit takes one.
const WIDTH: usize = u64::BITS as usize;

/// A set of nodes for each node.
type Sets = [u64; WIDTH];

/// Whether a graph with this node bound is small.
#[inline]
pub(crate) fn is_small(node_bound: usize) -> bool {
    node_bound < WIDTH
}

/// A small graph, with a virtual exit that is the successor of each node that has no other.
pub(crate) struct SmallGraph {
    /// The virtual exit.
    bound: usize,
    nodes: u64,
    /// Whether the graph lists its nodes by their indexes.
    is_ascending: bool,
    successors: Sets,
    predecessors: Sets,
    /// Each node's first successor. It means nothing for a node that has none.
    first: [u8; WIDTH],
    /// Scratch space, of which a user clears only what it needs. Clearing all would take longer than
    /// solving the usual graph.
    scratch: RefCell<[Sets; 2]>,
}

impl Default for SmallGraph {
    #[inline]
    fn default() -> Self {
        let (successors, predecessors) = ([0; WIDTH], [0; WIDTH]);
        let (first, scratch) = ([0; WIDTH], RefCell::new([[0; WIDTH]; 2]));
        Self { bound: 0, nodes: 0, is_ascending: true, successors, predecessors, first, scratch }
    }
}

impl SmallGraph {
    /// Takes the nodes and edges of a graph that [`is_small`].
    #[inline]
    pub(crate) fn fill(
        &mut self,
        bound: usize,
        nodes: impl Iterator<Item = NodeId>,
        edges: impl Iterator<Item = Edge>,
    ) {
        fill_start([&mut self.successors, &mut self.predecessors], self.bound, 0);
        self.bound = bound;
        let (successors, predecessors) =
            (&mut self.successors[..bound], &mut self.predecessors[..bound]);
        edges.for_each(|edge| {
            let (source, target) = (edge.source().index(), edge.target().index());
            predecessors[target] |= 1 << (source % WIDTH);
            successors[source] |= 1 << target;
            let first = &mut self.first[source % WIDTH];
            *first = select_unpredictable(edge.slot() == 0, target as u8, *first);
        });
        let (mut listed, mut exits, mut is_ascending) = (0, 0, true);
        for node in nodes {
            let (set, bit) = (&mut successors[node.index()], 1 << node.index());
            exits |= select_unpredictable(*set == 0, bit, 0);
            *set = select_unpredictable(*set == 0, 1 << bound, *set);
            is_ascending &= bit > listed;
            listed |= bit;
        }
        (self.nodes, self.is_ascending, self.predecessors[bound]) = (listed, is_ascending, exits);
    }

    /// The nodes without successors, ascending.
    #[inline]
    pub(crate) fn exits(&self) -> impl Iterator<Item = NodeId> + Clone {
        members(self.predecessors[self.bound]).map(NodeId::new)
    }

    /// Searches from `entry`. A set has no order, so `successors` gives each node's by their slots.
    #[inline]
    pub(crate) fn search<'a>(
        &self,
        entry: NodeId,
        successors: impl Fn(NodeId) -> &'a [NodeId],
    ) -> SmallOrder {
        // A switch goes on from the slot where it stopped.
        let mut tried = [0_u32; WIDTH];
        SmallOrder::new(entry.index(), self.nodes, &self.successors, |node, new| {
            let first = 1 << (self.first[node] % WIDTH as u8);
            let next = select_unpredictable(new & first != 0, first, new);
            if next & next.wrapping_sub(1) == 0 {
                return next;
            }
            let rest = &successors(NodeId::new(node))[tried[node] as usize..];
            let skipped = rest.iter().take_while(|node| new >> node.index() & 1 == 0).count();
            tried[node] += skipped as u32;
            1 << rest[skipped].index()
        })
    }

    /// Makes `tree` the dominator tree of the nodes that [`search`](Self::search) found.
    pub(crate) fn find_dominators(&self, order: &SmallOrder, tree: &mut DominatorTree) {
        let [sets, _] = &mut *self.scratch.borrow_mut();
        order.find_dominators(&self.predecessors, self.bound, sets, tree);
    }

    /// Makes `tree` that of the reverse graph. Returns `false` if there is an endless loop, or if the
    /// nodes are listed out of order, so that a search by index would give another preorder.
    pub(crate) fn find_post_dominators(&self, tree: &mut DominatorTree) -> bool {
        let lowest = |_, new: u64| new & new.wrapping_neg();
        let order = SmallOrder::new(self.bound, self.nodes, &self.predecessors, lowest);
        let is_solvable = self.is_ascending && order.reached & self.nodes == self.nodes;
        if is_solvable {
            let [sets, _] = &mut *self.scratch.borrow_mut();
            order.find_dominators(&self.successors, self.bound + 1, sets, tree);
        }
        is_solvable
    }

    /// Fills `lists` with the frontiers, as Cytron and others (1991) do: a frontier is the node's
    /// successors and its children's frontiers, without the nodes that it strictly dominates.
    pub(crate) fn find_frontiers(&self, tree: &DominatorTree, lists: &mut IdLists<NodeId, NodeId>) {
        let [frontiers, dominated] = &mut *self.scratch.borrow_mut();
        fill_start([frontiers, dominated], self.bound, 0);
        for &node in tree.preorder().iter().rev() {
            // The entry's sets go to the place of the virtual exit, which nothing reads.
            let idom = tree.idom(node).map_or(self.bound, NodeId::index) % WIDTH;
            let node = node.index() % WIDTH;
            frontiers[node] |= self.successors[node];
            frontiers[node] &= self.nodes & !dominated[node];
            frontiers[idom] |= frontiers[node];
            dominated[idom] |= dominated[node] | 1 << node;
        }
        list_members(lists, &frontiers[..self.bound]);
    }
}

/// The postorder of a search in a [`SmallGraph`].
pub(crate) struct SmallOrder {
    /// Only the first `len` count.
    postorder: [u8; WIDTH],
    len: usize,
    reached: u64,
}

impl SmallOrder {
    /// Searches `nodes` from `root` along `edges`. Given a node and its neighbours that are new, `pick`
    /// returns the set of the one to enter next, or nothing if there is none.
    ///
    /// The finished nodes fill the postorder from its start, and the path to the current node fills it from
    /// its end. Once every node is found, the two meet and nothing is left to do.
    #[inline(always)]
    fn new(root: usize, nodes: u64, edges: &Sets, mut pick: impl FnMut(usize, u64) -> u64) -> Self {
        let (mut postorder, mut unseen) = ([0; WIDTH], nodes & !(1 << root));
        let last = unseen.count_ones() as usize;
        let (mut node, mut place, mut len) = (root, last, 0);
        // Each step goes down to a new neighbour, or else finishes `node` and goes back up. Both are
        // prepared and one is kept, for a branch between them could not be predicted.
        while unseen != 0 && place <= last {
            debug_assert!(len < place, "the nodes that are still unseen have their places between");
            let next = pick(node % WIDTH, edges[node % WIDTH] & unseen);
            let (goes_down, above) = (next != 0, postorder[(place + 1) % WIDTH]);
            (postorder[place % WIDTH], postorder[len % WIDTH]) = (node as u8, node as u8);
            len += usize::from(!goes_down);
            unseen ^= next;
            node = select_unpredictable(goes_down, next.trailing_zeros() as usize, above.into());
            place = select_unpredictable(goes_down, place - 1, place + 1);
        }
        if unseen == 0 {
            (postorder[place % WIDTH], len) = (node as u8, last + 1);
        }
        Self { postorder, len, reached: nodes & !unseen | 1 << root }
    }

    #[inline]
    pub(crate) fn reverse_postorder(&self) -> impl ExactSizeIterator<Item = NodeId> {
        self.postorder[..self.len].iter().rev().map(|&node| NodeId::new(node.into()))
    }

    #[inline]
    fn node(&self, place: usize) -> usize {
        usize::from(self.postorder[place % WIDTH]) % WIDTH
    }

    /// `sources` are the search's edges, turned round.
    fn find_dominators(
        &self,
        sources: &Sets,
        node_bound: usize,
        sets: &mut Sets,
        tree: &mut DominatorTree,
    ) {
        // By node, as sets of places in the postorder. Each starts full, and only shrinks.
        fill_start([sets], node_bound - 1, u64::MAX);
        let last = self.len - 1;
        sets[self.node(last)] = 1 << last;
        // By place, and as places.
        let mut idoms = [0_u8; WIDTH];
        loop {
            let (mut done, mut headers) = (1 << self.node(last), 0_u64);
            for place in (0..last).rev() {
                let node = self.node(place);
                let sources = sources[node];
                // Nearly every node has one or two sources, which are its lowest and its highest.
                let [lowest, highest] = [sources.trailing_zeros(), (sources | 1).ilog2()];
                let others = sources & sources.wrapping_sub(1) & !(1 << highest);
                let mut shared = sets[lowest as usize % WIDTH] & sets[highest as usize];
                members(others).for_each(|other| shared &= sets[other]);
                (done, sets[node]) = (done | 1 << node, shared | 1 << place);
                headers |= u64::from(sources & !done != 0) << place;
                // Strict dominators finish later than the node, and the nearest one first.
                idoms[place % WIDTH] = shared.trailing_zeros() as u8;
                debug_assert!(usize::from(idoms[place]) > place);
            }
            // Only a retreating edge reads a set before it is written. The pass is exact unless that
            // set has turned out to lack a strict dominator of the edge's target.
            let is_exact = members(headers).all(|place| {
                let (node, own) = (self.node(place), 1 << place);
                members(sources[node]).all(|source| sets[node] & !own & !sets[source] == 0)
            });
            if is_exact {
                break;
            }
        }

        let idom = |place: usize| usize::from(idoms[place % WIDTH]) % WIDTH;
        let mut sizes = [1_u8; WIDTH];
        (0..last).for_each(|place| sizes[idom(place)] += sizes[place % WIDTH]);
        let children = (0..last).rev().map(|place| Child {
            node: NodeId::new(self.node(place)),
            idom: NodeId::new(self.node(idom(place))),
            size: sizes[place % WIDTH].into(),
            idom_size: sizes[idom(place)].into(),
        });
        tree.lay_out(node_bound, NodeId::new(self.node(last)), children);
    }
}

/// Fills each table at least up to index `last`. It writes whole chunks, so that the usual function takes
/// one step.
#[inline(always)]
fn fill_start<const N: usize>(mut tables: [&mut Sets; N], last: usize, value: u64) {
    for chunk in 0..last / 8 + 1 {
        tables.iter_mut().for_each(|table| table.as_chunks_mut::<8>().0[chunk % 8] = [value; 8]);
    }
}

/// The members of a set, ascending.
#[inline]
fn members(mut set: u64) -> impl Iterator<Item = usize> + Clone {
    iter::from_fn(move || {
        let lowest = (set != 0).then(|| set.trailing_zeros() as usize)?;
        set &= set - 1;
        Some(lowest)
    })
}
