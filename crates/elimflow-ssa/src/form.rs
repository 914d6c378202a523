//! SSA form, and the questions that it answers.

use alloc::vec::Vec;

use elimflow_graph::{Edge, IdLists, IdMap, NodeId};

use crate::layout::Layout;
use crate::{Incoming, UseId, ValueId, VariableId};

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
    /// How many arrivals in a row, from that one on, leave the same part and so carry the same value.
    pub(crate) count: u32,
    /// `None` only during the construction.
    pub(crate) value: Option<ValueId>,
}

/// Memory for a form. Unlike an [`Ssa`], which is always that of some function, it has a default.
#[derive(Clone, Debug)]
pub(crate) struct Storage(pub(crate) Ssa);

impl Default for Storage {
    fn default() -> Self {
        let (layout, values, reads, edge_reads, phis, operands) = Default::default();
        Self(Ssa { layout, values, reads, edge_reads, phis, operands })
    }
}

impl Ssa {
    /// About how many items it has of all kinds.
    #[inline]
    pub(crate) fn size(&self) -> usize {
        let edges = self.layout.arrivals.values().len() + self.edge_reads.len();
        self.layout.blocks.len()
            + edges
            + self.values.len()
            + self.reads.len()
            + self.operands.len()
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
    /// [operand of your own phi](crate::BlockAccesses::phi_uses). It reads one value for each of the
    /// phi's [`incoming`](Self::incoming) ways whose source is its predecessor, in their order, and
    /// `value_of` gives the first.
    pub fn values_of(&self, id: UseId) -> impl Iterator<Item = ValueId> + Clone {
        self.runs_of(id).flat_map(|(value, count)| core::iter::repeat_n(value, count))
    }

    /// [`values_of`](Self::values_of), as each value with how often it comes in a row.
    #[doc(hidden)]
    pub fn runs_of(&self, id: UseId) -> impl Iterator<Item = (ValueId, usize)> + Clone {
        let reads = self.edge_reads(id);
        let plain = self.value_of(id).filter(|_| reads.is_empty()).map(|value| (value, 1));
        let on_edges = reads.iter().filter_map(|read| Some((read.value?, read.count as usize)));
        plain.into_iter().chain(on_edges)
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
        let target = self.layout.position(edge.target())?;
        let ways = self.layout.arrivals_from(edge.source(), Some(edge.slot()), target);
        let index = ways.start - self.layout.arrivals.range(target).start;
        let operand = move |&phi: &ValueId| match self.values[phi].kind {
            Kind::Phi { first_operand, .. } => self.operands[first_operand as usize + index],
            _ => unreachable!("only phis are filed under blocks"),
        };
        (ways.len() == 1).then(|| self.phis(edge.target()).iter().map(operand))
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
