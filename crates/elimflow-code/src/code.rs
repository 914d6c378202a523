//! The context for a function's code.

use alloc::boxed::Box;
use alloc::vec::Vec;
use core::any::Any;
use core::cell::RefCell;
use core::fmt;
use core::hash::Hash;

use elimflow_dominance::Cfg;
use elimflow_graph::internal::Lazy;
use elimflow_graph::{IdLists, NodeId};

use crate::assignments::{Assignments, list_users};
use crate::ids::{StatementId, UseId, VariableId};
use crate::joins::{Joins, list_ways};
use crate::names::Names;
use crate::numbering::Numbering;
use crate::reading::{Reader, Reading};
use crate::record::{Record, UseKind};
use crate::recycled::unshared;
use crate::shared::Shared;
use crate::{CodeError, Location, Phi, Statements, Way};

/// One reading of a function: its graph, and what its statements read and write.
///
/// A compiler keeps one, and [reads](Self::read) each function into it. The analyses, SSA construction
/// and the passes all start from that record, so they agree about exceptions, phis and parameters,
/// and none calls the IR again. Its memory is linear in the function. Once it has grown to fit,
/// reading allocates nothing, unless a variable or an expression does, or a result that shares the
/// last function's record is still alive.
///
/// The [crate's documentation](crate) has an example.
pub struct Code<V, E = ()> {
    cfg: Cfg,
    reading: Shared<Reading>,
    names: Names<V, E>,
    reader: Reader,
    segment_cfg: Lazy<Cfg>,
    ways: Lazy<IdLists<NodeId, Way>>,
    joins: Lazy<Joins>,
    assignments: Lazy<Assignments>,
    users: Lazy<IdLists<VariableId, UseId>>,
    /// The buffers of the solvers in the crates above, one of each type.
    buffers: RefCell<Vec<Box<dyn Any + Send>>>,
    generation: u64,
}

/// Empties a context unless it is forgotten, so that neither an error nor a panic leaves half a function.
struct ClearOnDrop<'a, V, E>(&'a mut Code<V, E>);

impl<V, E> Drop for ClearOnDrop<'_, V, E> {
    fn drop(&mut self) {
        self.0.clear();
    }
}

impl<V, E> Code<V, E> {
    /// The context of a function without blocks.
    pub fn new() -> Self {
        Self::default()
    }

    /// Forgets the last function, and reads `ir`. It asks for each block's successors once, and has it
    /// described once, whether `entry` reaches it or not. It takes near-linear time.
    ///
    /// # Errors
    ///
    /// If the graph or a statement names a block, an edge or a predecessor that the function does not
    /// have, or an edge's arguments do not match its target's parameters. The context is then empty,
    /// as it is after a panic in `ir`, and can be filled again.
    pub fn read<I>(&mut self, ir: &I, entry: NodeId) -> Result<(), CodeError>
    where
        I: Statements<Variable = V, Expression = E> + ?Sized,
    {
        self.forget_results();
        let guard = ClearOnDrop(self);
        let Self { cfg, reading, names, reader, .. } = guard.0;
        cfg.read(&ir, entry)?;
        reader.read(ir, cfg, unshared(reading), names)?;
        core::mem::forget(guard);
        Ok(())
    }

    /// Forgets the function, and keeps the memory.
    pub fn clear(&mut self) {
        self.forget_results();
        self.cfg.clear();
        unshared(&mut self.reading).clear();
        self.names.clear();
    }

    fn forget_results(&mut self) {
        self.generation += 1;
        self.segment_cfg.reset();
        self.ways.reset();
        self.joins.reset();
        self.assignments.reset();
        self.users.reset();
    }

    /// The context of the function's graph, with its orders, trees and loops.
    #[inline]
    pub fn cfg(&self) -> &Cfg {
        &self.cfg
    }

    /// Every variable: the [declared](Statements::variables) ones, then the others in the order of
    /// their first mention.
    #[inline]
    pub fn variables(&self) -> &[V] {
        self.numbering().values().as_slice()
    }

    /// The statements of `block`, in order.
    #[inline]
    pub fn statements(
        &self,
        block: NodeId,
    ) -> impl DoubleEndedIterator<Item = Location> + ExactSizeIterator + Clone + use<V, E> {
        let count = self.reading.segments.statements(self.record(), block).len();
        (0..count).map(move |index| Location::new(block, index))
    }

    /// The variables that `statement` [uses](crate::Statement::uses), as it listed them.
    pub fn uses(&self, statement: Location) -> impl Iterator<Item = &V> + Clone {
        let uses =
            self.statement_id(statement).into_iter().flat_map(|id| self.record().uses_of(id));
        uses.filter(|(_, at)| at.kind == UseKind::Plain).map(|(_, at)| self.variable(at.variable))
    }

    /// The variables that `statement` defines or may define, on its edges too.
    pub fn definitions(&self, statement: Location) -> impl Iterator<Item = &V> + Clone {
        let own = self.statement_id(statement).into_iter();
        own.flat_map(|id| self.record().definitions_of(id))
            .map(|(_, at)| self.variable(at.variable))
    }

    /// The ways into `block`, also from unreachable blocks, ascending by source, slot and statement.
    ///
    /// This is the order of the operands of [`phis`](Self::phis). The graph's
    /// [predecessors](Cfg::predecessors_of), and the ways into a block of SSA form, are other lists.
    #[inline]
    pub fn ways_in(&self, block: NodeId) -> &[Way] {
        self.ways.get_or_fill(|ways| list_ways(&self.cfg, &self.reading, ways)).get(block)
    }

    /// The [parameters](crate::Statement::parameters) of `block`, and then its
    /// [phis](crate::Statement::phi_uses) that define a variable. The first call makes a table with an
    /// entry for each phi and each way into its block.
    pub fn phis(&self, block: NodeId) -> impl Iterator<Item = Phi<'_, V>> + Clone {
        let (joins, record, variables) = (self.joins(), self.record(), self.variables());
        joins.phis.get(block).iter().filter_map(move |entry| {
            let result = record.definitions[entry.result?].variable;
            Some(Phi { entry, result, operands: joins.operands(entry), record, variables })
        })
    }
}

/// The record by its dense ids, which is no part of the public API.
#[doc(hidden)]
impl<V, E> Code<V, E> {
    /// The record with its cuts.
    #[inline]
    pub fn reading(&self) -> &Reading {
        &self.reading
    }

    /// The same, for a result to keep.
    #[inline]
    pub fn share_reading(&self) -> Shared<Reading> {
        Reading::for_result(&self.reading)
    }

    #[inline]
    pub fn record(&self) -> &Record {
        &self.reading.record
    }

    #[inline]
    pub fn statement_id(&self, location: Location) -> Option<StatementId> {
        self.reading.segments.statement(self.record(), location)
    }

    #[inline]
    pub fn numbering(&self) -> &Numbering<VariableId, V> {
        self.names.variables()
    }

    #[inline]
    pub fn variable(&self, id: VariableId) -> &V {
        &self.numbering().values()[id]
    }

    #[inline]
    pub fn variable_id(&self, variable: &V) -> Option<VariableId>
    where
        V: Eq + Hash,
    {
        self.numbering().find(variable)
    }

    /// The expression of each of the record's computations.
    #[inline]
    pub fn expressions(&self) -> &[E] {
        self.names.expressions()
    }

    /// The graph of the segments, which is that of the blocks if none was cut.
    #[inline]
    pub fn segment_cfg(&self) -> &Cfg {
        if !self.reading.segments.is_cut() {
            return &self.cfg;
        }
        self.segment_cfg.get_or_fill(|cfg| {
            cfg.read(&self.reading.segments, self.cfg.entry()).expect("the graph has been checked");
        })
    }

    #[inline]
    pub fn joins(&self) -> &Joins {
        self.joins.get_or_fill(|joins| joins.fill(&self.cfg, &self.reading))
    }

    #[inline]
    pub fn assignments(&self) -> &Assignments {
        self.assignments.get_or_fill(|assignments| assignments.fill(self.record()))
    }

    /// The uses of each variable, of every kind, ascending.
    #[inline]
    pub fn users(&self) -> &IdLists<VariableId, UseId> {
        self.users.get_or_fill(|users| list_users(self.record(), users))
    }

    /// A number that changes with the function, so that buffers can tell whether they know it.
    #[inline]
    pub fn generation(&self) -> u64 {
        self.generation
    }

    /// Lends `work` the context's buffers of type `T`, which hold whatever their last use left. They
    /// are moved out meanwhile, so a nested call gets new ones, and a panic drops them.
    #[inline]
    pub fn with_buffers<T: Any + Send + Default, R>(&self, work: impl FnOnce(&mut T) -> R) -> R {
        let place = self.buffers.borrow().iter().position(|kept| kept.is::<T>());
        let kept = place.and_then(|at| self.buffers.borrow_mut().swap_remove(at).downcast().ok());
        let mut buffers: Box<T> = kept.unwrap_or_default();
        let result = work(&mut buffers);
        self.buffers.borrow_mut().push(buffers);
        result
    }
}

impl<V, E> Default for Code<V, E> {
    fn default() -> Self {
        Self {
            cfg: Cfg::new(),
            reading: Shared::default(),
            names: Names::default(),
            reader: Reader::default(),
            segment_cfg: Lazy::default(),
            ways: Lazy::default(),
            joins: Lazy::default(),
            assignments: Lazy::default(),
            users: Lazy::default(),
            buffers: RefCell::default(),
            generation: 0,
        }
    }
}

impl<V: fmt::Debug, E> fmt::Debug for Code<V, E> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut fields = f.debug_struct("Code");
        fields.field("cfg", &self.cfg).field("variables", &self.variables()).finish_non_exhaustive()
    }
}
