//! The SSA form of a [`Code`], in the user's own variables and locations.

use alloc::boxed::Box;
use alloc::vec::Vec;
use core::hash::Hash;

use elimflow_code::internal::{Numbering, Reading, Record, Recycled, Shared, StatementId, UseKind};
use elimflow_code::{Code, Location, Way};
use elimflow_dominance::DominatorTree;
use elimflow_dominance::internal::DjBuilder;
use elimflow_graph::{Graph, IdMap, NodeId};

use crate::construction::{Construction, Function};
use crate::form::Storage;
use crate::{ExitId, Ssa, UseId, ValueId, VariableId};

/// The pruned SSA form of a [`Code`], with each use and value tied to its statement.
///
/// [`ssa`](Self::ssa) has the phis, their operands and each value's users. The other methods
/// translate between its ids and your statements and variables. It does not borrow the context, and
/// covers the blocks that the entry reaches.
///
/// ```
#[doc = include_str!("example_ir.md")]
/// use elimflow_ssa::CodeSsa;
/// use elimflow_ssa::code::{Code, Location};
///
/// let mut code = Code::new();
/// code.read(&Function::new(&[&["i = 0"], &["i = i + 1"], &["r = i"]]), NodeId::new(0))?;
/// let form = CodeSsa::new(&code);
/// let [start, step, _] = [0, 1, 2].map(|node| Location::new(NodeId::new(node), 0));
///
/// // The increment reads a phi, whose operands are the two definitions.
/// let phi = form.values_read(step).next().unwrap();
/// assert_eq!((form.ssa().phis(step.node()), *form.variable(phi)), (&[phi][..], "i"));
/// let operands = form.ssa().operands(phi).iter();
/// assert!(operands.map(|&value| form.defined_at(value)).eq([Some(start), Some(step)]));
/// # Ok::<(), elimflow_ssa::code::CodeError>(())
/// ```
#[derive(Clone, Debug)]
pub struct CodeSsa<V> {
    form: Shared<Storage>,
    reading: Shared<Reading>,
    /// What stands in for the reading's record, if only some variables are covered.
    restricted: Option<Box<Record>>,
    variables: Numbering<VariableId, V>,
    /// What each variable holds at the bottom of each segment from which an edge reads it. Ascending.
    on_edges: Vec<((NodeId, VariableId), ValueId)>,
}

impl<V: Clone> CodeSsa<V> {
    /// Builds the form of all variables. [`SsaWorkspace`](crate::SsaWorkspace) gives the cost.
    pub fn new<E>(code: &Code<V, E>) -> Self {
        let mut variables = Numbering::default();
        variables.list(code.variables().iter().cloned());
        Self::of_record(code, None, variables)
    }

    /// Builds the form of the variables for which `is_covered` holds, as if no statement mentioned
    /// another. So an IR whose temporaries are in SSA form already can leave them out.
    pub fn only<E>(code: &Code<V, E>, mut is_covered: impl FnMut(&V) -> bool) -> Self {
        let mut covered = IdMap::new();
        let number = |variable: &V| is_covered(variable).then(|| covered.push(variable.clone()));
        let numbers = code.variables().iter().map(number).collect();
        let (mut record, mut variables) = (Box::<Record>::default(), Numbering::default());
        record.restrict(code.record(), &numbers);
        variables.list(Vec::from(covered).into_iter());
        Self::of_record(code, Some(record), variables)
    }
}

impl<V> CodeSsa<V> {
    fn of_record<E>(
        code: &Code<V, E>,
        restricted: Option<Box<Record>>,
        variables: Numbering<VariableId, V>,
    ) -> Self {
        let (reading, tree) = (code.share_reading(), code.segment_cfg().dominators());
        let record = restricted.as_deref().unwrap_or(&reading.record);
        let function = Function { record, segments: &reading.segments, graph: code.cfg(), tree };
        let form = code.with_buffers(|(construction, kept): &mut (Construction, Recycled<_>)| {
            kept.fill(|Storage(ssa)| {
                let built = construction.run(function, || code.segment_cfg().dj_graph(), ssa);
                built.map(|()| ssa.size())
            })
        });
        let form = form.expect("the context has checked the code");
        Self { on_edges: values_on_edges(&form.0, tree), form, reading, restricted, variables }
    }

    /// The form of a reading that no context holds.
    #[doc(hidden)]
    pub fn of_reading(
        reading: Reading,
        graph: &impl Graph,
        entry: NodeId,
        variables: Numbering<VariableId, V>,
    ) -> Self {
        let (Reading { record, segments, .. }, mut construction) =
            (&reading, Construction::default());
        let tree = &match segments.is_cut() {
            true => DominatorTree::new(segments, entry),
            false => DominatorTree::new(graph, entry),
        };
        let (function, mut builder) =
            (Function { record, segments, graph, tree }, DjBuilder::default());
        let mut form = Storage::default();
        construction
            .run(function, || function.dj_graph(&mut builder), &mut form.0)
            .expect("the code is checked");
        let (form, reading) = (Shared::new(form), Shared::new(reading));
        Self {
            on_edges: values_on_edges(&form.0, tree),
            form,
            reading,
            restricted: None,
            variables,
        }
    }

    /// The form itself.
    #[inline]
    pub fn ssa(&self) -> &Ssa {
        &self.form.0
    }

    /// The variable of which `value` is a version. It panics on a value that is not from this form.
    #[inline]
    pub fn variable(&self, value: ValueId) -> &V {
        &self.variables.values()[self.ssa().variable(value)]
    }

    /// The value of each variable that `statement` [uses](elimflow_code::Statement::uses), as it
    /// listed them. There are none if the entry does not reach it.
    #[inline]
    pub fn values_read(&self, statement: Location) -> impl Iterator<Item = ValueId> + Clone {
        let span = self.statement(statement).map_or(0..0, |id| self.record().statement_spans(id).0);
        let uses = self.record().uses.as_slice()[span.clone()].iter();
        let plain =
            uses.zip(&self.ssa().reads.as_slice()[span]).filter(|at| at.0.kind == UseKind::Plain);
        plain.filter_map(|(_, read)| read.value)
    }

    /// The values that `statement` defines: those that it may define, those on the edges that it leaves
    /// by, its plain definitions, and those on edges from the bottom, each kind as it listed them.
    /// An unreachable statement has its values too, though nothing reads them.
    #[inline]
    pub fn values_defined(&self, statement: Location) -> impl Iterator<Item = ValueId> + Clone {
        let own = self.statement(statement).into_iter();
        own.flat_map(|id| self.record().definitions_of(id)).map(|(value, _)| value)
    }

    /// The value of `variable` that a phi, or an argument, reads on `way`. [`Code::phis`] tells which
    /// variable that is for each way. `None` if no edge from that point reads the variable, or if the entry
    /// does not reach the way. O(log n).
    pub fn value_on(&self, way: Way, variable: &V) -> Option<ValueId>
    where
        V: Eq + Hash,
    {
        let wanted = (way.last_segment(), self.variables.find(variable)?);
        let index = self.on_edges.binary_search_by_key(&wanted, |&(key, _)| key).ok()?;
        Some(self.on_edges[index].1)
    }

    /// The statement that defines `value`. `None` for a new phi and for an undefined value.
    #[inline]
    pub fn defined_at(&self, value: ValueId) -> Option<Location> {
        Some(self.record().location(self.record().definitions.get(value)?.statement))
    }

    /// The statement that makes a use. It panics on a use that is not from this form.
    #[inline]
    pub fn used_at(&self, id: UseId) -> Location {
        self.record().location(self.record().uses[id].statement)
    }

    /// The statement that [leaves by](elimflow_code::Statement::leaves_by) an exit. `None` if the exit
    /// is at the bottom of its block, and only carries definitions.
    pub fn leaves_at(&self, exit: ExitId) -> Option<Location> {
        self.record().exits.get(exit).and_then(|_| self.record().leaves_at(exit))
    }

    /// The record whose uses and definitions have the ids of the form. Its statements, parts and exits
    /// have those of the context.
    #[doc(hidden)]
    #[inline]
    pub fn record(&self) -> &Record {
        self.restricted.as_deref().unwrap_or(&self.reading.record)
    }

    /// The covered variables, by their ids in the form.
    #[doc(hidden)]
    pub fn numbering(&self) -> &Numbering<VariableId, V> {
        &self.variables
    }

    #[doc(hidden)]
    pub fn into_numbering(self) -> Numbering<VariableId, V> {
        self.variables
    }

    #[doc(hidden)]
    #[inline]
    pub fn statement(&self, location: Location) -> Option<StatementId> {
        self.reading.segments.statement(self.record(), location)
    }
}

fn values_on_edges(ssa: &Ssa, tree: &DominatorTree) -> Vec<((NodeId, VariableId), ValueId)> {
    let entries = ssa.edge_reads.iter().filter_map(|read| {
        let source = ssa.layout.arrivals.values()[read.arrival as usize].source;
        Some(((source.segment(tree)?, ssa.reads[read.id].variable), read.value?))
    });
    let mut entries = Vec::from_iter(entries);
    entries.sort_unstable();
    entries
}
