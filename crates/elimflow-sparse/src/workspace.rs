//! Many sparse graphs over one flowgraph.

use elimflow_graph::{Graph, NodeId, assert_node};

use crate::forms::compact::Compact;
use crate::forms::minimal::Minimal;
use crate::forms::quick_propagation::QuickPropagation;
use crate::forms::sparse_evaluation::SparseEvaluation;
use crate::partial::Partial;
use crate::quotient::{Partition, Quotient};
use crate::reachable::Reachable;
use crate::{Form, Role, SparseGraph};

/// The buffers of [`SparseGraph::new`], kept so that a build allocates nothing once they are warm.
/// The one exception is the first [`Form::SparseEvaluation`] of each flowgraph, which allocates that
/// flowgraph's DJ graph.
///
/// ```
/// use elimflow_graph::{Flowgraph, NodeId};
/// use elimflow_sparse::{Form, Role, SparseGraphWorkspace};
///
/// let graph = Flowgraph::from_edges(4, [(0, 1), (0, 2), (1, 3), (2, 3)])?;
/// let mut workspace = SparseGraphWorkspace::new();
/// let mut prepared = workspace.prepare(&graph, graph.entry());
/// let sizes = [1, 3].map(|store| prepared.compute(Form::Compact, [NodeId::new(store)]).node_count());
/// assert_eq!(sizes, [3, 2]);
/// # Ok::<(), elimflow_graph::BuildError>(())
/// ```
#[derive(Clone, Debug)]
pub struct SparseGraphWorkspace {
    graph: Reachable,
    partition: Partition,
    compact: Compact,
    sparse_evaluation: SparseEvaluation,
    quick_propagation: QuickPropagation,
    minimal: Minimal,
    partial: Partial,
    quotient: Quotient,
    result: SparseGraph,
}

impl SparseGraphWorkspace {
    /// Empty buffers.
    pub fn new() -> Self {
        Self {
            graph: Reachable::default(),
            partition: Partition::default(),
            compact: Compact::default(),
            sparse_evaluation: SparseEvaluation::default(),
            quick_propagation: QuickPropagation::default(),
            minimal: Minimal::default(),
            partial: Partial::default(),
            quotient: Quotient::default(),
            result: SparseGraph::empty(),
        }
    }

    /// Reads `graph` once, for any number of sparse graphs. O(n + m).
    pub fn prepare(&mut self, graph: &impl Graph, entry: NodeId) -> PreparedGraph<'_> {
        assert_node(graph, entry);
        self.graph.copy(graph, entry);
        self.compact.forget_graph();
        self.sparse_evaluation.forget_graph();
        self.quick_propagation.forget_graph();
        PreparedGraph { workspace: self }
    }

    pub(crate) fn into_result(self) -> SparseGraph {
        self.result
    }

    fn build(&mut self, form: Form) {
        let Self { graph, partition, quotient, result, .. } = self;
        match form {
            Form::Compact => self.compact.partition(graph, partition),
            Form::SparseEvaluation => self.sparse_evaluation.partition(graph, partition),
            Form::QuickPropagation => self.quick_propagation.partition(graph, partition),
            Form::Minimal => {
                self.compact.partition(graph, partition);
                quotient.build(graph, partition, result);
                self.minimal.coarsen(graph, result, partition);
            }
        }
        quotient.build(graph, partition, result);
    }
}

impl Default for SparseGraphWorkspace {
    fn default() -> Self {
        Self::new()
    }
}

/// A [`SparseGraphWorkspace`] that has read a flowgraph. What a form needs of the flowgraph alone,
/// such as its dominators or its regions, is computed on first use and then kept.
#[derive(Debug)]
pub struct PreparedGraph<'a> {
    workspace: &'a mut SparseGraphWorkspace,
}

impl PreparedGraph<'_> {
    /// As [`SparseGraph::new`].
    pub fn compute(
        &mut self,
        form: Form,
        modifying: impl IntoIterator<Item = NodeId>,
    ) -> &SparseGraph {
        let workspace = &mut *self.workspace;
        workspace.partition.reset(&workspace.graph, modifying);
        workspace.build(form);
        &workspace.result
    }

    /// As [`SparseGraph::partial`].
    pub fn compute_partial(
        &mut self,
        roles: impl IntoIterator<Item = (NodeId, Role)>,
    ) -> &SparseGraph {
        let workspace = &mut *self.workspace;
        workspace.partial.set_roles(roles);
        workspace.partition.reset(&workspace.graph, workspace.partial.modifying());
        workspace.build(Form::Compact);
        workspace.partial.prune(&mut workspace.result, &mut workspace.quotient.edges);
        &workspace.result
    }
}
