//! Solving on a sparse graph: Ramalingam, "On sparse evaluation representations" (2002).
//!
//! A sparse graph keeps every node's output, but not the edges that have functions of their own. So
//! a modifying node takes its input over its original edges, each from the sparse node that stands
//! for the edge's source. The other sparse nodes only join their sparse predecessors.

use alloc::vec::Vec;

use elimflow_graph::{Direction, IdLists, NodeId, NodeList, NodeMap, Predecessors};
use elimflow_sparse::{Form, PreparedGraph, SparseGraph, SparseGraphWorkspace};

use super::equations::{Equations, Link, Via};
use super::error::check_entry;
use super::iterate::{iterate, places};
use super::{Options, Problem, Solution, SolveError};

/// As [`solve`](super::solve), on a sparse graph of the given `form`. The solution answers for
/// every original node, but holds values only for the sparse ones.
///
/// `modifying` must list each node whose transfer function is not the identity, and both ends of
/// each such edge. Without widening the answer is then that of `solve`. With it, both are sound,
/// but they widen at different places and may differ.
///
/// It costs one sparse graph, and lattice operations in proportion to that graph's size.
/// [`SparseSolutionWorkspace`] has an example.
///
/// # Errors
///
/// As [`solve`](super::solve).
pub fn solve_sparse<P: Problem>(
    graph: &impl NodeList,
    entry: NodeId,
    problem: &mut P,
    form: Form,
    modifying: impl IntoIterator<Item = NodeId>,
    options: &Options,
) -> Result<Solution<P::Value>, SolveError> {
    check_entry(graph, entry)?;
    let mut workspace = SparseSolutionWorkspace::new();
    workspace.prepare(graph, entry, problem.direction()).solve(problem, form, modifying, options)
}

/// The buffers in which [`solve_sparse`] builds its graphs, kept for many problems.
///
/// ```
/// use elimflow_dataflow::monotone::{Form, Options, Problem, SparseSolutionWorkspace};
/// use elimflow_graph::{Direction, Flowgraph, NodeId};
///
/// /// Whether control may yet reach a node.
/// struct Ahead(NodeId);
///
/// impl Problem for Ahead {
///     type Value = bool;
///     fn direction(&self) -> Direction { Direction::Backward }
///     fn least(&mut self) -> bool { false }
///     fn boundary(&mut self) -> bool { false }
///     fn join(&mut self, may: &mut bool, other: &bool) -> bool {
///         *other && !std::mem::replace(may, true)
///     }
///     fn transfer(&mut self, node: NodeId, may: &mut bool) { *may |= node == self.0 }
/// }
///
/// let graph = Flowgraph::from_edges(4, [(0, 1), (0, 2), (1, 3), (2, 3)])?;
/// let mut workspace = SparseSolutionWorkspace::new();
/// let mut flow = workspace.prepare(&graph, graph.entry(), Direction::Backward);
/// for (goal, expected) in [(NodeId::new(2), false), (NodeId::new(3), true)] {
///     let ahead = flow.solve(&mut Ahead(goal), Form::Compact, [goal], &Options::default())?;
///     assert_eq!(ahead.top(NodeId::new(1)), Some(&expected));
/// }
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug, Default)]
pub struct SparseSolutionWorkspace {
    graphs: SparseGraphWorkspace,
}

impl SparseSolutionWorkspace {
    /// Empty buffers.
    pub fn new() -> Self {
        Self::default()
    }

    /// Reads `graph` once, for any number of problems in one direction. O(n + m).
    ///
    /// # Panics
    ///
    /// If the direction is forward and `entry` lies beyond the graph.
    pub fn prepare(
        &mut self,
        graph: &impl NodeList,
        entry: NodeId,
        direction: Direction,
    ) -> PreparedFlow<'_> {
        let dense = Equations::dense(graph, entry, direction);
        let blocked = dense.outgoing.get(dense.root).iter().filter(|link| link.via == Via::Blocked);
        PreparedFlow {
            graphs: self.graphs.prepare(&dense, dense.root),
            endless: blocked.map(|link| link.target).collect(),
            incoming: dense.incoming(),
            owners: dense.owners,
            direction,
        }
    }
}

/// A [`SparseSolutionWorkspace`] that has read a graph.
#[derive(Debug)]
pub struct PreparedFlow<'a> {
    graphs: PreparedGraph<'a>,
    /// The nodes behind blocked links. They count as modifying, which keeps the boundary out.
    endless: Vec<NodeId>,
    incoming: IdLists<NodeId, Link>,
    owners: NodeMap<Option<NodeId>>,
    direction: Direction,
}

impl PreparedFlow<'_> {
    /// As [`solve_sparse`].
    ///
    /// # Errors
    ///
    /// As [`solve_sparse`], and if the graph was prepared for the other direction.
    pub fn solve<P: Problem>(
        &mut self,
        problem: &mut P,
        form: Form,
        modifying: impl IntoIterator<Item = NodeId>,
        options: &Options,
    ) -> Result<Solution<P::Value>, SolveError> {
        if problem.direction() != self.direction {
            return Err(SolveError::WrongDirection { prepared: self.direction });
        }
        let modifying = modifying.into_iter().chain(self.endless.iter().copied());
        let sparse = self.graphs.compute(form, modifying);
        let owners = sparse.nodes().map(|node| self.owners[sparse.modifier(node)?]).collect();
        let links = sparse_links(sparse, &self.incoming);
        let equations = Equations::from_links(self.direction, sparse.entry(), owners, links);
        let places = self.owners.as_slice().iter().map(|&node| sparse.read_back(node?, places));
        iterate(&equations, places.collect(), problem, options)
    }
}

fn sparse_links(sparse: &SparseGraph, incoming: &IdLists<NodeId, Link>) -> Vec<Link> {
    let mut links = Vec::with_capacity(sparse.edge_count());
    for target in sparse.nodes() {
        if let Some(modifier) = sparse.modifier(target) {
            links.extend(incoming.get(modifier).iter().filter_map(|link| {
                Some(Link { source: sparse.sparse_node(link.source)?, target, via: link.via })
            }));
        } else {
            let sources = sparse.predecessors(target);
            links.extend(sources.map(|source| Link { source, target, via: Via::Identity }));
        }
    }
    links
}
