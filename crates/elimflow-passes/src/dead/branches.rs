//! The branches on which a node is control dependent, each edge told only once.
//!
//! Control dependence can be quadratic, as in nested `repeat` loops, but marking needs each edge only
//! for the first node that depends on it. A node depends on the edges that lead into its subtree of
//! the post-dominator tree, from a source whose parent lies above it. With the edges sorted by their
//! targets' preorder, those are the entries of a range that lie below a level. A tournament tree finds
//! and removes each in O(log m).

use alloc::vec;
use alloc::vec::Vec;

use elimflow_dominance::{Cfg, PostDominatorTree};
use elimflow_graph::{IdLists, NodeId};

/// The level of an edge that has been told.
const TOLD: u32 = u32::MAX;

pub(super) struct Branches<'a> {
    tree: &'a PostDominatorTree,
    /// The sources of the edges, by the preorder index of their targets.
    sources: IdLists<NodeId, NodeId>,
    /// By node, its place in the preorder.
    places: Vec<u32>,
    /// The second half has the level of each edge's source, and entry `i` is the least of `2i` and `2i + 1`.
    levels: Vec<u32>,
    stack: Vec<usize>,
}

impl<'a> Branches<'a> {
    pub(super) fn new(flow: &Cfg, tree: &'a PostDominatorTree) -> Self {
        let mut places = vec![0; tree.node_bound()];
        tree.preorder().iter().zip(0..).for_each(|(node, place)| places[node.index()] = place);
        let edges = flow.reverse_postorder().iter().flat_map(|&source| {
            let targets = flow.successors_of(source).iter();
            let controlled = targets.filter(move |&&target| tree.ipdom(source) != Some(target));
            let place = |target: &NodeId| NodeId::new(places[target.index()] as usize);
            controlled.map(place).map(move |place| (place, source))
        });
        let edges = Vec::from_iter(edges);
        let sources = IdLists::grouped(tree.preorder().len(), edges.iter().copied());
        let mut levels = vec![TOLD; edges.len()];
        levels.extend(sources.values().iter().map(|&it| tree.level(it).unwrap_or(0) as u32));
        for index in (1..edges.len()).rev() {
            levels[index] = levels[2 * index].min(levels[2 * index + 1]);
        }
        Self { tree, sources, places, levels, stack: Vec::new() }
    }

    /// Adds the source of each edge that `node` depends on, and that no call has told yet.
    pub(super) fn take_controllers(&mut self, node: NodeId, controllers: &mut Vec<NodeId>) {
        let (count, first) = (self.sources.values().len(), self.places[node.index()] as usize);
        let last = first + self.tree.subtree(node).len() - 1;
        let mut start = count + self.sources.range(NodeId::new(first)).start;
        let mut end = count + self.sources.range(NodeId::new(last)).end;
        while start < end {
            self.stack.extend((start % 2 == 1).then_some(start));
            self.stack.extend((end % 2 == 1).then_some(end - 1));
            (start, end) = (start.div_ceil(2), end / 2);
        }
        // A source's parent lies above the node exactly if the source is no deeper than the node.
        let level = self.tree.level(node).unwrap_or(0) as u32;
        while let Some(mut index) = self.stack.pop() {
            if self.levels[index] > level {
                continue;
            }
            if index < count {
                self.stack.extend([2 * index, 2 * index + 1]);
                continue;
            }
            controllers.push(self.sources.values()[index - count]);
            self.levels[index] = TOLD;
            while index > 1 {
                index /= 2;
                self.levels[index] = self.levels[2 * index].min(self.levels[2 * index + 1]);
            }
        }
    }
}
