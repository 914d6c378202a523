//! A set of facts in the user's own terms.

use core::borrow::Borrow;
use core::fmt;
use core::hash::Hash;
use core::iter::{FusedIterator, Peekable};

use bitvec::order::Lsb0;
use bitvec::slice::{BitSlice, IterOnes};
use elimflow_graph::IdMap;

use super::Location;
use super::code::Numbering;
use crate::genkill::{FactId, FactSet, Facts};

/// The facts that hold at one point: a view into an [`Analysis`](super::Analysis) or a
/// [`Cursor`](super::Cursor). Two sets are equal if they hold the same facts, even in two analyses.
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
    pub fn contains<Q: Eq + Hash + ?Sized>(self, fact: &Q) -> bool
    where
        F: Borrow<Q> + Eq + Hash,
    {
        self.facts.get(fact).is_some_and(|id| match self.members {
            Members::Solved(set, operands) => {
                set.contains(id) || operands.binary_search_by_key(&id, |&(id, _)| id).is_ok()
            }
            Members::Replayed(bits) => bits[id.index()],
        })
    }

    /// The facts, in the order of their ids.
    pub fn iter(self) -> SetIter<'a, F> {
        SetIter { facts: self.facts.values(), ids: Ids::new(self.members) }
    }

    /// The facts as keys of [`Analysis::facts`](super::Analysis::facts), ascending.
    pub fn ids(self) -> impl Iterator<Item = FactId> {
        Ids::new(self.members)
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

impl<'a, F> IntoIterator for Set<'a, F> {
    type Item = &'a F;
    type IntoIter = SetIter<'a, F>;

    fn into_iter(self) -> SetIter<'a, F> {
        self.iter()
    }
}

impl<F: Eq + Hash> PartialEq for Set<'_, F> {
    fn eq(&self, other: &Self) -> bool {
        self.len() == other.len() && self.iter().all(|fact| other.contains(fact))
    }
}

impl<F: Eq + Hash> Eq for Set<'_, F> {}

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

/// The facts of a [`Set`], in the order of their ids.
pub struct SetIter<'a, F> {
    facts: &'a IdMap<FactId, F>,
    ids: Ids<'a>,
}

impl<'a, F> Iterator for SetIter<'a, F> {
    type Item = &'a F;

    fn next(&mut self) -> Option<&'a F> {
        self.ids.next().map(|id| &self.facts[id])
    }
}

impl<F> FusedIterator for SetIter<'_, F> {}

impl<F> Clone for SetIter<'_, F> {
    fn clone(&self) -> Self {
        Self { facts: self.facts, ids: self.ids.clone() }
    }
}

impl<F: fmt::Debug> fmt::Debug for SetIter<'_, F> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_list().entries(self.clone()).finish()
    }
}

/// What is left of some [`Members`], ascending.
#[derive(Clone)]
enum Ids<'a> {
    Solved(Peekable<Facts<'a>>, &'a [(FactId, Location)]),
    Replayed(IterOnes<'a, usize, Lsb0>),
}

impl<'a> Ids<'a> {
    #[inline]
    fn new(members: Members<'a>) -> Self {
        match members {
            Members::Solved(set, operands) => Self::Solved(set.iter().peekable(), operands),
            Members::Replayed(bits) => Self::Replayed(bits.iter_ones()),
        }
    }
}

impl Iterator for Ids<'_> {
    type Item = FactId;

    #[inline]
    fn next(&mut self) -> Option<FactId> {
        match self {
            Self::Solved(solved, operands) => {
                let Some(&(bound, _)) = operands.first() else { return solved.next() };
                let next = solved.next_if(|&id| id <= bound).unwrap_or(bound);
                *operands = &operands[usize::from(next == bound)..];
                Some(next)
            }
            Self::Replayed(ones) => ones.next().map(FactId::new),
        }
    }
}
