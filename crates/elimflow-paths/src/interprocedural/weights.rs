//! What the edges and calls of a program mean in an algebra.

use elimflow_expr::Algebra;
use elimflow_graph::Edge;

use super::{CallSite, ProcedureId};

/// The values of the edges and calls of a [`Program`](super::Program) in the algebra `A`.
///
/// A call edge weighs the union of [`call`](Self::call) over its known callees that can return, and
/// of [`unknown`](Self::unknown) if it has an unknown one. If there is neither, no path takes the edge.
pub trait Weights<A: Algebra> {
    /// An edge that is not a call. It is asked at most once for each.
    fn edge(&mut self, algebra: &mut A, procedure: ProcedureId, edge: Edge) -> A::Value;

    /// A call of [unknown](super::Callee::Unknown) code, from the call to the return. It should cover
    /// all that such code may do. If that includes calling back into the program, list those
    /// procedures as further callees.
    fn unknown(&mut self, algebra: &mut A, site: CallSite) -> A::Value;

    /// The way from a call into its callee's entry, such as pushing a frame or binding parameters.
    /// The default is `one`.
    fn enter(&mut self, algebra: &mut A, site: CallSite, callee: ProcedureId) -> A::Value {
        let _ = (site, callee);
        algebra.one()
    }

    /// A whole call that returns, given the `summary` of the callee's paths from its entry to its
    /// exits. The default is [`enter`](Self::enter), then the summary.
    ///
    /// Write your own to pop a frame, or to shield the caller's local variables from the callee. The
    /// answer stays exact if it distributes over unions of summaries.
    fn call(
        &mut self,
        algebra: &mut A,
        site: CallSite,
        callee: ProcedureId,
        summary: &A::Value,
    ) -> A::Value {
        let entering = self.enter(algebra, site, callee);
        algebra.seq(&entering, summary)
    }

    /// The value to go on with, when iteration finds a `new` one in place of `old` for the summary of
    /// a recursive procedure, or for the paths to its entry. The default is `new`.
    ///
    /// `round` is 0 the first time that this value is replaced, and counts up, so that a widening can
    /// wait. The result must cover both values, and must come to equal `old` after finitely many rounds.
    fn widen(
        &mut self,
        algebra: &mut A,
        procedure: ProcedureId,
        round: usize,
        old: &A::Value,
        new: A::Value,
    ) -> A::Value {
        let _ = (algebra, procedure, round, old);
        new
    }
}
