//! SSA construction from [`Accesses`], on a graph that has no context.

use elimflow_code::internal::{Record, Segments, Source};
use elimflow_dominance::DominatorWorkspace;
use elimflow_dominance::internal::DjBuilder;
use elimflow_graph::{Graph, NodeId};

use crate::construction::{Construction, Function};
use crate::form::Storage;
use crate::{Accesses, Ssa, SsaError};

/// The buffers of [`Ssa::new`], kept so that a run allocates nothing once they are warm.
///
/// A run takes O(n log n) time in the blocks, edges, accesses and phi operands, plus a search for
/// each variable that has a definition under a definition that is read. The search costs the smaller
/// of the variable's live range and its iterated dominance frontier between that definition and the
/// last use. Space is linear in the function and its phis.
///
/// ```
/// use elimflow_ssa::{Accesses, Flowgraph, NodeId, SsaWorkspace, VariableId};
///
/// let (mut accesses, mut workspace) = (Accesses::new(), SsaWorkspace::new());
/// let (counter, header) = (VariableId::new(0), NodeId::new(1));
/// for length in 2..10 {
///     let back_to_header = |node| (node, if node + 1 < length { node + 1 } else { 1 });
///     let graph = Flowgraph::from_edges(length, (0..length).map(back_to_header))?;
///     accesses.clear();
///     let mut latch = accesses.block(NodeId::new(length - 1));
///     latch.uses(counter);
///     latch.defines(counter);
///     assert_eq!(workspace.compute(&graph, graph.entry(), &accesses)?.phis(header).len(), 1);
/// }
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug, Default)]
pub struct SsaWorkspace {
    form: Storage,
    construction: Construction,
    dominators: DominatorWorkspace,
    segments: Segments,
    dj_builder: DjBuilder,
}

impl SsaWorkspace {
    /// Empty buffers.
    pub fn new() -> Self {
        Self::default()
    }

    /// As [`Ssa::new`].
    ///
    /// # Errors
    ///
    /// As [`Ssa::new`].
    pub fn compute(
        &mut self,
        graph: &impl Graph,
        entry: NodeId,
        accesses: &Accesses,
    ) -> Result<&Ssa, SsaError> {
        let (Self { form: Storage(ssa), construction, dominators, segments, dj_builder }, record) =
            (self, &accesses.record);
        find_blocks(record, graph.node_bound(), entry, segments)?;
        let mut tree = dominators.compute(graph, entry);
        if !record.exits.is_empty() {
            segments.cut(record, graph, tree.preorder().iter().copied()).map_err(|id| {
                SsaError::NoSuchEdge { node: record.exits[id].node, slot: record.exits[id].slot }
            })?;
            tree = dominators.compute(segments, entry);
        }
        let function = Function { record, segments, graph, tree };
        construction.run(function, || function.dj_graph(dj_builder), ssa)?;
        Ok(ssa)
    }
}

impl Ssa {
    /// Builds the form of the blocks that `entry` reaches. [`SsaWorkspace`] gives the cost, and
    /// keeps its buffers from one function to the next.
    ///
    /// # Errors
    ///
    /// If `entry` or `accesses` name a block or an edge that `graph` does not have, or if a block
    /// was recorded twice.
    pub fn new(graph: &impl Graph, entry: NodeId, accesses: &Accesses) -> Result<Self, SsaError> {
        let mut workspace = SsaWorkspace::new();
        workspace.compute(graph, entry, accesses)?;
        Ok(workspace.form.0)
    }
}

/// Finds each block's first part, and checks that every node named is in the graph.
fn find_blocks(
    record: &Record,
    node_bound: usize,
    entry: NodeId,
    segments: &mut Segments,
) -> Result<(), SsaError> {
    let check = |node: NodeId| {
        let is_known = node.index() < node_bound;
        is_known.then_some(()).ok_or(SsaError::NoSuchNode { node, node_bound })
    };
    check(entry)?;
    for edge_use in &record.edge_uses {
        if let Source::Predecessor(node) = edge_use.source {
            check(node)?;
        }
    }
    let found = segments.find_blocks(record, node_bound);
    found.or_else(|node| check(node).and(Err(SsaError::RepeatedBlock { node })))
}
