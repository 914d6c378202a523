//! The caller's algebra and edge weights, wrapped so that the algebra is never given `∅` or `ε`.

use elimflow_expr::Algebra;
use elimflow_graph::Edge;

/// An algebra with a weight for each edge.
pub(crate) trait Weighted: Algebra {
    fn weight(&mut self, edge: Edge) -> Self::Value;
}

/// The union of the paths `through` each of `edges`, or `None` if there is no edge. The solvers list
/// edges newest first, so each is put in front of the sum, which then reads in the graph's order.
#[inline(always)]
pub(crate) fn union<A: Algebra>(
    algebra: &mut A,
    edges: impl Iterator<Item = Edge>,
    mut through: impl FnMut(&mut A, Edge) -> A::Value,
) -> Option<A::Value> {
    let mut sum = None;
    for edge in edges {
        let paths = through(algebra, edge);
        sum = Some(match sum {
            Some(later) => algebra.alt(&paths, &later),
            None => paths,
        });
    }
    sum
}

/// A value of the caller's algebra, or a constant that it has not been asked for.
#[derive(Clone, Debug)]
pub(crate) enum Folded<V> {
    Zero,
    One,
    Other(V),
}

/// Folds `∅` and `ε` away, so that solvers may use them freely and the caller's algebra never sees
/// them. If `BACKWARD`, the solver walks against the edges, so each product is turned round.
pub(crate) struct Folding<'a, A, W, const BACKWARD: bool> {
    pub(crate) algebra: &'a mut A,
    pub(crate) weight: W,
}

impl<A: Algebra, W, const BACKWARD: bool> Folding<'_, A, W, BACKWARD> {
    /// The caller's value, or `None` if there is no path.
    #[inline]
    pub(crate) fn unfold(&mut self, value: Folded<A::Value>) -> Option<A::Value> {
        match value {
            Folded::Zero => None,
            Folded::One => Some(self.algebra.one()),
            Folded::Other(value) => Some(value),
        }
    }

    /// `ε ∪ paths`. It is rare, because it takes an exit that is reached by the empty path.
    #[cold]
    fn or_empty_path(&mut self, paths: &Folded<A::Value>) -> Folded<A::Value> {
        let one = self.algebra.one();
        let paths = if let Folded::Other(paths) = paths { paths } else { &one };
        Folded::Other(self.algebra.alt(&one, paths))
    }
}

impl<A: Algebra, W, const BACKWARD: bool> Algebra for Folding<'_, A, W, BACKWARD> {
    type Value = Folded<A::Value>;

    #[inline]
    fn zero(&mut self) -> Self::Value {
        Folded::Zero
    }

    #[inline]
    fn one(&mut self) -> Self::Value {
        Folded::One
    }

    #[inline(always)]
    fn seq(&mut self, first: &Self::Value, second: &Self::Value) -> Self::Value {
        match (first, second) {
            (Folded::Other(first), Folded::Other(second)) => {
                let (first, second) = if BACKWARD { (second, first) } else { (first, second) };
                Folded::Other(self.algebra.seq(first, second))
            }
            (Folded::One, other) | (other, Folded::One) => other.clone(),
            (Folded::Zero, _) | (_, Folded::Zero) => Folded::Zero,
        }
    }

    #[inline(always)]
    fn alt(&mut self, left: &Self::Value, right: &Self::Value) -> Self::Value {
        match (left, right) {
            (Folded::Zero, other) | (other, Folded::Zero) => other.clone(),
            (Folded::Other(left), Folded::Other(right)) => {
                Folded::Other(self.algebra.alt(left, right))
            }
            (Folded::One, other) | (other, Folded::One) => self.or_empty_path(other),
        }
    }

    #[inline]
    fn star(&mut self, body: &Self::Value) -> Self::Value {
        match self.unfold(body.clone()) {
            Some(body) => Folded::Other(self.algebra.star(&body)),
            None => Folded::One,
        }
    }
}

impl<A, W, const BACKWARD: bool> Weighted for Folding<'_, A, W, BACKWARD>
where
    A: Algebra,
    W: FnMut(&mut A, Edge) -> Folded<A::Value>,
{
    #[inline]
    fn weight(&mut self, edge: Edge) -> Self::Value {
        (self.weight)(self.algebra, edge)
    }
}
