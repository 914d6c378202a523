//! Carrying new facts downstream.
//!
//! Invariant: every node that is not queued has passed its output on. A node is queued only when
//! its output grows, so the cost is the edges of the nodes that change, for each time they do.

use alloc::vec::Vec;

use elimflow_graph::NodeId;

use super::column::Column;
use super::flow::Flow;
use crate::words::Word;

/// The nodes of one column whose outputs have grown.
#[derive(Clone, Debug, Default)]
pub(super) struct Propagation {
    queue: Vec<NodeId>,
}

impl Propagation {
    pub(super) fn push(&mut self, node: NodeId) {
        self.queue.push(node);
    }

    /// Lets `bits` into `node`, and returns those that were new there.
    #[inline]
    pub(super) fn offer(&mut self, column: &mut Column, node: NodeId, bits: Word) -> Word {
        let cell = &mut column.cells[node];
        let new = bits & !cell.input;
        if new != 0 {
            cell.input |= new;
            if cell.passing(new) != 0 {
                self.queue.push(node);
            }
        }
        new
    }

    /// Empties the queue, and calls `grown` with the new bits whenever a node's input grows.
    #[inline]
    pub(super) fn run(
        &mut self,
        flow: Flow<'_>,
        column: &mut Column,
        mut grown: impl FnMut(NodeId, Word),
    ) {
        let mut next = 0;
        while let Some(&node) = self.queue.get(next) {
            next += 1;
            let output = column.cells[node].output();
            for target in flow.downstream(node) {
                let new = self.offer(column, target, output);
                if new != 0 {
                    grown(target, new);
                }
            }
        }
        self.queue.clear();
    }
}
