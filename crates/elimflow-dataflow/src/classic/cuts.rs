//! Cutting blocks into segments, where an edge leaves from the middle or carries a definition.
//!
//! A gen/kill solver knows only nodes that run from top to bottom, and edges that do nothing. So a
//! block is cut inside each statement that leaves by an edge, between its early and its late steps,
//! and an edge with definitions gets a segment of its own. Block `B` below becomes `B → B1 → B2`,
//! with `B → handler`, and `B1 → E → handler`, where `E` defines `e`:
//!
//! ```text
//! B:  x = f(a)    leaves to the handler                  B:   read a
//!     y = g(x)    leaves to it too, defining e           B1:  write x, read x
//!                                                        B2:  write y
//! ```
//!
//! A block's first segment keeps the block's id, and the others follow the ids of all blocks.

use alloc::vec::Vec;
use core::ops::Range;

use elimflow_graph::{Graph, IdLists, NodeId, NodeList};

use super::Location;
use super::code::{Code, EdgeMention, PhiUse, Segment, Step, widen};

/// The graph of the segments. It is empty if no statement names an edge.
#[derive(Clone, Debug, Default)]
pub(super) struct Cuts {
    block_bound: usize,
    /// Every segment, in the order of the code.
    order: Vec<NodeId>,
    successors: IdLists<NodeId, NodeId>,
    /// The block of each segment from `block_bound` on.
    blocks: Vec<NodeId>,
    /// Each segment that continues a block: the block, the time at which the segment starts, and the
    /// segment. Ascending.
    continuations: Vec<(NodeId, u32, NodeId)>,
}

impl Cuts {
    #[inline]
    pub(super) fn is_empty(&self) -> bool {
        self.order.is_empty()
    }

    #[inline]
    pub(super) fn clear(&mut self) {
        self.order.clear();
        self.blocks.clear();
        self.continuations.clear();
    }

    /// Whether `segment` is the first of a block, or a hole among the blocks' ids.
    #[inline]
    pub(super) fn is_block(&self, segment: NodeId) -> bool {
        self.is_empty() || segment.index() < self.block_bound
    }

    /// The block from which `segment` was cut.
    #[inline]
    pub(super) fn block(&self, segment: NodeId) -> NodeId {
        if self.is_block(segment) {
            segment
        } else {
            self.blocks[segment.index() - self.block_bound]
        }
    }

    #[inline]
    pub(super) fn location(&self, step: &Step) -> Location {
        Location::new(self.block(step.segment), step.statement())
    }

    /// The segment of `block` that holds the steps at `time`.
    #[inline]
    pub(super) fn segment_at(&self, block: NodeId, time: u32) -> NodeId {
        let started =
            self.continuations.partition_point(|&(at, start, _)| (at, start) <= (block, time));
        let latest = self.continuations[..started].last().filter(|&&(at, ..)| at == block);
        latest.map_or(block, |&(.., segment)| segment)
    }
}

impl Graph for Cuts {
    fn node_bound(&self) -> usize {
        self.successors.len()
    }

    fn successors(&self, node: NodeId) -> impl Iterator<Item = NodeId> {
        self.successors.get(node).iter().copied()
    }
}

impl NodeList for Cuts {
    fn nodes(&self) -> impl Iterator<Item = NodeId> {
        self.order.iter().copied()
    }
}

/// The buffers for cutting.
#[derive(Clone, Debug, Default)]
pub(super) struct Cutter {
    /// The successors of the current block, each with whether a statement names its edge.
    targets: Vec<(NodeId, bool)>,
    edges: Vec<(NodeId, NodeId)>,
    /// Each way from a block to a successor: the block, the successor, and the last segment.
    crossings: Vec<(NodeId, NodeId, NodeId)>,
    mentions: Vec<EdgeMention>,
    phi_uses: Vec<PhiUse>,
}

impl Cutter {
    /// Cuts the blocks of `code`, whose edge mentions are checked. O(s log s) for s steps and edges.
    pub(super) fn cut(&mut self, graph: &impl NodeList, code: &mut Code, cuts: &mut Cuts) {
        cuts.block_bound = graph.node_bound();
        self.edges.clear();
        self.crossings.clear();
        self.mentions.clone_from(&code.edge_mentions);
        for block in graph.nodes() {
            self.targets.clear();
            self.targets.extend(graph.successors(block).map(|target| (target, false)));
            self.cut_block(block, code, cuts);
        }
        cuts.continuations.sort_unstable();
        cuts.successors.regroup(code.segments.len(), self.edges.iter().copied());
        self.move_phi_uses(code);
    }

    fn cut_block(&mut self, block: NodeId, code: &mut Code, cuts: &mut Cuts) {
        let Self { targets, edges, crossings, mentions, .. } = self;
        let mentions = &mentions[mentions.partition_point(|mention| mention.block < block)..];
        let mentions = &mentions[..mentions.partition_point(|mention| mention.block == block)];
        if !mentions.is_empty() {
            let Segment { generates, kills, .. } = &code.segments[block];
            code.generates[widen(generates)].sort_unstable_by_key(|step| step.time);
            code.kills[widen(kills)].sort_unstable_by_key(|step| step.time);
        }

        let mut current = block;
        cuts.order.push(block);
        for point in mentions.chunk_by(|one, next| one.leaves_at == next.leaves_at) {
            for exit in point.chunk_by(EdgeMention::is_same_exit) {
                let (target, is_named) = &mut targets[exit[0].slot];
                *is_named = true;
                let on_edge = add_edge_segment(exit, code, cuts);
                edges.extend(on_edge.map(|on_edge| (current, on_edge)));
                edges.push((on_edge.unwrap_or(current), *target));
                crossings.push((block, *target, on_edge.unwrap_or(current)));
            }
            if point[0].leaves_at != EdgeMention::BOTTOM {
                let start = 2 * point[0].leaves_at + 1;
                let rest = add_segment(block, Segment::default(), code, cuts);
                cuts.continuations.push((block, start, rest));
                split(code, current, rest, start);
                edges.push((core::mem::replace(&mut current, rest), rest));
            }
        }
        for &(target, _) in targets.iter().filter(|&&(_, is_named)| !is_named) {
            edges.push((current, target));
            crossings.push((block, target, current));
        }
        // The steps that `split` has handed on are labelled only now, so that each is touched once.
        label(code, current);
    }

    /// Lets each phi read its operand on every way from the predecessor to the phi's block.
    fn move_phi_uses(&mut self, code: &mut Code) {
        self.crossings.sort_unstable();
        self.crossings.dedup();
        self.phi_uses.clear();
        self.phi_uses.append(&mut code.phi_uses);
        for used in &self.phi_uses {
            let edge = (used.source, used.block);
            let first = self.crossings.partition_point(|&(from, to, _)| (from, to) < edge);
            let ways =
                self.crossings[first..].iter().take_while(|&&(from, to, _)| (from, to) == edge);
            code.phi_uses.extend(ways.map(|&(.., source)| PhiUse { source, ..*used }));
        }
        code.phi_uses.sort_unstable_by_key(PhiUse::sort_key);
    }
}

fn add_segment(block: NodeId, segment: Segment, code: &mut Code, cuts: &mut Cuts) -> NodeId {
    let id = code.segments.push(segment);
    cuts.blocks.push(block);
    cuts.order.push(id);
    id
}

/// A segment for the definitions on an exit, if it has any.
fn add_edge_segment(exit: &[EdgeMention], code: &mut Code, cuts: &mut Cuts) -> Option<NodeId> {
    exit.iter().find_map(|mention| mention.defined)?;
    let (segment, [first_generate, first_kill]) = (NodeId::new(code.segments.len()), code.ends());
    for mention in exit {
        if let Some(id) = mention.defined {
            code.define(Step { segment, time: 2 * mention.statement + 1, id });
        }
    }
    let [generates_end, kills_end] = code.ends();
    let (generates, kills) = (first_generate..generates_end, first_kill..kills_end);
    Some(add_segment(
        exit[0].block,
        Segment { generates, kills, statement_count: None },
        code,
        cuts,
    ))
}

/// Hands the steps of `segment` from time `start` on to `rest`.
fn split(code: &mut Code, segment: NodeId, rest: NodeId, start: u32) {
    let split_off = |range: &mut Range<u32>, steps: &[Step]| {
        let kept = steps[widen(range)].partition_point(|step| step.time < start);
        let middle = range.start + kept as u32;
        middle..core::mem::replace(&mut range.end, middle)
    };
    code.segments[rest].generates =
        split_off(&mut code.segments[segment].generates, &code.generates);
    code.segments[rest].kills = split_off(&mut code.segments[segment].kills, &code.kills);
    label(code, segment);
}

/// Tells the steps of `segment` that they belong to it.
fn label(code: &mut Code, segment: NodeId) {
    let Segment { generates, kills, .. } = &code.segments[segment];
    let steps = code.generates[widen(generates)].iter_mut().chain(&mut code.kills[widen(kills)]);
    steps.for_each(|step| step.segment = segment);
}
