//! How chains of calls pass parameters on, as an algebra: Burke's composition, meet and closure.
//!
//! A set of chains maps the bindings `x` of its first procedure to `bound ∪ x·passed`. Such functions
//! distribute over union, so every solver finds the union over all chains. An operation is
//! near-linear in the pairs that it reads and forms; a closure squares `passed` O(log p) times for
//! p parameters.
//!
//! For example, `p(a, b)` calls `q(b)`, and `q(x)` calls `r(0, x)`. The first call passes `(1, 0)` and
//! the second `(0, 1)`. Their chain passes `(1, 1)`, and binds position 1 of `r` to both `b` and `x`.

use alloc::vec::Vec;

use elimflow_expr::Algebra;
use elimflow_graph::NodeId;

use super::{Binding, Formal};

/// What some chains of calls between two procedures do to parameters. All lists are ascending and
/// without repeats, so equal functions are mostly equal values.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(super) struct Passing {
    /// Whether the empty chain is one of them, which leaves each parameter in its place.
    has_empty: bool,
    /// From positions in the first procedure to positions in the last.
    passed: Vec<(usize, usize)>,
    /// The last procedure's bindings to the parameters of any caller on the way.
    bound: Vec<Binding>,
}

impl Passing {
    /// One call by `caller`.
    pub(super) fn call(caller: NodeId, passed: impl IntoIterator<Item = (usize, usize)>) -> Self {
        let passed = set(passed);
        let bound = passed.iter().map(|&(from, to)| Binding::new(Formal::new(caller, from), to));
        Self { has_empty: false, bound: set(bound), passed }
    }

    pub(super) fn bound(&self) -> &[Binding] {
        &self.bound
    }

    /// Where the first procedure's parameter at `position` arrives.
    fn arrivals(&self, position: usize) -> impl Iterator<Item = usize> {
        let later = &self.passed[self.passed.partition_point(|&(from, _)| from < position)..];
        let moved = later.iter().take_while(move |&&(from, _)| from == position);
        moved.map(|&(_, to)| to).chain(self.has_empty.then_some(position))
    }

    fn then(&self, next: &Self) -> Self {
        let passed = self
            .passed
            .iter()
            .flat_map(|&(from, middle)| next.arrivals(middle).map(move |to| (from, to)));
        let bound = self.bound.iter().flat_map(|binding| {
            next.arrivals(binding.position()).map(|to| Binding::new(binding.origin(), to))
        });
        Self {
            has_empty: self.has_empty && next.has_empty,
            passed: set(passed.chain(next.passed.iter().copied().take_while(|_| self.has_empty))),
            bound: set(bound.chain(next.bound.iter().copied())),
        }
    }

    fn or(&self, other: &Self) -> Self {
        Self {
            has_empty: self.has_empty || other.has_empty,
            passed: set(self.passed.iter().chain(&other.passed).copied()),
            bound: set(self.bound.iter().chain(&other.bound).copied()),
        }
    }

    fn empty_chain() -> Self {
        Self { has_empty: true, ..Self::default() }
    }
}

fn set<T: Ord>(items: impl IntoIterator<Item = T>) -> Vec<T> {
    let mut items = Vec::from_iter(items);
    items.sort();
    items.dedup();
    items
}

/// The algebra of [`Passing`]. `None` is no chain at all, which is not a chain that passes nothing.
#[derive(Clone, Copy, Debug)]
pub(super) struct PassingAlgebra;

impl Algebra for PassingAlgebra {
    type Value = Option<Passing>;

    fn zero(&mut self) -> Self::Value {
        None
    }

    fn one(&mut self) -> Self::Value {
        Some(Passing::empty_chain())
    }

    fn seq(&mut self, first: &Self::Value, second: &Self::Value) -> Self::Value {
        Some(first.as_ref()?.then(second.as_ref()?))
    }

    fn alt(&mut self, left: &Self::Value, right: &Self::Value) -> Self::Value {
        match (left, right) {
            (Some(left), Some(right)) => Some(left.or(right)),
            (either, None) | (None, either) => either.clone(),
        }
    }

    fn star(&mut self, body: &Self::Value) -> Self::Value {
        let mut closure = self.alt(&Some(Passing::empty_chain()), body)?;
        loop {
            let squared = closure.then(&closure);
            if squared == closure {
                return Some(closure);
            }
            closure = squared;
        }
    }
}
