//! The trait in which every elimination solver computes.

/// A meaning for sets of paths: Tarjan, "A unified approach to path problems" (1981).
///
/// A solver builds the set of paths to each node from single edges with three operators. It matches
/// each path exactly once, so an algebra may count paths or add up their probabilities.
///
/// The operations take `&mut self`, so an algebra can be an arena, a BDD manager or a solver. One
/// that can fail, say by overflow, keeps the failure in its value.
///
/// # Laws
///
/// Solvers group the same paths in different ways. They agree if, writing `a·b` for `seq(a, b)` and
/// `a ∪ b` for `alt(a, b)`:
///
/// - `∪` is associative and commutative, with `zero` as its unit;
/// - `·` is associative, has `one` as its unit, and distributes over `∪` from both sides;
/// - `zero·a = a·zero = zero`;
/// - `a* = one ∪ a·a*`, `(a ∪ b)* = (a*·b)*·a*` and `(a·b)* = one ∪ a·(b·a)*·b`.
///
/// No solver needs `a ∪ a = a` or `a·b = b·a`.
///
/// # Example
///
/// ```
/// use elimflow_expr::Algebra;
///
/// /// The capacity of the widest path.
/// struct Bottleneck;
///
/// impl Algebra for Bottleneck {
///     type Value = u32;
///     fn zero(&mut self) -> u32 { 0 }
///     fn one(&mut self) -> u32 { u32::MAX }
///     fn seq(&mut self, first: &u32, second: &u32) -> u32 { *first.min(second) }
///     fn alt(&mut self, left: &u32, right: &u32) -> u32 { *left.max(right) }
///     fn star(&mut self, _body: &u32) -> u32 { u32::MAX }
/// }
///
/// let detour = Bottleneck.seq(&9, &5);
/// assert_eq!(Bottleneck.alt(&3, &detour), 5);
/// ```
pub trait Algebra {
    /// The meaning of a set of paths. Solvers clone values, so a large one is best a handle.
    type Value: Clone;

    /// No path: `∅`.
    fn zero(&mut self) -> Self::Value;

    /// The empty path: `ε`.
    fn one(&mut self) -> Self::Value;

    /// A path of `first`, then a path of `second`, in the order in which control takes them.
    fn seq(&mut self, first: &Self::Value, second: &Self::Value) -> Self::Value;

    /// A path of either operand.
    fn alt(&mut self, left: &Self::Value, right: &Self::Value) -> Self::Value;

    /// Any number of paths of `body` in a row, or none.
    fn star(&mut self, body: &Self::Value) -> Self::Value;
}

impl<A: Algebra + ?Sized> Algebra for &mut A {
    type Value = A::Value;

    fn zero(&mut self) -> A::Value {
        A::zero(self)
    }

    fn one(&mut self) -> A::Value {
        A::one(self)
    }

    fn seq(&mut self, first: &A::Value, second: &A::Value) -> A::Value {
        A::seq(self, first, second)
    }

    fn alt(&mut self, left: &A::Value, right: &A::Value) -> A::Value {
        A::alt(self, left, right)
    }

    fn star(&mut self, body: &A::Value) -> A::Value {
        A::star(self, body)
    }
}
