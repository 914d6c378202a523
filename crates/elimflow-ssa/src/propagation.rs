//! Sparse conditional propagation over any lattice: Wegman and Zadeck, "Constant propagation with
//! conditional branches" (1991). This file has what the user sees, and [`solver`] the algorithm.

mod operands;
mod solver;
mod wiring;

use alloc::vec::Vec;

use elimflow_graph::{Edge, IdMap, NodeId, NodeMap};

pub use self::operands::Operands;
pub use self::solver::PropagationWorkspace;
use crate::{ExitId, Ssa, ValueId, VariableId};

/// A lattice, and the meaning of an IR's operations and branches in it.
///
/// Results start at [`least`](Self::least) and only rise. [`evaluate`](Self::evaluate) and
/// [`can_take`](Self::can_take) must be monotone, and may depend on other values only through their
/// [`Operands`]. [`Propagation`] has an example.
pub trait Evaluator {
    /// What is known about a value.
    type Value: Clone;

    /// The result of a value that is never computed.
    fn least(&mut self) -> Self::Value;

    /// Raises `value` to cover `other` too, and tells whether it changed. In a lattice with endless
    /// ascending chains, such as intervals, it must widen.
    fn join(&mut self, value: &mut Self::Value, other: &Self::Value) -> bool;

    /// What `variable` holds before any definition. The greatest element is always safe. The least
    /// lets a phi ignore an undefined operand.
    fn undefined(&mut self, variable: VariableId) -> Self::Value;

    /// The result of a definition in an executable block. It is asked again whenever an operand
    /// that it has read changes. A definition that may not happen is joined with the old value.
    fn evaluate(
        &mut self,
        definition: ValueId,
        operands: &mut Operands<'_, Self::Value>,
    ) -> Self::Value;

    /// Whether control can take `edge` from its executable source, at `exit` if the edge has exits.
    /// Until the answer is yes, it is asked again whenever an operand that it has read changes.
    fn can_take(
        &mut self,
        edge: Edge,
        exit: Option<ExitId>,
        operands: &mut Operands<'_, Self::Value>,
    ) -> bool;

    /// How often a result may change, on average over all values, before the propagation gives up.
    /// The lattice's height is always enough.
    fn height(&self) -> usize {
        1000
    }
}

/// The results changed more often than [`Evaluator::height`] allows.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
#[error("the results still rise after {height} changes for each value; `join` may have to widen")]
#[non_exhaustive]
pub struct HeightError {
    /// The height that the evaluator gave.
    pub height: usize,
}

/// Each value's result, and the blocks and edges that can be executed.
///
/// A block counts only once an edge into it can be taken, and a phi joins only the operands of such
/// edges. So it finds more than propagation and the removal of dead branches do in turns.
///
/// The example `constants` is a whole constant propagation. This one tracks whether a value can be
/// other than zero:
///
/// ```
/// use elimflow_ssa::*;
///
/// /// The code is `x = 0; while (x) x = 1`, and this is the use of `x` in the test.
/// struct NonZero(UseId);
///
/// impl Evaluator for NonZero {
///     type Value = bool;
///
///     fn least(&mut self) -> bool {
///         false
///     }
///     fn join(&mut self, value: &mut bool, other: &bool) -> bool {
///         *other && !std::mem::replace(value, true)
///     }
///     fn undefined(&mut self, _: VariableId) -> bool {
///         true
///     }
///     fn evaluate(&mut self, definition: ValueId, _: &mut Operands<bool>) -> bool {
///         definition.index() == 1
///     }
///     fn can_take(&mut self, edge: Edge, _: Option<ExitId>, operands: &mut Operands<bool>) -> bool {
///         edge.target().index() != 2 || *operands.get(self.0)
///     }
/// }
///
/// let graph = Flowgraph::from_edges(4, [(0, 1), (1, 2), (1, 3), (2, 1)])?;
/// let [entry, test, body, end] = [0, 1, 2, 3].map(NodeId::new);
/// let (x, mut accesses) = (VariableId::new(0), Accesses::new());
/// accesses.block(entry).defines(x);
/// accesses.block(body).defines(x);
/// let condition = accesses.block(test).uses(x);
///
/// let ssa = Ssa::new(&graph, entry, &accesses)?;
/// let results = Propagation::new(&ssa, &mut NonZero(condition))?;
/// assert!(!results.value(ssa.phis(test)[0]));
/// assert!(!results.is_executable(body) && results.can_take(Edge::new(test, 1, end)));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug)]
pub struct Propagation<V> {
    values: IdMap<ValueId, V>,
    blocks: NodeMap<bool>,
    /// Ascending.
    edges: Vec<Edge>,
}

impl<V: Clone> Propagation<V> {
    /// Propagates over `ssa`. It takes time linear in the size of the form, times the height of the
    /// lattice and the most operands of one operation.
    ///
    /// # Errors
    ///
    /// If the results outgrow [`Evaluator::height`].
    pub fn new(ssa: &Ssa, evaluator: &mut impl Evaluator<Value = V>) -> Result<Self, HeightError> {
        let mut workspace = PropagationWorkspace::new();
        workspace.compute(ssa, evaluator)?;
        Ok(workspace.result)
    }
}

impl<V> Propagation<V> {
    /// The result of `value`. It is the least element if its block cannot be executed.
    ///
    /// # Panics
    ///
    /// If `value` is not from the form.
    #[inline]
    #[track_caller]
    pub fn value(&self, value: ValueId) -> &V {
        &self.values[value]
    }

    /// Whether control can reach `node`. O(1).
    #[inline]
    pub fn is_executable(&self, node: NodeId) -> bool {
        self.blocks.get(node).is_some_and(|&is_executable| is_executable)
    }

    /// Whether control can take `edge`, at any of its exits. O(log n).
    pub fn can_take(&self, edge: Edge) -> bool {
        self.edges.binary_search(&edge).is_ok()
    }

    /// The edges that control can take, ascending.
    pub fn executable_edges(&self) -> &[Edge] {
        &self.edges
    }
}
