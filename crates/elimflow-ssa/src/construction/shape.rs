//! From the user's graph to the [`Layout`] and its join edges.

use alloc::vec::Vec;

use elimflow_dominance::{DominatorTree, DominatorWorkspace};
use elimflow_graph::{Graph, IdMap, NodeId, NodeMap};

use super::cut::Cut;
use super::frontiers::{Frontiers, JoinEdge};
use crate::accesses::PartId;
use crate::layout::{Arrival, Layout, Place, Position};
use crate::{Accesses, SsaError};

#[derive(Clone, Debug, Default)]
pub(super) struct Shape {
    pub(super) frontiers: Frontiers,
    dominators: DominatorWorkspace,
    cut: Cut,
    first_parts: NodeMap<Option<PartId>>,
    edges: Vec<(Position, Arrival)>,
    /// For each part, the latest source of an edge into it, or at first its immediate dominator.
    latest_sources: IdMap<Position, Position>,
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
        let Self { frontiers, dominators, cut, first_parts, edges, latest_sources } = self;
        let mut tree = dominators.compute(graph, entry);
        let has_exits = !accesses.exits.is_empty();
        if has_exits {
            cut.fill(graph, tree, accesses, |node| first_parts[node])?;
            tree = dominators.compute(cut, entry);
        }
        place_parts(tree, accesses, first_parts, layout);

        edges.clear();
        edges.push((position(tree, entry), Arrival { source: Position::START, slot: 0 }));
        frontiers.clear();
        latest_sources.clear();
        latest_sources.extend(layout.places.as_slice().iter().map(|place| place.idom));
        for (index, &node) in tree.preorder().iter().enumerate() {
            let source = Position::new(index + 1);
            let add = |(target, slot)| {
                let target = position(tree, target);
                edges.push((target, Arrival { source, slot }));
                let idom = layout.places[target].idom;
                if source != idom {
                    let above = core::mem::replace(&mut latest_sources[target], source);
                    frontiers.push(JoinEdge { source, target, idom, above });
                }
            };
            if has_exits {
                cut.edges(node).for_each(add);
            } else {
                graph.successors(node).zip(0..).for_each(add);
            }
        }

        let Layout { places, arrivals, .. } = layout;
        arrivals.regroup(places.len(), edges.iter().copied());
        for target in places.keys() {
            arrivals.get_mut(target).sort_unstable_by_key(|arrival| Layout::rank(places, arrival));
        }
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
            is_known.then_some(()).ok_or(SsaError::UnknownNode { node, node_bound })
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
