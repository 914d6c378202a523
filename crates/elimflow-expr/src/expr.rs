//! One node of the DAG, and its id.

use core::fmt;
use core::num::NonZeroU32;

/// An expression of a [`Dag`](crate::Dag). Its operands have lower ids. It prints as its index.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct ExprId(NonZeroU32);

impl ExprId {
    /// `∅`, which has index 0 in every DAG.
    pub const ZERO: Self = Self::new(0);

    /// `ε`, which has index 1 in every DAG.
    pub const ONE: Self = Self::new(1);

    #[inline]
    pub(crate) const fn new(index: usize) -> Self {
        assert!(index < u32::MAX as usize, "a DAG holds at most u32::MAX expressions");
        Self(NonZeroU32::MIN.saturating_add(index as u32))
    }

    /// The expression's place in its DAG, from 0.
    #[inline]
    pub const fn index(self) -> usize {
        (self.0.get() - 1) as usize
    }

    #[inline]
    pub(crate) fn is_constant(self) -> bool {
        self <= Self::ONE
    }
}

impl fmt::Display for ExprId {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.index().fmt(f)
    }
}

impl fmt::Debug for ExprId {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}

/// The outermost operator of a regular expression over leaves of type `L`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Expr<L> {
    /// `∅`: no path.
    Zero,
    /// `ε`: the empty path.
    One,
    /// One symbol, such as an edge.
    Leaf(L),
    /// `first · second`.
    Seq(ExprId, ExprId),
    /// `left ∪ right`.
    Alt(ExprId, ExprId),
    /// `body*`.
    Star(ExprId),
}

impl<L> Expr<L> {
    /// The operands, from left to right.
    pub fn operands(&self) -> impl Iterator<Item = ExprId> + use<L> {
        let operands = match *self {
            Self::Zero | Self::One | Self::Leaf(_) => [None, None],
            Self::Seq(left, right) | Self::Alt(left, right) => [Some(left), Some(right)],
            Self::Star(body) => [Some(body), None],
        };
        operands.into_iter().flatten()
    }

    /// The expression that it equals, if an `ε` or `∅` operand makes the operator needless. Those two
    /// have the lowest ids, so the lesser operand tells whether there is one.
    #[inline]
    pub(crate) fn folded(&self) -> Option<ExprId> {
        match *self {
            Self::Seq(first, second) if first.min(second).is_constant() => {
                Some(if first.min(second) == ExprId::ZERO {
                    ExprId::ZERO
                } else {
                    first.max(second)
                })
            }
            Self::Alt(left, right) if left.min(right) == ExprId::ZERO => Some(left.max(right)),
            Self::Star(body) if body.is_constant() => Some(ExprId::ONE),
            _ => None,
        }
    }
}
