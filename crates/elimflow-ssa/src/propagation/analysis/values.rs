//! What the closures of an analysis read and write.

use alloc::vec::Vec;
use core::cell::RefCell;
use core::fmt;
use core::hash::Hash;

use elimflow_code::internal::Numbering;
use elimflow_code::{Cfg, Location};
use elimflow_graph::{Edge, NodeId};

use super::refinements::Refinements;
use crate::VariableId;
use crate::propagation::solver::{Agenda, Cell};

/// The results so far, as one statement or edge sees them. `V` is the IR's variable, and `T` what is
/// known about one.
///
/// The statement or edge is asked again whenever something that it has asked about changes. That may
/// be any variable or edge, and not only its own operands.
pub struct Values<'a, V, T> {
    pub(super) known: &'a Known<'a, V, T>,
    pub(super) agenda: RefCell<&'a mut Agenda>,
    pub(super) cells: &'a mut [Option<T>],
    /// What has been set, for the solver to join into its cells, or what has been refined.
    pub(super) written: &'a mut Vec<(Cell, T)>,
    pub(super) block: NodeId,
    pub(super) subject: Subject,
    pub(super) returns: bool,
}

/// What is being asked about.
#[derive(Clone, Copy, Debug)]
pub(super) enum Subject {
    Statement { is_first_run: bool },
    Way { leaves_at: Option<Location> },
}

/// What an analysis knows beside its cells.
pub(super) struct Known<'a, V, T> {
    pub(super) cfg: &'a Cfg,
    pub(super) variables: &'a Numbering<VariableId, V>,
    /// What stands for an empty cell.
    pub(super) fallback: &'a T,
    /// By edge id. Among the solver's subjects, the edges follow the variables.
    pub(super) is_taken: Vec<bool>,
    pub(super) refinements: Refinements,
}

impl<V: Eq + Hash, T> Values<'_, V, T> {
    /// What is known about `variable` here, the refinements of dominating edges included. Backwards,
    /// it is what the uses of `variable` have [set](Self::set).
    ///
    /// Forwards, a statement's operands have always been reached. A variable that has not, or that the
    /// function does not have, gives the value with which the analysis was made.
    #[inline(always)]
    pub fn get(&self, variable: &V) -> &T {
        self.try_get(variable).unwrap_or(self.known.fallback)
    }

    /// As [`get`](Self::get), but `None` if nothing has reached `variable` yet. Use it to ask about a
    /// variable whose definition may come later, or never run.
    #[inline(always)]
    pub fn try_get(&self, variable: &V) -> Option<&T> {
        let Known { cfg, variables, refinements, .. } = self.known;
        let cell = refinements.cell_in(cfg, self.block, variables.find(variable)?.index());
        self.agenda.borrow_mut().watchers.read(cell);
        self.cells[cell].as_ref()
    }

    /// Whether control has been found to take `edge`, from any point of its source.
    pub fn can_take(&self, edge: Edge) -> bool {
        self.known.cfg.edge_id(edge).is_some_and(|id| {
            self.agenda.borrow_mut().watchers.read(self.known.variables.len() + id.index());
            self.known.is_taken[id.index()]
        })
    }

    /// For a statement: raises `variable` to cover `value`. Forwards that is one of its results, and
    /// backwards one of its operands. For an edge it does nothing.
    #[inline(always)]
    pub fn set(&mut self, variable: &V, value: T) {
        let Subject::Statement { is_first_run } = self.subject else { return };
        let Some(cell) = self.known.variables.find(variable).map(VariableId::index) else { return };
        match &mut self.cells[cell] {
            empty @ None if is_first_run => {
                *empty = Some(value);
                self.agenda.get_mut().mark_changed(cell);
            }
            _ => self.written.push((cell, value)),
        }
    }

    /// For a statement, forwards: control does not get past it, except by its exits. So the rest of the
    /// block does not run, and no edge leaves from its bottom. For an edge it does nothing.
    #[inline]
    pub fn never_returns(&mut self) {
        self.returns = false;
    }

    /// For an edge, forwards: if control takes it, `variable` holds `value`, which should be no more
    /// than [`get`](Self::get) gives. The phis of the target see that, and so does every block that
    /// control can only reach by this way. It does nothing for a statement, or for a variable that is
    /// not in SSA form.
    ///
    /// Refine the same variables each time that the edge can be taken. Only those of the first time
    /// count, and one that is left out later loses its refinement.
    pub fn refine(&mut self, variable: &V, value: T) {
        if let (Subject::Way { .. }, Some(id)) = (self.subject, self.known.variables.find(variable))
        {
            self.written.push((id.index(), value));
        }
    }

    /// For an edge: the statement that [leaves](elimflow_code::Statement::leaves_by) by it, or `None`
    /// for the bottom of the block. An edge is asked about once for each point from which it leaves.
    #[inline]
    pub fn leaves_at(&self) -> Option<Location> {
        match self.subject {
            Subject::Way { leaves_at } => leaves_at,
            Subject::Statement { .. } => None,
        }
    }
}

impl<V, T> fmt::Debug for Values<'_, V, T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Values").field("block", &self.block).finish_non_exhaustive()
    }
}
