//! From the user's graph to the [`Layout`].

use alloc::vec::Vec;

use elimflow_dominance::{DominatorTree, DominatorWorkspace};
use elimflow_graph::{Graph, NodeId, NodeMap};

use super::cut::Cut;
use crate::accesses::PartId;
use crate::layout::{Arrival, Layout, Place, Position};
use crate::{Accesses, SsaError};

#[derive(Clone, Debug, Default)]
pub(super) struct Shape {
    dominators: DominatorWorkspace,
    cut: Cut,
    first_parts: NodeMap<Option<PartId>>,
    /// Every edge between reachable parts, with its target.
    pub(super) edges: Vec<(Position, Arrival)>,
}

impl Shape {
    pub(super) fn fill(
        &mut self,
        graph: &impl Graph,
        entry: NodeId,
        accesses: &Accesses,
        layout: &mut Layout,
    ) -> Result<(), SsaError> {
        self.find_blocks(graph.node_bound(), entry, accesses)?;
        let Self { dominators, cut, first_parts, edges } = self;
        let mut tree = dominators.compute(graph, entry);
        let has_exits = !accesses.exits.is_empty();
        if has_exits {
            cut.fill(graph, tree, accesses, |node| first_parts[node])?;
            tree = dominators.compute(cut, entry);
        }
        place_parts(tree, accesses, first_parts, layout);

        edges.clear();
        edges.push((position(tree, entry), Arrival { source: Position::START, slot: 0 }));
        let Layout { places, arrivals, blocks } = layout;
        if has_exits {
            for (source, &part) in places.keys().skip(1).zip(tree.preorder()) {
                let edge = |(target, slot)| (position(tree, target), Arrival { source, slot });
                edges.extend(cut.edges(part).map(edge));
            }
            edges.sort_unstable_by_key(|(_, arrival)| Layout::rank(places, arrival));
        } else {
            // Going by node and slot gives the edges in the order of their ranks.
            for (node, &source) in &*blocks {
                let Some(source) = source else { continue };
                for (target, slot) in graph.successors(node).zip(0..) {
                    edges.push((position(tree, target), Arrival { source, slot }));
                }
            }
        }
        arrivals.regroup(places.len(), edges.iter().copied());
        Ok(())
    }

    /// Finds each block's first part, and checks that every node named is in the graph.
    fn find_blocks(
        &mut self,
        node_bound: usize,
        entry: NodeId,
        accesses: &Accesses,
    ) -> Result<(), SsaError> {
        let check = |node: NodeId| {
            let is_known = node.index() < node_bound;
            is_known.then_some(()).ok_or(SsaError::NoSuchNode { node, node_bound })
        };
        check(entry)?;
        accesses.phi_uses.iter().try_for_each(|&(_, predecessor)| check(predecessor))?;
        self.first_parts.refill(node_bound, None);
        for (id, part) in accesses.parts.iter().filter(|(_, part)| part.starts_block) {
            check(part.node)?;
            if self.first_parts[part.node].replace(id).is_some() {
                return Err(SsaError::RepeatedBlock { node: part.node });
            }
        }
        Ok(())
    }
}

#[inline]
fn position(tree: &DominatorTree, node: NodeId) -> Position {
    Position::new(tree.preorder_index(node).expect("the node is reachable") + 1)
}

fn place_parts(
    tree: &DominatorTree,
    accesses: &Accesses,
    first_parts: &NodeMap<Option<PartId>>,
    layout: &mut Layout,
) {
    let Layout { places, blocks, .. } = layout;
    blocks.refill(first_parts.len(), None);
    places.clear();
    let end = Position::new(tree.preorder().len() + 1);
    let (uses, definitions) = Default::default();
    places.push(Place { node: None, exit: None, uses, definitions, idom: Position::START, end });
    places.extend(tree.preorder().iter().enumerate().map(|(index, &node)| {
        let idom = tree.idom(node).map_or(Position::START, |idom| position(tree, idom));
        let end = Position::new(index + 1 + tree.subtree(node).len());
        let (block, part, exit) = if let Some(&part) = first_parts.get(node) {
            blocks[node] = Some(Position::new(index + 1));
            (node, part, None)
        } else {
            let (block, part, exit) = Cut::added(accesses, node.index() - first_parts.len());
            (block, Some(part), exit)
        };
        let (uses, definitions) = part.map(|part| accesses.spans(part)).unwrap_or_default();
        Place { node: Some(block), exit, uses, definitions, idom, end }
    }));
}
