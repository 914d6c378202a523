//! Rewriting by the laws of Kozen, "A completeness theorem for Kleene algebras and the algebra of
//! regular events" (1994).
//!
//! Invariant: each rewrite keeps the set of paths, though not how often each is matched. The rules
//! look a fixed distance into their operands, so an operator takes expected O(1).

use alloc::vec::Vec;
use core::hash::Hash;

use crate::{Algebra, Dag, Expr, ExprId, Interner};

/// How many operators deep the search for a common factor goes, and how often it is repeated.
const REACH: usize = 8;

/// An [`Interner`] that also rewrites by laws that need `a ∪ a = a`.
///
/// The result matches the same paths, but perhaps not each once. So it serves reading, bit vectors
/// and shortest paths, and is **wrong for frequencies and counts**. The rules are:
///
/// - `a ∪ a = a`, `(a ∪ b) ∪ a = a ∪ b`, `b ∪ a = a ∪ b` and `ε ∪ a* = a ∪ a* = a*`;
/// - `(a*)* = (ε ∪ a)* = a*·a* = a*`;
/// - `p·a ∪ p·b = p·(a ∪ b)` and `a·s ∪ b·s = (a ∪ b)·s`, for factors a few operators deep.
///
/// To simplify a [`Dag`], [evaluate](Dag::evaluate) it in this algebra, which takes linear time.
///
/// ```
/// use elimflow_expr::{Algebra, Dag, Simplifier};
///
/// let mut dag = Dag::new();
/// let [a, b, c] = ['a', 'b', 'c'].map(|name| dag.leaf(name));
/// let (left, right) = (dag.seq(&a, &b), dag.seq(&a, &c));
/// let either = dag.alt(&left, &right);
///
/// let mut simplifier = Simplifier::new();
/// let simple = dag.evaluate([either], &mut simplifier, |to, &name| to.leaf(name));
/// let text = simplifier.dag().display([("x", simple[0])], |&name| name).to_string();
/// assert_eq!(text, "x = a · (b ∪ c)\n");
/// ```
#[derive(Clone, Debug)]
pub struct Simplifier<L> {
    interner: Interner<L>,
}

/// The end of a product at which a factor stands.
#[derive(Clone, Copy)]
enum End {
    Front,
    Back,
}

impl<L: Eq + Hash> Simplifier<L> {
    /// A simplifier that holds just `∅` and `ε`.
    pub fn new() -> Self {
        Self { interner: Interner::new() }
    }

    /// The one id of this leaf.
    pub fn leaf(&mut self, leaf: L) -> ExprId {
        self.interner.leaf(leaf)
    }

    /// The expressions built so far, among them the operands that a rewrite has replaced.
    pub fn dag(&self) -> &Dag<L> {
        self.interner.dag()
    }

    /// The expressions, without the table that finds them.
    pub fn into_dag(self) -> Dag<L> {
        self.interner.into_dag()
    }

    /// The operand whose outermost operator shows that it matches every path of the other one.
    fn wider(&self, [left, right]: [ExprId; 2]) -> Option<ExprId> {
        let covers = |whole: ExprId, part: ExprId| match self.dag()[whole] {
            _ if part == whole || part == ExprId::ZERO => true,
            Expr::Alt(one, other) => part == one || part == other,
            Expr::Star(body) => part == body || part == ExprId::ONE,
            _ => false,
        };
        covers(left, right).then_some(left).or(covers(right, left).then_some(right))
    }

    /// A product's operand at `end`, and its other one.
    fn split(&self, product: ExprId, end: End) -> Option<(ExprId, ExprId)> {
        match (&self.dag()[product], end) {
            (&Expr::Seq(near, far), End::Front) | (&Expr::Seq(far, near), End::Back) => {
                Some((near, far))
            }
            _ => None,
        }
    }

    /// The inverse of [`split`](Self::split).
    fn join(&mut self, near: ExprId, far: ExprId, end: End) -> ExprId {
        match end {
            End::Front => self.seq(&near, &far),
            End::Back => self.seq(&far, &near),
        }
    }

    /// The longest factor, at most [`REACH`] operators deep, that both products have at `end`.
    fn common_factor(&self, [left, right]: [ExprId; 2], end: End) -> Option<ExprId> {
        let factors = |product| {
            let shorter = move |&factor: &ExprId| Some(self.split(factor, end)?.0);
            core::iter::successors(Some(product), shorter).take(REACH)
        };
        factors(left).find(|&factor| factors(right).any(|other| other == factor))
    }

    /// What is left of `product` without the `factor` at its `end`.
    fn without(&mut self, mut product: ExprId, factor: ExprId, end: End) -> ExprId {
        let mut rest = ExprId::ONE;
        while product != factor
            && let Some((near, far)) = self.split(product, end)
        {
            rest = self.join(far, rest, end);
            product = near;
        }
        rest
    }
}

impl<L: Eq + Hash> Default for Simplifier<L> {
    fn default() -> Self {
        Self::new()
    }
}

impl<L: Eq + Hash> Algebra for Simplifier<L> {
    type Value = ExprId;

    fn zero(&mut self) -> ExprId {
        ExprId::ZERO
    }

    fn one(&mut self) -> ExprId {
        ExprId::ONE
    }

    fn seq(&mut self, first: &ExprId, second: &ExprId) -> ExprId {
        match self.dag()[*first] {
            Expr::Star(_) if first == second => *first,
            _ => self.interner.seq(first, second),
        }
    }

    fn alt(&mut self, &left: &ExprId, &right: &ExprId) -> ExprId {
        // Strip common factors off both ends, unite what is left, and put the factors back. So
        // `p·a·s ∪ p·b·s` leaves `a ∪ b`, which becomes `(a ∪ b)·s` and then `p·(a ∪ b)·s`.
        let mut rests = [left, right];
        let mut factors = Vec::new();
        for end in [End::Front, End::Back] {
            while factors.len() < REACH
                && self.wider(rests).is_none()
                && let Some(factor) = self.common_factor(rests, end)
            {
                rests = rests.map(|product| self.without(product, factor, end));
                factors.push((factor, end));
            }
        }
        rests.sort_unstable();
        let union = self.wider(rests).unwrap_or_else(|| self.interner.alt(&rests[0], &rests[1]));
        factors.into_iter().rfold(union, |rest, (factor, end)| self.join(factor, rest, end))
    }

    fn star(&mut self, &body: &ExprId) -> ExprId {
        let body = match self.dag()[body] {
            Expr::Alt(ExprId::ONE, rest) => rest,
            _ => body,
        };
        match self.dag()[body] {
            Expr::Star(_) => body,
            _ => self.interner.star(&body),
        }
    }
}
