//! Bound sets that follow edits of the program.

use elimflow_graph::{Edge, NodeId, NodeList};

use super::Binding;
use super::passing::{Passing, PassingAlgebra};
use crate::incremental::{DynamicGraph, EdgeKey, EdgeName, EditError, IncrementalPaths};
use crate::{BudgetError, Options};

/// A call graph and its [`BoundSets`](super::BoundSets), which follow each edit at the cost that
/// [`IncrementalPaths`] states.
///
/// ```
/// use elimflow_graph::{Flowgraph, NodeId};
/// use elimflow_paths::Options;
/// use elimflow_paths::interprocedural::{Binding, Formal, IncrementalBoundSets};
///
/// let calls = Flowgraph::from_edges(2, [(0, 1)])?;
/// let [main, swap] = [0, 1].map(NodeId::new);
/// let mut sets = IncrementalBoundSets::new(&calls, main, |_| [(0, 0)], &Options::default())?;
///
/// // `swap(a, b)` now calls `swap(b, a)`.
/// sets.insert_edge(swap, swap, [(0, 1), (1, 0)])?;
/// assert_eq!(sets.changed(), [swap]);
/// assert!(sets.get(swap).unwrap().contains(&Binding::new(Formal::new(main, 0), 1)));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug)]
pub struct IncrementalBoundSets {
    paths: IncrementalPaths<PassingAlgebra>,
}

impl IncrementalBoundSets {
    /// Copies `graph`, and solves it as [`BoundSets::new`](super::BoundSets::new) would.
    ///
    /// # Errors
    ///
    /// As [`IncrementalPaths::new`].
    pub fn new<P: IntoIterator<Item = (usize, usize)>>(
        graph: &impl NodeList,
        entry: NodeId,
        mut passed: impl FnMut(Edge) -> P,
        options: &Options,
    ) -> Result<Self, BudgetError> {
        let weight = |_: &mut _, call: Edge| Some(Passing::call(call.source(), passed(call)));
        // After a call that passes nothing, two values differ only if their bound sets do.
        let start = Some(Some(Passing::default()));
        IncrementalPaths::starting_with(start, graph, entry, PassingAlgebra, weight, options)
            .map(|paths| Self { paths })
    }

    /// Adds a procedure, which has no set until a call leads to it. O(1), amortised.
    pub fn add_node(&mut self) -> NodeId {
        self.paths.add_node()
    }

    /// Inserts a call of `target` by `source`.
    ///
    /// # Errors
    ///
    /// If an end is not a node.
    pub fn insert_edge(
        &mut self,
        source: NodeId,
        target: NodeId,
        passed: impl IntoIterator<Item = (usize, usize)>,
    ) -> Result<EdgeKey, EditError> {
        self.paths.insert_edge(source, target, Some(Passing::call(source, passed)))
    }

    /// Deletes one call, and returns its caller and its callee.
    ///
    /// # Errors
    ///
    /// If there is no such edge.
    pub fn delete_edge(
        &mut self,
        edge: impl Into<EdgeName>,
    ) -> Result<(NodeId, NodeId), EditError> {
        self.paths.delete_edge(edge)
    }

    /// Makes a call go to `callee`, as when it is devirtualised, and returns its former callee. It
    /// keeps its key, and passes what it passed.
    ///
    /// # Errors
    ///
    /// If there is no such edge, or `callee` is not a node.
    pub fn redirect_edge(
        &mut self,
        edge: impl Into<EdgeName>,
        callee: NodeId,
    ) -> Result<NodeId, EditError> {
        self.paths.redirect_edge(edge, callee)
    }

    /// Deletes every call of `procedure` and by it. Its id stays.
    ///
    /// # Errors
    ///
    /// If there is no such node, or it is the entry.
    pub fn remove_node(&mut self, procedure: NodeId) -> Result<(), EditError> {
        self.paths.remove_node(procedure)
    }

    /// Replaces what one call passes.
    ///
    /// # Errors
    ///
    /// If there is no such edge.
    pub fn set_passed(
        &mut self,
        edge: impl Into<EdgeName>,
        passed: impl IntoIterator<Item = (usize, usize)>,
    ) -> Result<(), EditError> {
        let key = self.graph().key(edge)?;
        let call = self.graph().ends(key).map(|(caller, _)| Passing::call(caller, passed));
        self.paths.set_weight(key, call)
    }

    /// As [`IncrementalPaths::set_limit`]. An edit of the calls that would pass it gives
    /// [`EditError::OverLimit`], and changes nothing.
    pub fn set_limit(&mut self, limit: u64) {
        self.paths.set_limit(limit);
    }

    /// The procedures to which the last edit gave another set, each once. Those that gained or lost
    /// their sets are among them.
    pub fn changed(&self) -> &[NodeId] {
        self.paths.changed()
    }

    /// The bound set of `procedure`, ascending, or `None` if the entry never calls it. O(1).
    pub fn get(&self, procedure: NodeId) -> Option<&[Binding]> {
        self.paths.get(procedure)?.as_ref().map(Passing::bound)
    }

    /// The call graph as it is now.
    pub fn graph(&self) -> &DynamicGraph {
        self.paths.graph()
    }
}
