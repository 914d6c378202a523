//! Sparse graphs for a whole program: Ramalingam, "On sparse evaluation representations" (2002),
//! section 8.
//!
//! A procedure modifies if it holds a modifying node, or a call to a procedure that modifies. One
//! backward search of the call graph finds the least such set, so recursion alone modifies nothing.
//! Each of those procedures then gets a sparse graph of its own. Linear in the program, plus the
//! cost of the form.

use alloc::vec::Vec;

use elimflow_graph::{DepthFirstWorkspace, Graph, IdLists, NodeId, define_id};

use crate::{Form, SparseGraph, SparseGraphWorkspace};

define_id! {
    struct CalleeId;
}

/// One procedure of a program, for [`SparseProgram::new`].
#[derive(Clone, Debug)]
pub struct Procedure<G> {
    graph: G,
    entry: NodeId,
    modifying: Vec<NodeId>,
    calls: Vec<(NodeId, usize)>,
}

impl<G: Graph> Procedure<G> {
    /// A procedure that modifies nothing and makes no call. `graph` may be a reference.
    pub fn new(graph: G, entry: NodeId) -> Self {
        Self { graph, entry, modifying: Vec::new(), calls: Vec::new() }
    }

    /// Adds nodes that modify whatever they call. A call to unknown code belongs here.
    #[must_use]
    pub fn with_modifying(mut self, nodes: impl IntoIterator<Item = NodeId>) -> Self {
        self.modifying.extend(nodes);
        self
    }

    /// Adds calls, each a node and the index of its callee in the program. An indirect call is
    /// listed once for each possible callee.
    #[must_use]
    pub fn with_calls(mut self, calls: impl IntoIterator<Item = (NodeId, usize)>) -> Self {
        self.calls.extend(calls);
        self
    }
}

/// A sparse graph for each procedure that modifies something, directly or through its calls.
///
/// A call to any other procedure counts as the identity and drops out. All through such a callee,
/// the value is the one that it was called with.
///
/// ```
/// use elimflow_graph::{Flowgraph, NodeId};
/// use elimflow_sparse::{Form, Procedure, SparseProgram};
///
/// let line = Flowgraph::from_edges(3, [(0, 1), (1, 2)])?;
/// let [entry, first, second] = [0, 1, 2].map(NodeId::new);
/// let main = Procedure::new(&line, entry).with_calls([(first, 1), (second, 2)]);
/// let recursive = Procedure::new(&line, entry).with_calls([(first, 1)]);
/// let writer = Procedure::new(&line, entry).with_modifying([first]);
///
/// let program = SparseProgram::new(&[main, recursive, writer], Form::Compact)?;
/// assert!(program.graph(1).is_none());
/// let main = program.graph(0).expect("main calls the writer");
/// assert_eq!(main.sparse_node(first), Some(main.entry()));
/// assert_eq!(main.modifier(NodeId::new(1)), Some(second));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
///
/// # Callees that never return
///
/// Every callee is taken to return. No path passes a call to one that does not, such as `abort` or
/// an endless recursion, so its exact effect is an algebra's `zero` and not the identity. If such a
/// call drops out, the value from before it flows on to the nodes after it. The solution is still
/// safe, since it covers more paths than can run, but it may be less precise.
///
/// For the exact one, list the entry of each procedure that never returns as
/// [modifying](Procedure::with_modifying). Every call that can lead to it then keeps a sparse node,
/// to which you can give the effect that your own summary has for it.
///
/// ```
/// use elimflow_graph::{Flowgraph, NodeId};
/// use elimflow_sparse::{Form, Procedure, SparseProgram};
///
/// let line = Flowgraph::from_edges(3, [(0, 1), (1, 2)])?;
/// let endless = Flowgraph::from_edges(1, [(0, 0)])?;
/// let [entry, call] = [0, 1].map(NodeId::new);
/// let main = Procedure::new(&line, entry).with_calls([(call, 1)]);
/// let hang = Procedure::new(&endless, entry);
///
/// let program = SparseProgram::new(&[main.clone(), hang.clone()], Form::Compact)?;
/// assert!(program.graph(0).is_none());
///
/// let program = SparseProgram::new(&[main, hang.with_modifying([entry])], Form::Compact)?;
/// let main = program.graph(0).expect("the call is kept");
/// assert_eq!(main.sparse_node(call).and_then(|node| main.modifier(node)), Some(call));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct SparseProgram {
    graphs: Vec<Option<SparseGraph>>,
}

impl SparseProgram {
    /// Builds the sparse graphs, in time linear in the program plus the cost of the form. Nodes and
    /// calls that their procedure's entry does not reach count for nothing.
    ///
    /// # Errors
    ///
    /// If a callee's index lies beyond `procedures`.
    pub fn new<G: Graph>(
        procedures: &[Procedure<G>],
        form: Form,
    ) -> Result<Self, UnknownCalleeError> {
        check_calls(procedures)?;
        let modifies = modifying_procedures(procedures);
        let mut workspace = SparseGraphWorkspace::new();
        let graphs = procedures.iter().zip(&modifies).map(|(procedure, is_needed)| {
            is_needed.then(|| {
                let calls = procedure.calls.iter().filter(|&&(_, callee)| modifies[callee]);
                let modifying = procedure.modifying.iter().chain(calls.map(|(node, _)| node));
                let mut prepared = workspace.prepare(&procedure.graph, procedure.entry);
                prepared.compute(form, modifying.copied()).clone()
            })
        });
        Ok(Self { graphs: graphs.collect() })
    }

    /// The sparse graph of the procedure with this index, or `None` if it modifies nothing.
    pub fn graph(&self, procedure: usize) -> Option<&SparseGraph> {
        self.graphs.get(procedure)?.as_ref()
    }
}

/// A call names a procedure that the program does not have.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("node {node} of procedure {caller} calls procedure {callee}, but the program has {count}")]
pub struct UnknownCalleeError {
    caller: usize,
    node: NodeId,
    callee: usize,
    count: usize,
}

fn check_calls<G>(procedures: &[Procedure<G>]) -> Result<(), UnknownCalleeError> {
    let count = procedures.len();
    for (caller, procedure) in procedures.iter().enumerate() {
        if let Some(&(node, callee)) = procedure.calls.iter().find(|call| call.1 >= count) {
            return Err(UnknownCalleeError { caller, node, callee, count });
        }
    }
    Ok(())
}

fn modifying_procedures<G: Graph>(procedures: &[Procedure<G>]) -> Vec<bool> {
    let mut search = DepthFirstWorkspace::new();
    let (mut calls, mut pending) = (Vec::new(), Vec::new());
    for (index, procedure) in procedures.iter().enumerate() {
        let search = search.compute(&procedure.graph, procedure.entry);
        let live_calls = procedure.calls.iter().filter(|&&(node, _)| search.is_reachable(node));
        calls.extend(live_calls.map(|&(_, callee)| (CalleeId::new(callee), index)));
        if procedure.modifying.iter().any(|&node| search.is_reachable(node)) {
            pending.push(index);
        }
    }
    // A procedure modifies exactly if it reaches one of those in `pending` through calls.
    let callers = IdLists::grouped(procedures.len(), calls.iter().copied());
    let mut modifies = alloc::vec![false; procedures.len()];
    while let Some(index) = pending.pop() {
        if !core::mem::replace(&mut modifies[index], true) {
            pending.extend(callers.get(CalleeId::new(index)));
        }
    }
    modifies
}
