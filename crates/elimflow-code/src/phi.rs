//! A phi or a parameter, in the user's own variables.

use core::fmt;

use crate::Location;
use crate::ids::{UseId, VariableId};
use crate::joins::PhiEntry;
use crate::record::Record;

/// A [phi](crate::Statement::phi_uses) or a [parameter](crate::Statement::parameters) of a block, as
/// [`Code::phis`](crate::Code::phis) lists it.
pub struct Phi<'a, V> {
    pub(crate) entry: &'a PhiEntry,
    pub(crate) result: VariableId,
    pub(crate) operands: &'a [Option<UseId>],
    pub(crate) record: &'a Record,
    pub(crate) variables: &'a [V],
}

impl<'a, V> Phi<'a, V> {
    /// The variable that it defines.
    #[inline]
    pub fn result(self) -> &'a V {
        &self.variables[self.result.index()]
    }

    /// What it takes on each of the block's [ways in](crate::Code::ways_in), in their order. `None`
    /// stands for a constant.
    #[inline]
    pub fn operands(
        self,
    ) -> impl DoubleEndedIterator<Item = Option<&'a V>> + ExactSizeIterator + Clone {
        (0..self.operands.len()).map(move |way| self.operand(way))
    }

    /// What it takes on the [way in](crate::Code::ways_in) at this place. `None` for a constant, and
    /// beyond the last way.
    #[inline]
    pub fn operand(self, way: usize) -> Option<&'a V> {
        let id = (*self.operands.get(way)?)?;
        Some(&self.variables[self.record.uses[id].variable.index()])
    }

    /// The phi's own statement, or the one that lists the parameter.
    #[inline]
    pub fn statement(self) -> Location {
        self.record.location(self.entry.statement)
    }

    /// Whether it is a parameter, whose operands are the arguments of the edges.
    #[inline]
    pub fn is_parameter(self) -> bool {
        self.entry.is_parameter
    }
}

impl<V> Clone for Phi<'_, V> {
    fn clone(&self) -> Self {
        *self
    }
}

impl<V> Copy for Phi<'_, V> {}

impl<V: fmt::Debug> fmt::Debug for Phi<'_, V> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let operands = fmt::from_fn(|f| f.debug_list().entries(self.operands()).finish());
        f.debug_struct("Phi")
            .field("result", self.result())
            .field("operands", &operands)
            .field("statement", &self.statement())
            .finish()
    }
}
