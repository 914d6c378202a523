//! Many short lists in two flat arrays.

use alloc::vec::Vec;
use core::fmt;
use core::marker::PhantomData;
use core::ops::Range;

use crate::Id;
use crate::internal::refill;

/// A list of values for each id, stored end to end. It holds up to `u32::MAX` values in all.
///
/// ```
/// use elimflow_graph::{IdLists, NodeId};
///
/// let [a, b] = [0, 1].map(NodeId::new);
/// let names = IdLists::grouped(2, [(b, 'x'), (a, 'y'), (b, 'z')].into_iter());
/// assert_eq!(names.get(b), ['x', 'z']);
/// ```
#[derive(Clone, PartialEq, Eq, Hash)]
pub struct IdLists<K, V> {
    /// Where each list starts, then where the last one ends. Empty while there is no list.
    bounds: Vec<u32>,
    values: Vec<V>,
    key: PhantomData<fn(K) -> K>,
}

impl<K: Id, V> IdLists<K, V> {
    /// No lists.
    pub fn new() -> Self {
        Self::default()
    }

    /// Sorts `pairs` into `len` lists by their keys, in linear time. Values keep their order.
    ///
    /// # Panics
    ///
    /// If a key's index is `len` or more.
    pub fn grouped(len: usize, pairs: impl Iterator<Item = (K, V)> + Clone) -> Self
    where
        V: Clone,
    {
        let mut lists = Self::new();
        lists.regroup(len, pairs);
        lists
    }

    /// Makes these lists equal to [`grouped`](Self::grouped), in the memory that they already have.
    #[inline]
    pub fn regroup(&mut self, len: usize, pairs: impl Iterator<Item = (K, V)> + Clone)
    where
        V: Clone,
    {
        if len == 0 {
            self.clear();
        } else {
            refill(&mut self.bounds, len + 1, 0);
        }
        // Each list's end serves as its count, then as its write position.
        let ends = self.bounds.get_mut(1..).unwrap_or_default();
        let mut total: usize = 0;
        pairs.clone().for_each(|(key, _)| {
            ends[key.index()] = ends[key.index()].wrapping_add(1);
            total += 1;
        });
        let mut start = position(total);
        for end in ends.iter_mut().rev() {
            start -= *end;
            *end = start;
        }
        // Every value is about to be written, so the old ones may stay until then.
        self.values.truncate(total);
        if self.values.len() < total
            && let Some((_, filler)) = pairs.clone().next()
        {
            self.values.resize(total, filler);
        }
        let values = self.values.as_mut_slice();
        pairs.for_each(|(key, value)| {
            let end = &mut ends[key.index()];
            values[*end as usize] = value;
            *end += 1;
        });
    }

    /// Removes every list, and keeps the memory.
    pub fn clear(&mut self) {
        self.bounds.clear();
        self.values.clear();
    }

    /// Adds a list under the next id, and returns that id.
    pub fn push(&mut self, list: impl IntoIterator<Item = V>) -> K {
        let key = K::new(self.len());
        if self.bounds.is_empty() {
            self.bounds.push(0);
        }
        self.values.extend(list);
        self.bounds.push(position(self.values.len()));
        key
    }

    /// The number of lists.
    pub fn len(&self) -> usize {
        self.bounds.len().saturating_sub(1)
    }

    /// Whether there is no list.
    pub fn is_empty(&self) -> bool {
        self.bounds.is_empty()
    }

    /// The list of `key`. It is empty if `key` lies beyond the last list.
    #[inline]
    pub fn get(&self, key: K) -> &[V] {
        &self.values[self.range(key)]
    }

    /// The list of `key` for writing. It is empty if `key` lies beyond the last list.
    pub fn get_mut(&mut self, key: K) -> &mut [V] {
        let range = self.range(key);
        &mut self.values[range]
    }

    /// Where the list of `key` lies in [`values`](Self::values), to index a parallel array.
    #[inline]
    pub fn range(&self, key: K) -> Range<usize> {
        match self.bounds.get(key.index()..) {
            Some(&[start, end, ..]) => start as usize..end as usize,
            _ => 0..0,
        }
    }

    /// All lists, end to end.
    pub fn values(&self) -> &[V] {
        &self.values
    }

    /// The keys, ascending, with their lists.
    pub fn iter(&self) -> impl DoubleEndedIterator<Item = (K, &[V])> + ExactSizeIterator + Clone {
        (0..self.len()).map(K::new).map(|key| (key, self.get(key)))
    }
}

/// Makes `lists` hold the members of each of `sets`, ascending. A set has a bit for each index.
#[inline]
pub fn list_members<K, V: Id>(lists: &mut IdLists<K, V>, sets: &[u64]) {
    let IdLists { bounds, values, .. } = lists;
    values.clear();
    bounds.clear();
    bounds.extend(sets.first().map(|_| 0));
    bounds.extend(sets.iter().map(|&set| {
        // Most sets have one member or none, which is hard to predict. So one is listed, and perhaps
        // taken back.
        let (mut rest, kept) = (set & set.wrapping_sub(1), values.len() + usize::from(set != 0));
        values.push(V::new(set.trailing_zeros() as usize));
        values.truncate(kept);
        while rest != 0 {
            values.push(V::new(rest.trailing_zeros() as usize));
            rest &= rest - 1;
        }
        position(values.len())
    }));
}

#[inline]
fn position(index: usize) -> u32 {
    u32::try_from(index).expect("lists hold at most u32::MAX values")
}

impl<K, V> Default for IdLists<K, V> {
    fn default() -> Self {
        Self { bounds: Vec::new(), values: Vec::new(), key: PhantomData }
    }
}

impl<K: Id, L: IntoIterator> FromIterator<L> for IdLists<K, L::Item> {
    fn from_iter<I: IntoIterator<Item = L>>(lists: I) -> Self {
        let mut all = Self::new();
        for list in lists {
            all.push(list);
        }
        all
    }
}

impl<K: Id, V: fmt::Debug> fmt::Debug for IdLists<K, V> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_map().entries(self.iter().map(|(key, list)| (key.index(), list))).finish()
    }
}
