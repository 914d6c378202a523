//! Dense side tables.

use alloc::vec::Vec;
use core::iter::{Enumerate, FusedIterator};
use core::marker::PhantomData;
use core::ops::{Index, IndexMut};
use core::{fmt, slice};

use crate::{EdgeId, Id, NodeId};

/// A value for each node.
pub type NodeMap<V> = IdMap<NodeId, V>;

/// A value for each edge of a [`Flowgraph`](crate::Flowgraph).
pub type EdgeMap<V> = IdMap<EdgeId, V>;

/// A vector that only one type of id can index.
///
/// ```
/// use elimflow_graph::{NodeId, NodeMap};
///
/// let mut visits = NodeMap::filled(3, 0);
/// visits[NodeId::new(1)] += 1;
/// assert_eq!(visits.as_slice(), [0, 1, 0]);
/// assert_eq!(visits.get(NodeId::new(3)), None);
/// ```
#[derive(Clone, PartialEq, Eq, Hash)]
pub struct IdMap<K, V> {
    values: Vec<V>,
    key: PhantomData<fn(K) -> K>,
}

impl<K: Id, V> IdMap<K, V> {
    /// A map without keys.
    pub fn new() -> Self {
        Self::default()
    }

    /// A map from each of the first `len` ids to `value`.
    pub fn filled(len: usize, value: V) -> Self
    where
        V: Clone,
    {
        alloc::vec![value; len].into()
    }

    /// Makes this map equal to [`filled`](Self::filled), in the memory that it already has.
    #[inline]
    pub fn refill(&mut self, len: usize, value: V)
    where
        V: Clone,
    {
        if self.values.capacity() == 0 {
            // This is a quicker way to the allocator than growing, which counts on small graphs.
            self.values = Vec::with_capacity(len);
        }
        self.values.clear();
        self.values.resize(len, value);
    }

    /// Removes every key, and keeps the memory.
    pub fn clear(&mut self) {
        self.values.clear();
    }

    /// Adds a value under the next id, and returns that id.
    pub fn push(&mut self, value: V) -> K {
        let key = K::new(self.values.len());
        self.values.push(value);
        key
    }

    /// The number of keys.
    pub fn len(&self) -> usize {
        self.values.len()
    }

    /// Whether the map has no keys.
    pub fn is_empty(&self) -> bool {
        self.values.is_empty()
    }

    /// The value of `key`, or `None` if it lies beyond the map.
    pub fn get(&self, key: K) -> Option<&V> {
        self.values.get(key.index())
    }

    /// The value of `key` for writing, or `None` if it lies beyond the map.
    pub fn get_mut(&mut self, key: K) -> Option<&mut V> {
        self.values.get_mut(key.index())
    }

    /// The keys, ascending.
    pub fn keys(
        &self,
    ) -> impl DoubleEndedIterator<Item = K> + ExactSizeIterator + Clone + use<K, V> {
        (0..self.len()).map(K::new)
    }

    /// The keys, ascending, with their values.
    pub fn iter(&self) -> IdMapIter<'_, K, V> {
        IdMapIter { values: self.values.iter().enumerate(), key: PhantomData }
    }

    /// The values, in the order of their keys.
    pub fn as_slice(&self) -> &[V] {
        &self.values
    }

    /// The values for writing, in the order of their keys.
    pub fn as_mut_slice(&mut self) -> &mut [V] {
        &mut self.values
    }
}

/// The vector behind `map`, which knows its capacity.
#[inline]
pub fn values_of<K, V>(map: &IdMap<K, V>) -> &Vec<V> {
    &map.values
}

/// The vector behind `map`, which can be shortened and given room.
#[inline]
pub fn values_of_mut<K, V>(map: &mut IdMap<K, V>) -> &mut Vec<V> {
    &mut map.values
}

impl<K, V> Default for IdMap<K, V> {
    fn default() -> Self {
        Vec::new().into()
    }
}

impl<K, V> From<Vec<V>> for IdMap<K, V> {
    fn from(values: Vec<V>) -> Self {
        Self { values, key: PhantomData }
    }
}

impl<K, V> From<IdMap<K, V>> for Vec<V> {
    fn from(map: IdMap<K, V>) -> Self {
        map.values
    }
}

impl<K, V> FromIterator<V> for IdMap<K, V> {
    fn from_iter<I: IntoIterator<Item = V>>(values: I) -> Self {
        Vec::from_iter(values).into()
    }
}

impl<K, V> Extend<V> for IdMap<K, V> {
    fn extend<I: IntoIterator<Item = V>>(&mut self, values: I) {
        self.values.extend(values);
    }
}

impl<K: Id, V> Index<K> for IdMap<K, V> {
    type Output = V;

    #[track_caller]
    fn index(&self, key: K) -> &V {
        &self.values[key.index()]
    }
}

impl<K: Id, V> IndexMut<K> for IdMap<K, V> {
    #[track_caller]
    fn index_mut(&mut self, key: K) -> &mut V {
        &mut self.values[key.index()]
    }
}

impl<K, V: fmt::Debug> fmt::Debug for IdMap<K, V> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_map().entries(self.values.iter().enumerate()).finish()
    }
}

impl<'a, K: Id, V> IntoIterator for &'a IdMap<K, V> {
    type Item = (K, &'a V);
    type IntoIter = IdMapIter<'a, K, V>;

    fn into_iter(self) -> Self::IntoIter {
        self.iter()
    }
}

/// The keys of an [`IdMap`], ascending, with their values.
#[derive(Debug)]
pub struct IdMapIter<'a, K, V> {
    values: Enumerate<slice::Iter<'a, V>>,
    key: PhantomData<fn(K) -> K>,
}

impl<'a, K: Id, V> Iterator for IdMapIter<'a, K, V> {
    type Item = (K, &'a V);

    #[inline]
    fn next(&mut self) -> Option<Self::Item> {
        self.values.next().map(|(index, value)| (K::new(index), value))
    }

    fn size_hint(&self) -> (usize, Option<usize>) {
        self.values.size_hint()
    }
}

impl<K: Id, V> DoubleEndedIterator for IdMapIter<'_, K, V> {
    #[inline]
    fn next_back(&mut self) -> Option<Self::Item> {
        self.values.next_back().map(|(index, value)| (K::new(index), value))
    }
}

impl<K: Id, V> ExactSizeIterator for IdMapIter<'_, K, V> {}

impl<K: Id, V> FusedIterator for IdMapIter<'_, K, V> {}

impl<K, V> Clone for IdMapIter<'_, K, V> {
    fn clone(&self) -> Self {
        Self { values: self.values.clone(), key: PhantomData }
    }
}
