//! A set of facts in the user's own terms.

use core::fmt;
use core::hash::Hash;
use core::iter;

use bitvec::slice::BitSlice;

use super::Location;
use super::code::Numbering;
use crate::genkill::{FactId, FactSet};

/// The facts that hold at one point: a view into an [`Analysis`](super::Analysis) or a
/// [`Cursor`](super::Cursor).
pub struct Set<'a, F> {
    pub(super) facts: &'a Numbering<FactId, F>,
    pub(super) members: Members<'a>,
}

#[derive(Clone, Copy)]
pub(super) enum Members<'a> {
    /// The solver's set, and the operands that phis read there, ascending.
    Solved(FactSet<'a>, &'a [(FactId, Location)]),
    Replayed(&'a BitSlice),
}

impl<'a, F> Set<'a, F> {
    /// Whether `fact` holds. It takes one hash lookup.
    pub fn contains(self, fact: &F) -> bool
    where
        F: Eq + Hash,
    {
        self.facts.get(fact).is_some_and(|id| match self.members {
            Members::Solved(set, operands) => {
                set.contains(id) || operands.binary_search_by_key(&id, |&(id, _)| id).is_ok()
            }
            Members::Replayed(bits) => bits[id.index()],
        })
    }

    /// The facts, in the order of their ids.
    pub fn iter(self) -> impl Iterator<Item = &'a F> {
        self.ids().map(move |id| &self.facts.values()[id])
    }

    /// The facts as keys of [`Analysis::facts`](super::Analysis::facts), ascending.
    pub fn ids(self) -> impl Iterator<Item = FactId> {
        let (solved, operands, replayed) = match self.members {
            Members::Solved(set, operands) => (Some(set), operands, BitSlice::empty()),
            Members::Replayed(bits) => (None, [].as_slice(), bits),
        };
        let solved = union(solved.into_iter().flatten(), operands.iter().map(|&(id, _)| id));
        solved.chain(replayed.iter_ones().map(FactId::new))
    }

    /// The number of facts that hold.
    pub fn len(self) -> usize {
        match self.members {
            Members::Solved(set, operands) => {
                set.len() + operands.iter().filter(|&&(id, _)| !set.contains(id)).count()
            }
            Members::Replayed(bits) => bits.count_ones(),
        }
    }

    /// Whether no fact holds.
    pub fn is_empty(self) -> bool {
        self.ids().next().is_none()
    }
}

/// Merges two ascending sequences.
fn union(
    left: impl Iterator<Item = FactId>,
    right: impl Iterator<Item = FactId>,
) -> impl Iterator<Item = FactId> {
    let (mut left, mut right) = (left.peekable(), right.peekable());
    iter::from_fn(move || {
        let Some(&bound) = right.peek() else { return left.next() };
        let next = left.next_if(|&id| id <= bound).unwrap_or(bound);
        right.next_if_eq(&next);
        Some(next)
    })
}

impl<F> Clone for Set<'_, F> {
    fn clone(&self) -> Self {
        *self
    }
}

impl<F> Copy for Set<'_, F> {}

impl<F: fmt::Debug> fmt::Debug for Set<'_, F> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_set().entries(self.iter()).finish()
    }
}
