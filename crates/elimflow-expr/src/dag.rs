//! Regular expressions in one array, with the `ε` and `∅` rules of Scholz and Blieberger, "A new
//! elimination-based data flow analysis framework using annotated decomposition trees" (2007).
//!
//! Invariant: `∅` and `ε` come first, and operands come before their users. So every walk is a loop
//! over the array. An operator takes O(1).

use alloc::vec::Vec;
use core::ops::Index;

use crate::{Algebra, Expr, ExprId};

/// Regular expressions over leaves of type `L` that share their parts.
///
/// As an [`Algebra`] it appends each operator, but for `ε·a = a·ε = a`, `∅·a = a·∅ = ∅`,
/// `∅ ∪ a = a ∪ ∅ = a` and `∅* = ε* = ε`, which hold in every algebra. It does not look for equal
/// expressions, since solvers hardly build any; an [`Interner`](crate::Interner) does.
///
/// An id means something only to the DAG that made it. Indexing, evaluating or printing one of
/// another DAG may panic.
///
/// ```
/// use elimflow_expr::{Algebra, Dag, Expr, ExprId};
///
/// let mut dag = Dag::new();
/// let a = dag.leaf('a');
/// assert_eq!(dag.seq(&ExprId::ONE, &a), a);
/// let repeated = dag.star(&a);
/// assert_eq!(dag[repeated], Expr::Star(a));
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Dag<L> {
    exprs: Vec<Expr<L>>,
}

impl<L> Dag<L> {
    /// A DAG of just `∅` and `ε`.
    pub fn new() -> Self {
        Self { exprs: alloc::vec![Expr::Zero, Expr::One] }
    }

    /// As [`new`](Self::new), with room for `capacity` leaves and operators.
    pub fn with_capacity(capacity: usize) -> Self {
        let mut exprs = Vec::with_capacity(capacity.saturating_add(2));
        exprs.extend([Expr::Zero, Expr::One]);
        Self { exprs }
    }

    /// Removes all but `∅` and `ε`, and keeps the memory.
    pub fn clear(&mut self) {
        self.exprs.truncate(2);
    }

    /// Appends a leaf.
    #[inline]
    pub fn leaf(&mut self, leaf: L) -> ExprId {
        self.add(Expr::Leaf(leaf))
    }

    /// The expression with this id, or `None` if it lies beyond the DAG.
    #[inline]
    pub fn get(&self, id: ExprId) -> Option<&Expr<L>> {
        self.exprs.get(id.index())
    }

    /// Every expression by ascending id, which puts operands before their users.
    pub fn iter(
        &self,
    ) -> impl DoubleEndedIterator<Item = (ExprId, &Expr<L>)> + ExactSizeIterator + Clone {
        self.exprs.iter().enumerate().map(|(index, expr)| (ExprId::new(index), expr))
    }

    #[inline]
    pub(crate) fn add(&mut self, expr: Expr<L>) -> ExprId {
        expr.folded().unwrap_or_else(|| {
            let id = ExprId::new(self.exprs.len());
            self.exprs.push(expr);
            id
        })
    }

    /// How often each expression is a root, or an operand of something that a root needs.
    pub(crate) fn uses(&self, roots: impl Iterator<Item = ExprId>) -> Vec<usize> {
        let mut uses = alloc::vec![0; self.exprs.len()];
        roots.for_each(|root| uses[root.index()] += 1);
        for (id, expr) in self.iter().rev() {
            if uses[id.index()] > 0 {
                expr.operands().for_each(|operand| uses[operand.index()] += 1);
            }
        }
        uses
    }
}

impl<L> Default for Dag<L> {
    fn default() -> Self {
        Self::new()
    }
}

impl<L> Index<ExprId> for Dag<L> {
    type Output = Expr<L>;

    #[inline]
    #[track_caller]
    fn index(&self, id: ExprId) -> &Expr<L> {
        &self.exprs[id.index()]
    }
}

impl<L> Algebra for Dag<L> {
    type Value = ExprId;

    #[inline]
    fn zero(&mut self) -> ExprId {
        ExprId::ZERO
    }

    #[inline]
    fn one(&mut self) -> ExprId {
        ExprId::ONE
    }

    #[inline]
    fn seq(&mut self, &first: &ExprId, &second: &ExprId) -> ExprId {
        self.add(Expr::Seq(first, second))
    }

    #[inline]
    fn alt(&mut self, &left: &ExprId, &right: &ExprId) -> ExprId {
        self.add(Expr::Alt(left, right))
    }

    #[inline]
    fn star(&mut self, &body: &ExprId) -> ExprId {
        self.add(Expr::Star(body))
    }
}
