//! Disjoint sets whose representatives the caller chooses, with the path halving of Tarjan and van
//! Leeuwen, "Worst-case analysis of set union algorithms" (1984). O(log n) for each call, amortised.

use crate::{Id, IdMap, NodeId};

/// A partition of the first ids.
#[derive(Clone, Debug)]
pub struct UnionFind<K = NodeId> {
    /// `None` for a representative.
    parents: IdMap<K, Option<K>>,
}

impl<K: Id> UnionFind<K> {
    /// A set of its own for each id below `bound`.
    pub fn singletons(bound: usize) -> Self {
        Self { parents: IdMap::filled(bound, None) }
    }

    /// As [`singletons`](Self::singletons), in the memory that it already has.
    pub fn reset(&mut self, bound: usize) {
        self.parents.refill(bound, None);
    }

    /// The representative of the set that holds `member`.
    #[inline]
    pub fn find(&mut self, mut member: K) -> K {
        while let Some(parent) = self.parents[member] {
            let Some(grandparent) = self.parents[parent] else { return parent };
            self.parents[member] = Some(grandparent);
            member = grandparent;
        }
        member
    }

    /// Merges two different sets, given by their representatives. `into` stands for the union.
    #[inline]
    pub fn merge(&mut self, set: K, into: K) {
        debug_assert!(set.index() != into.index(), "a set cannot be merged with itself");
        debug_assert!(self.parents[set].is_none() && self.parents[into].is_none());
        self.parents[set] = Some(into);
    }
}

impl<K> Default for UnionFind<K> {
    fn default() -> Self {
        Self { parents: IdMap::default() }
    }
}
