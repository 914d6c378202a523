//! From a function's segments and their dominator tree to the [`Layout`].

use alloc::vec::Vec;

use elimflow_code::internal::{Record, Segments};
use elimflow_dominance::internal::DjBuilder;
use elimflow_dominance::{DjGraph, DominatorTree};
use elimflow_graph::internal::values_of_mut;
use elimflow_graph::{Graph, NodeId};

use crate::layout::{Arrival, Layout, Place, Position, Span};

/// The input of the construction.
pub(crate) struct Function<'a, G> {
    pub(crate) record: &'a Record,
    pub(crate) segments: &'a Segments,
    /// The graph of the blocks.
    pub(crate) graph: &'a G,
    /// The dominator tree of the segments.
    pub(crate) tree: &'a DominatorTree,
}

impl<G> Clone for Function<'_, G> {
    fn clone(&self) -> Self {
        *self
    }
}

impl<G> Copy for Function<'_, G> {}

impl<G: Graph> Function<'_, G> {
    /// The DJ graph of the segments, for a caller who has no context to ask.
    pub(crate) fn dj_graph(self, builder: &mut DjBuilder) -> &DjGraph {
        match self.segments.is_cut() {
            true => builder.build(self.segments, self.tree),
            false => builder.build(self.graph, self.tree),
        }
        builder.dj_graph()
    }
}

#[derive(Clone, Debug, Default)]
pub(super) struct Shape {
    /// Every edge between reachable parts, with its target.
    pub(super) edges: Vec<(Position, Arrival)>,
}

impl Shape {
    pub(super) fn fill(&mut self, function: &Function<'_, impl Graph>, layout: &mut Layout) {
        let (&Function { record, segments, graph, tree }, edges) = (function, &mut self.edges);
        place_parts(record, segments, tree, layout);

        edges.clear();
        let start = Arrival { source: Position::START, slot: 0 };
        edges.extend(tree.preorder().first().map(|_| (Position::of_preorder(0), start)));
        let Layout { places, arrivals, blocks } = layout;
        let position = |segment: NodeId| blocks[segment].expect("the segment is reachable");
        if segments.is_cut() {
            for (source, &segment) in places.keys().skip(1).zip(tree.preorder()) {
                let edge = |&(target, slot)| (position(target), Arrival { source, slot });
                edges.extend(segments.edges(segment).iter().map(edge));
            }
            edges.sort_unstable_by_key(|(_, arrival)| Layout::rank(places, arrival));
        } else {
            // Going by node and slot gives the edges in the order of their ranks.
            for (node, &source) in blocks.iter() {
                let Some(source) = source else { continue };
                for (target, slot) in graph.successors(node).zip(0..) {
                    edges.push((position(target), Arrival { source, slot }));
                }
            }
        }
        arrivals.regroup(places.len(), edges.iter().copied());
        values_of_mut(blocks).truncate(segments.block_bound());
    }
}

/// Lists the places, and notes in `blocks` the position of every segment.
fn place_parts(record: &Record, segments: &Segments, tree: &DominatorTree, layout: &mut Layout) {
    let Layout { places, blocks, .. } = layout;
    blocks.refill(tree.node_bound().max(segments.block_bound()), None);
    places.clear();
    let end = Position::new(tree.preorder().len() + 1);
    let (uses, definitions) = Default::default();
    places.push(Place { node: None, exit: None, uses, definitions, idom: Position::START, end });
    places.extend(tree.preorder().iter().enumerate().map(|(index, &segment)| {
        blocks[segment] = Some(Position::of_preorder(index));
        let part = segments.part(record, segment);
        let (uses, definitions) = part.map(|part| record.part_spans(part)).unwrap_or_default();
        Place {
            node: Some(part.map_or(segment, |part| record.parts[part].node)),
            exit: segments.exit(segment),
            uses: Span::new(uses),
            definitions: Span::new(definitions),
            idom: tree.idom(segment).and_then(|idom| blocks[idom]).unwrap_or(Position::START),
            end: Position::of_preorder(index + tree.subtree(segment).len()),
        }
    }));
}
