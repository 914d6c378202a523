//! What each edit means for the columns.
//!
//! Invariant: within one edit, a fact only spreads or only shrinks. So a node that changes at any
//! step has changed in the end.

use alloc::vec::Vec;
use core::mem;

use elimflow_graph::NodeId;

use super::column::{Cell, Column};
use super::flow::Flow;
use super::node_set::NodeSet;
use super::propagation::Propagation;
use super::retraction::Retraction;
use super::suspects::Suspects;
use super::table::Table;
use crate::genkill::FactId;
use crate::words::Word;

/// The most nodes for which one deletion looks for suspects. With more, it doubts every fact.
const MOST_EXITS: usize = 16;

/// What updates keep from one edit to the next.
#[derive(Clone, Debug, Default)]
pub(super) struct Buffers {
    pub(super) changed: NodeSet,
    propagation: Propagation,
    retraction: Retraction,
    suspects: Suspects,
    /// The nodes that have lost a way in.
    exits: NodeSet,
    /// By column, the bits that the nodes which were cut off added.
    orphans: Vec<Word>,
    /// Each as its column, its node and its bits.
    doubts: Vec<(usize, NodeId, Word)>,
    /// The columns in which a node's function may change, with its cells as they were.
    former_cells: Vec<(usize, Cell)>,
}

/// The edited graph, and the table that has yet to follow it.
pub(super) struct Update<'a> {
    pub(super) flow: &'a Flow,
    pub(super) table: &'a mut Table,
    pub(super) buffers: &'a mut Buffers,
}

impl Update<'_> {
    pub(super) fn after_insertion(&mut self, source: NodeId, target: NodeId) {
        if !self.flow.is_forward {
            self.gain(Some(target), source);
            if self.flow.upstream(source).len() == 1 && self.table.has_boundary() {
                self.lose(None, source);
            }
        } else if self.table.has_sets(source) {
            self.gain(Some(source), target);
        }
    }

    pub(super) fn after_deletion(&mut self, source: NodeId, target: NodeId) {
        if !self.flow.is_forward {
            if self.flow.is_start(source) && self.table.has_boundary() {
                self.gain(None, source);
            }
            self.lose(Some(target), source);
        } else if self.table.has_sets(source) {
            self.cut_off(target);
            self.lose(Some(source), target);
        }
    }

    pub(super) fn set_transfer(&mut self, node: NodeId, generated: &[FactId], killed: &[FactId]) {
        let Buffers { changed, propagation, retraction, former_cells, .. } = &mut *self.buffers;
        self.table.set_transfer(node, generated, killed, former_cells);
        for &(word, former) in &*former_cells {
            let column = &mut self.table.columns[word];
            let cell = column.cells[node];
            if cell.output() != former.output() {
                changed.insert(node);
            }
            if cell.output() & !former.output() != 0 {
                propagation.push(node);
                propagation.run(self.flow, column, |grown| _ = changed.insert(grown));
            }
            // What the node no longer adds may still come back to it round a cycle.
            retraction.doubt(node, cell.passing(former.added));
            let lost = former.output() & !cell.output();
            self.flow.downstream(node).for_each(|target| retraction.doubt(target, lost));
            retraction.run(self.flow, column, changed);
        }
    }

    /// Lets the output of `source`, or the boundary if there is none, into `target`.
    fn gain(&mut self, source: Option<NodeId>, target: NodeId) {
        let Buffers { changed, propagation, .. } = &mut *self.buffers;
        if propagation.offer(&mut self.table.reach, target, 1) {
            changed.insert(target);
            propagation.run(self.flow, &mut self.table.reach, |found| _ = changed.insert(found));
            changed.nodes().iter().for_each(|&found| self.table.load_transfer(found));
        }
        let found_count = changed.nodes().len();
        for column in &mut self.table.columns {
            if propagation.offer(column, target, supply(column, source)) {
                changed.insert(target);
            }
            for &found in &changed.nodes()[..found_count] {
                if column.cells[found].added != 0 {
                    propagation.push(found);
                }
            }
            propagation.run(self.flow, column, |grown| _ = changed.insert(grown));
        }
    }

    /// Takes their sets from the nodes that the entry reached only through an edge into `target`.
    fn cut_off(&mut self, target: NodeId) {
        let Buffers { changed, retraction, .. } = &mut *self.buffers;
        retraction.doubt(target, 1);
        retraction.run(self.flow, &mut self.table.reach, changed);
    }

    /// Takes out what came only from `source`, or from the boundary if there is none, to `target`.
    fn lose(&mut self, source: Option<NodeId>, target: NodeId) {
        self.find_exits(target);
        let Buffers { changed, retraction, suspects, exits, orphans, doubts, .. } =
            &mut *self.buffers;
        for &exit in exits.nodes() {
            let row = (exits.nodes().len() <= MOST_EXITS)
                .then(|| suspects.find(self.flow, self.table, source, exit));
            for (word, (column, &orphans)) in self.table.columns.iter().zip(&*orphans).enumerate() {
                let suspected = row.map_or(Word::MAX, |row| row[word]);
                let crossing = if suspected == 0 { 0 } else { suspected & supply(column, source) };
                if crossing | orphans != 0 {
                    doubts.push((word, exit, crossing | orphans));
                }
            }
        }
        doubts.sort_unstable();
        for run in doubts.chunk_by(|first, second| first.0 == second.0) {
            run.iter().for_each(|&(_, exit, bits)| retraction.doubt(exit, bits));
            retraction.run(self.flow, &mut self.table.columns[run[0].0], changed);
        }
        doubts.clear();
    }

    /// Lists `target` as the exit. If it was cut off, empties the cells of all that were, and lists
    /// the nodes that they lead to.
    fn find_exits(&mut self, target: NodeId) {
        let Buffers { changed, exits, orphans, .. } = &mut *self.buffers;
        exits.reset(self.flow.node_bound());
        orphans.clear();
        if self.table.has_sets(target) {
            exits.insert(target);
            return orphans.resize(self.table.columns.len(), 0);
        }
        let cut_off = changed.nodes().iter();
        for exit in cut_off.clone().flat_map(|&node| self.flow.downstream(node)) {
            if self.table.has_sets(exit) {
                exits.insert(exit);
            }
        }
        orphans.extend(self.table.columns.iter_mut().map(|column| {
            cut_off.clone().fold(0, |bits, &node| bits | mem::take(&mut column.cells[node]).added)
        }));
    }
}

/// The output of `source`, or the boundary if there is none.
#[inline]
fn supply(column: &Column, source: Option<NodeId>) -> Word {
    source.map_or(column.boundary, |node| column.cells[node].output())
}
