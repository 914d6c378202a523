//! The checked copy of a graph.

use alloc::vec::Vec;
use core::ops::Range;

use elimflow_graph::internal::clear_for;
use elimflow_graph::{Edge, NodeId, NodeList};

use super::error::CfgError;

/// The most nodes or edges. One id stays free for the virtual exit.
const MAX_COUNT: usize = u32::MAX as usize - 1;

/// The ends of the range of a hole. No node has them, since they descend.
const HOLE: (u32, u32) = (1, 0);

/// The edges by their ids: node by node as the graph lists them, and then by slot.
#[derive(Clone, Debug, Default)]
pub(super) struct Edges {
    pub(super) entry: Option<NodeId>,
    pub(super) nodes: Vec<NodeId>,
    /// By node.
    ranges: Vec<(u32, u32)>,
    pub(super) all: Vec<Edge>,
    /// The targets once more, so that a node's successors are a slice.
    pub(super) targets: Vec<NodeId>,
}

/// Empties the edges when it is dropped, unless they have been given their entry. So neither an error
/// nor a panic of the graph leaves half a copy.
struct Unfinished<'a>(&'a mut Edges);

impl Drop for Unfinished<'_> {
    #[inline]
    fn drop(&mut self) {
        if self.0.entry.is_none() {
            self.0.clear();
        }
    }
}

impl Edges {
    #[inline]
    pub(super) fn clear(&mut self) {
        self.entry = None;
        self.nodes.clear();
        self.ranges.clear();
        self.all.clear();
        self.targets.clear();
    }

    /// Copies `graph` into edges that are empty.
    #[inline]
    pub(super) fn read(&mut self, graph: &impl NodeList, entry: NodeId) -> Result<(), CfgError> {
        let copy = Unfinished(self);
        let (Self { nodes, ranges, all, targets, .. }, node_bound) =
            (&mut *copy.0, graph.node_bound());
        if node_bound > MAX_COUNT {
            return Err(CfgError::TooLarge);
        }
        clear_for(ranges, node_bound);
        clear_for(nodes, node_bound);
        // Control-flow graphs seldom have more than this many edges.
        clear_for(all, node_bound + node_bound / 2);
        clear_for(targets, node_bound + node_bound / 2);
        let mut highest = entry;
        for node in graph.nodes() {
            // Nodes nearly always come by their indexes, and then each range is simply the next.
            let is_next = node.index() == ranges.len() && node.index() < node_bound;
            if !is_next {
                make_place(ranges, node, node_bound)?;
            }
            let (start, mut slot) = (all.len() as u32, 0_u32);
            for target in graph.successors(node) {
                all.push(Edge::new(node, slot as usize, target));
                targets.push(target);
                (highest, slot) = (highest.max(target), slot.wrapping_add(1));
            }
            match is_next {
                true => ranges.push((start, all.len() as u32)),
                false => ranges[node.index()] = (start, all.len() as u32),
            }
            nodes.push(node);
        }
        // Without holes, every id below the bound is a node.
        if nodes.len() < node_bound || highest.index() >= node_bound || all.len() > MAX_COUNT {
            ranges.resize(node_bound, HOLE);
            copy.0.check(entry)?;
        }
        copy.0.entry = Some(entry);
        Ok(())
    }

    fn check(&self, entry: NodeId) -> Result<(), CfgError> {
        if self.targets.len() > MAX_COUNT {
            Err(CfgError::TooLarge)
        } else if !self.contains(entry) {
            Err(CfgError::NoSuchEntry { entry })
        } else if let Some(index) = self.targets.iter().position(|&node| !self.contains(node)) {
            Err(CfgError::NoSuchSuccessor { edge: self.all[index] })
        } else {
            Ok(())
        }
    }

    #[inline]
    pub(super) fn node_bound(&self) -> usize {
        self.ranges.len()
    }

    #[inline]
    pub(super) fn contains(&self, node: NodeId) -> bool {
        self.ranges.get(node.index()).is_some_and(|&range| range != HOLE)
    }

    #[inline]
    pub(super) fn successors(&self, node: NodeId) -> &[NodeId] {
        let Some(&(start, end)) = self.ranges.get(node.index()) else { return &[] };
        self.targets.get(start as usize..end as usize).unwrap_or_default()
    }

    #[inline]
    pub(super) fn range(&self, node: NodeId) -> Range<usize> {
        let (start, end) = self.ranges.get(node.index()).copied().unwrap_or(HOLE);
        start.min(end) as usize..end as usize
    }
}

/// Makes sure that `ranges` has a free place for `node`.
fn make_place(
    ranges: &mut Vec<(u32, u32)>,
    node: NodeId,
    node_bound: usize,
) -> Result<(), CfgError> {
    ranges.resize(node_bound, HOLE);
    match ranges.get(node.index()) {
        None => Err(CfgError::BeyondBound { node, node_bound }),
        Some(&HOLE) => Ok(()),
        Some(_) => Err(CfgError::RepeatedNode { node }),
    }
}
