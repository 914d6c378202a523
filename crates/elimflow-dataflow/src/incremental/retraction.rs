//! Taking out facts that have lost a source, by the backward/forward method of Motik, Nenov, Piro
//! and Horrocks, "Incremental update of Datalog materialisation" (2015).
//!
//! A fact is *unconfirmed* at a node if one of the ways by which it came there is gone. That a
//! neighbour still has it proves nothing, because round a cycle the neighbour may have it from that
//! very node:
//!
//! ```text
//! entry → header → body        When `entry` stops adding x, `header` still sees x in the output of
//!           ↑───────┘          `body`, which has it only from `header`.
//! ```
//!
//! So a search runs upstream until it meets a node that adds the fact. If there is none, every node
//! that it saw loses the fact, here `header` and `body`, and the fact becomes unconfirmed at the nodes
//! that those lead to.
//!
//! Invariant: the column holds at least the solution, and whatever else it holds lies downstream of
//! an unconfirmed fact. Once the searches have visited a fixed share of the graph, the unconfirmed
//! facts are solved afresh, so no column costs much more than its own solution.

use alloc::vec::Vec;
use core::mem;

use elimflow_graph::{NodeId, NodeMap};

use super::column::Column;
use super::flow::Flow;
use super::propagation::Propagation;
use crate::words::Word;

/// The searches in a column may take one step for this many nodes of the graph.
const NODES_PER_STEP: usize = 4;
/// The steps that they may take however small the graph.
const LEAST_STEPS: usize = 16;

/// The unconfirmed facts of one column, and the buffers that settle them.
#[derive(Clone, Debug, Default)]
pub(super) struct Retraction {
    /// Facts that may no longer belong in a node's input.
    unconfirmed: Vec<(NodeId, Word)>,
    notes: NodeMap<Note>,
    /// The nodes that the searches have entered.
    trail: Vec<NodeId>,
    frames: Vec<Frame>,
    steps_left: usize,
    propagation: Propagation,
    /// The bits that a fresh solve took from each node before it began.
    cleared: Vec<(NodeId, Word)>,
}

/// What is known about a node's input.
#[derive(Clone, Copy, Debug, Default)]
struct Note {
    /// The facts that the current search has looked for here.
    asked: Word,
    /// The facts for which a source has been found.
    proved: Word,
}

/// A node on the search's path.
#[derive(Clone, Copy, Debug)]
struct Frame {
    node: NodeId,
    next_edge: u32,
    bits: Word,
}

impl Retraction {
    /// Makes `bits` unconfirmed in the input of `node`.
    pub(super) fn question(&mut self, node: NodeId, bits: Word) {
        if bits != 0 {
            self.unconfirmed.push((node, bits));
        }
    }

    /// Settles all that is unconfirmed, and calls `shrunk` with the lost bits whenever a node's
    /// input shrinks.
    pub(super) fn run(
        &mut self,
        flow: Flow<'_>,
        column: &mut Column,
        mut shrunk: impl FnMut(NodeId, Word),
    ) {
        if self.unconfirmed.is_empty() {
            return;
        }
        self.notes.extend((self.notes.len()..flow.node_bound()).map(|_| Note::default()));
        self.steps_left = LEAST_STEPS + flow.node_bound() / NODES_PER_STEP;
        while let Some((node, bits)) = self.unconfirmed.pop() {
            let bits = bits & column.cells[node].input & !self.notes[node].proved;
            if bits == 0 {
                continue;
            }
            let start = self.trail.len();
            match self.search(flow, column, node, bits) {
                Some(lost) => self.take_out(flow, column, start, lost, &mut shrunk),
                None => {
                    let open = self.unconfirmed.drain(..).fold(bits, |all, (_, bits)| all | bits);
                    self.solve_afresh(flow, column, open, &mut shrunk);
                }
            }
        }
        self.trail.drain(..).for_each(|node| self.notes[node] = Note::default());
    }

    /// Those of `bits` that have no source upstream of `node`, or `None` if the steps run out.
    fn search(
        &mut self,
        flow: Flow<'_>,
        column: &Column,
        node: NodeId,
        bits: Word,
    ) -> Option<Word> {
        self.frames.clear();
        let mut wanted = bits & !self.enter(flow, column, node, bits);
        while let Some(frame) = self.frames.last_mut() {
            let open = frame.bits & wanted;
            let edge = flow.upstream(frame.node).nth(frame.next_edge as usize);
            let Some((_, source)) = edge.filter(|_| open != 0) else {
                // A bit that is no longer wanted was found upstream of every node on the path.
                self.notes[frame.node].proved |= frame.bits & !wanted;
                self.frames.pop();
                continue;
            };
            frame.next_edge += 1;
            self.steps_left = self.steps_left.checked_sub(1)?;
            let (cell, note) = (column.cells[source], self.notes[source]);
            wanted &= !(open & (cell.added | cell.passing(note.proved)));
            // A bit that the neighbour lacks has no source there, since the column holds at least
            // the solution. One that was asked for there before is being looked for already.
            let further = cell.passing(open & wanted & cell.input & !note.asked);
            if further != 0 {
                wanted &= !self.enter(flow, column, source, further);
            }
        }
        Some(wanted)
    }

    /// Starts to look for `bits` at `node`, and returns those that the boundary gives it.
    #[inline]
    fn enter(&mut self, flow: Flow<'_>, column: &Column, node: NodeId, bits: Word) -> Word {
        self.notes[node].asked |= bits;
        self.trail.push(node);
        self.frames.push(Frame { node, next_edge: 0, bits });
        if flow.is_start(node) { bits & column.boundary } else { 0 }
    }

    /// Ends the search whose trail begins at `start`, and which found no source for `lost`.
    fn take_out(
        &mut self,
        flow: Flow<'_>,
        column: &mut Column,
        start: usize,
        lost: Word,
        mut shrunk: impl FnMut(NodeId, Word),
    ) {
        for &node in &self.trail[start..] {
            let gone = mem::take(&mut self.notes[node].asked) & lost;
            if gone != 0 {
                debug_assert!(gone & self.notes[node].proved == 0);
                column.cells[node].input &= !gone;
                shrunk(node, gone);
                let passed = column.cells[node].passing(gone);
                if passed != 0 {
                    self.unconfirmed.extend(flow.downstream(node).map(|target| (target, passed)));
                }
            }
        }
    }

    /// Clears `bits` in the whole column, and spreads them again from their sources.
    fn solve_afresh(
        &mut self,
        flow: Flow<'_>,
        column: &mut Column,
        bits: Word,
        mut shrunk: impl FnMut(NodeId, Word),
    ) {
        let from_boundary = column.boundary & bits;
        for (index, cell) in column.cells.as_mut_slice().iter_mut().enumerate() {
            let node = NodeId::new(index);
            let kept = if from_boundary != 0 && flow.is_start(node) { from_boundary } else { 0 };
            let cleared = cell.input & bits & !kept;
            if cleared != 0 {
                cell.input &= !cleared;
                self.cleared.push((node, cleared));
            }
            if cell.added & bits | kept != 0 {
                self.propagation.push(node);
            }
        }
        self.propagation.run(flow, column, |_, _| {});
        for (node, cleared) in self.cleared.drain(..) {
            let gone = cleared & !column.cells[node].input;
            if gone != 0 {
                shrunk(node, gone);
            }
        }
    }
}
