//! SSA form, and the questions that it answers.

use alloc::vec::Vec;

use elimflow_graph::{Edge, Graph, IdLists, IdMap, NodeId};

use crate::layout::{Arrival, Layout};
use crate::{Accesses, Incoming, SsaError, SsaWorkspace, UseId, Users, ValueId, VariableId};

/// The pruned SSA form of a function: its phis, and the value that each use reads.
///
/// A variable has a phi in a block exactly if two of its definitions meet there and it is live on
/// entry. The start of the function counts as defining every variable, with an
/// [undefined](Origin::Undefined) value.
///
/// The form covers the blocks that the entry reaches. A use in another block reads no value, and an
/// edge from one has no operands. A query panics on a value or use that is not from this form.
///
/// ```
/// use elimflow_ssa::{Accesses, Flowgraph, NodeId, Ssa, VariableId};
///
/// // x = 0; if (…) x = 1; return x
/// let graph = Flowgraph::from_edges(3, [(0, 1), (0, 2), (1, 2)])?;
/// let [entry, then, join] = [0, 1, 2].map(NodeId::new);
/// let (x, mut accesses) = (VariableId::new(0), Accesses::new());
/// let zero = accesses.block(entry).defines(x);
/// let one = accesses.block(then).defines(x);
/// let result = accesses.block(join).uses(x);
///
/// let ssa = Ssa::new(&graph, entry, &accesses)?;
/// let phi = ssa.phis(join)[0];
/// assert_eq!(ssa.operands(phi), [zero, one]);
/// assert_eq!(ssa.value_of(result), Some(phi));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug)]
pub struct Ssa {
    pub(crate) layout: Layout,
    pub(crate) values: IdMap<ValueId, Value>,
    pub(crate) reads: IdMap<UseId, Read>,
    /// What the operands of the user's own phis read on each way in, ascending by use.
    pub(crate) edge_reads: Vec<EdgeRead>,
    pub(crate) phis: IdLists<NodeId, ValueId>,
    /// The operands of all phis, end to end.
    pub(crate) operands: Vec<ValueId>,
}

/// Where a value comes from.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Origin {
    /// A definition in this block, or on one of its exits.
    Definition(NodeId),
    /// A definition in this block that may not happen, with its use of the old value.
    MayDefinition(NodeId, UseId),
    /// A phi at the top of this block.
    Phi(NodeId),
    /// The start of the function: some path reaches a use without passing a definition.
    Undefined,
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct Value {
    pub(crate) variable: VariableId,
    pub(crate) kind: Kind,
}

/// An [`Origin`] with the place of a phi's operands.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Kind {
    Definition { node: NodeId },
    MayDefinition { node: NodeId, previous: UseId },
    Phi { node: NodeId, first_operand: u32 },
    Undefined,
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct Read {
    pub(crate) variable: VariableId,
    pub(crate) node: NodeId,
    pub(crate) value: Option<ValueId>,
    pub(crate) is_phi_use: bool,
}

/// What an operand of the user's own phi reads on one edge into its block.
#[derive(Clone, Copy, Debug)]
pub(crate) struct EdgeRead {
    pub(crate) id: UseId,
    /// The edge's index among all of the layout's arrivals.
    pub(crate) arrival: u32,
    /// `None` only during the construction.
    pub(crate) value: Option<ValueId>,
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
        Ok(workspace.ssa)
    }

    pub(crate) fn empty() -> Self {
        Self {
            layout: Layout::default(),
            values: IdMap::new(),
            reads: IdMap::new(),
            edge_reads: Vec::new(),
            phis: IdLists::new(),
            operands: Vec::new(),
        }
    }

    /// Every value, ascending: the recorded definitions, then the phis and undefined values.
    pub fn values(&self) -> impl DoubleEndedIterator<Item = ValueId> + ExactSizeIterator + use<> {
        self.values.keys()
    }

    /// Every use, ascending.
    pub fn uses(&self) -> impl DoubleEndedIterator<Item = UseId> + ExactSizeIterator + use<> {
        self.reads.keys()
    }

    /// The reachable blocks, each after its dominators. In this order every value is defined before
    /// it is used, except by a phi.
    pub fn blocks(&self) -> impl Iterator<Item = NodeId> + Clone {
        self.layout.places.keys().filter_map(|part| self.layout.block_at(part))
    }

    /// Whether the entry reaches `node`.
    #[inline]
    pub fn is_reachable(&self, node: NodeId) -> bool {
        self.layout.position(node).is_some()
    }

    /// The variable of which `value` is a version.
    #[inline]
    pub fn variable(&self, value: ValueId) -> VariableId {
        self.values[value].variable
    }

    /// Where `value` comes from.
    #[inline]
    pub fn origin(&self, value: ValueId) -> Origin {
        match self.values[value].kind {
            Kind::Definition { node } => Origin::Definition(node),
            Kind::MayDefinition { node, previous } => Origin::MayDefinition(node, previous),
            Kind::Phi { node, .. } => Origin::Phi(node),
            Kind::Undefined => Origin::Undefined,
        }
    }

    /// The value that a use reads, or `None` if the entry does not reach it. O(1).
    #[inline]
    pub fn value_of(&self, id: UseId) -> Option<ValueId> {
        self.reads[id].value
    }

    /// Every value that a use reads. That is just [`value_of`](Self::value_of), except for an
    /// [operand of your own phi](crate::BlockAccesses::phi_uses) whose predecessor has several
    /// exits to the phi's block. It reads a value at each, in the order of
    /// [`incoming`](Self::incoming), and `value_of` gives the first.
    pub fn values_of(&self, id: UseId) -> impl Iterator<Item = ValueId> + Clone {
        let further = self.edge_reads(id).iter().skip(1);
        self.value_of(id).into_iter().chain(further.filter_map(|read| read.value))
    }

    /// The phis of `node`, ascending by variable. As block parameters, they are its parameters.
    #[inline]
    pub fn phis(&self, node: NodeId) -> &[ValueId] {
        self.phis.get(node)
    }

    /// The ways into `node` from reachable blocks, ascending by source, slot and exit. The first way
    /// into the entry is the start of the function.
    pub fn incoming(&self, node: NodeId) -> impl ExactSizeIterator<Item = Incoming> + Clone {
        self.layout
            .arrivals_at(node)
            .iter()
            .map(move |&arrival| self.layout.incoming(arrival, node))
    }

    /// The operands of a phi, one for each of its block's [`incoming`](Self::incoming). Another
    /// value has none.
    #[inline]
    pub fn operands(&self, phi: ValueId) -> &[ValueId] {
        let Kind::Phi { node, first_operand } = self.values[phi].kind else { return &[] };
        &self.operands[first_operand as usize..][..self.layout.arrivals_at(node).len()]
    }

    /// What `edge` passes to the [`phis`](Self::phis) of its target, in their order: the arguments
    /// of a jump to a block with parameters. O(log n) to start.
    ///
    /// It is `None` if the entry does not reach the edge, or if the edge has several exits. Each of
    /// those passes values of its own, which [`operands`](Self::operands) has.
    #[inline]
    pub fn arguments(&self, edge: Edge) -> Option<impl ExactSizeIterator<Item = ValueId> + Clone> {
        let arrivals = self.layout.arrivals_at(edge.target());
        let wanted = (Some(edge.source()), edge.slot() as u32);
        let name = |arrival: &Arrival| {
            let (node, slot, _) = Layout::rank(&self.layout.places, arrival);
            (node, slot)
        };
        let index = arrivals.partition_point(|arrival| name(arrival) < wanted);
        let is_edge = |index| arrivals.get(index).is_some_and(|arrival| name(arrival) == wanted);
        let operand = move |&phi: &ValueId| match self.values[phi].kind {
            Kind::Phi { first_operand, .. } => self.operands[first_operand as usize + index],
            _ => unreachable!("only phis are filed under blocks"),
        };
        (is_edge(index) && !is_edge(index + 1))
            .then(|| self.phis(edge.target()).iter().map(operand))
    }

    /// Each value's users. It takes linear time, so keep the result.
    pub fn users(&self) -> Users {
        let mut users = Users::default();
        users.refill(self);
        users
    }

    /// What a use reads on each way in, if it is an operand of the user's own phi.
    #[inline]
    pub(crate) fn edge_reads(&self, id: UseId) -> &[EdgeRead] {
        if !self.reads[id].is_phi_use {
            return &[];
        }
        let from = &self.edge_reads[self.edge_reads.partition_point(|read| read.id < id)..];
        &from[..from.partition_point(|read| read.id == id)]
    }
}
