//! Reading an IR's statements: describing, checking and cutting.

mod checks;

use elimflow_dominance::Cfg;
use elimflow_graph::{NodeId, NodeList};

use self::checks::Checker;
use crate::edge_reads::{EdgeReader, EdgeReads};
use crate::names::Names;
use crate::record::Record;
use crate::segments::Segments;
use crate::shared::Shared;
use crate::{CodeError, Statements};

/// The unused memory that a result may keep alive by sharing the reading of a small function.
const MOST_SPARE_BYTES: usize = 4 << 20;

/// A function's statements, checked against its graph and cut at their exits. It has no type of the
/// user's and nothing lazy, so results share it.
#[derive(Clone, Debug, Default)]
pub struct Reading {
    /// The statements.
    pub record: Record,
    /// The blocks, and their cuts.
    pub segments: Segments,
    /// What is read at the bottom of each segment, for the phis and parameters of its successors.
    pub edge_reads: EdgeReads,
}

impl Reading {
    /// The reading behind `shared`, for a result to keep. It is a copy if the buffers are those of a much
    /// larger function, which the result must not keep alive.
    #[inline]
    pub fn for_result(shared: &Shared<Self>) -> Shared<Self> {
        let (used, held) = shared.record.bytes_used_and_held();
        if held - used > MOST_SPARE_BYTES.max(used.saturating_mul(4)) {
            shared.copy()
        } else {
            shared.clone()
        }
    }

    #[cold]
    fn copy(&self) -> Shared<Self> {
        Shared::new(self.clone())
    }

    /// A number above the index of every segment.
    #[inline]
    pub fn segment_bound(&self) -> usize {
        self.segments.block_bound() + 2 * self.record.exits.len()
    }

    /// Becomes the reading of a function without blocks.
    pub fn clear(&mut self) {
        self.record.clear();
        self.segments.find_blocks(&self.record, 0).expect("an empty record names no block");
        self.edge_reads.clear();
    }
}

/// The buffers for reading.
#[derive(Clone, Debug, Default)]
pub struct Reader {
    edges: EdgeReader,
    checker: Checker,
}

impl Reader {
    /// Has `ir` describe each block of `graph`, which is `ir` or a copy of its graph.
    ///
    /// # Errors
    ///
    /// If the description contradicts the graph.
    #[inline]
    pub fn read<I: Statements + ?Sized>(
        &mut self,
        ir: &I,
        graph: &impl NodeList,
        reading: &mut Reading,
        names: &mut Names<I::Variable, I::Expression>,
    ) -> Result<(), CodeError> {
        reading.clear();
        names.describe(ir, graph, &mut reading.record);
        self.check_and_cut(graph, reading)
    }

    fn check_and_cut(
        &mut self,
        graph: &impl NodeList,
        reading: &mut Reading,
    ) -> Result<(), CodeError> {
        let (Reading { record, segments, edge_reads }, node_bound) = (reading, graph.node_bound());
        if segments.find_blocks(record, node_bound).is_err() {
            // The graph lists a node twice or beyond its bound, and its own context says which.
            let error = Cfg::new().read(graph, NodeId::new(0)).err();
            return Err(error.expect("a graph lists the same nodes each time").into());
        }
        if !record.edge_uses.is_empty() {
            self.edges.file_by_block(record, segments, graph, edge_reads)?;
        }
        self.checker.check_edges(record, segments, graph)?;
        if !record.exits.is_empty() {
            segments.cut(record, graph, graph.nodes()).expect("the slots have been checked");
            if !record.edge_uses.is_empty() {
                self.edges.move_to_segments(record, segments, edge_reads);
            }
        }
        Ok(())
    }
}
