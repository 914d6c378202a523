//! A map and a set of ids that are cleared in time proportional to their members.
//!
//! Each is a dense table beside a list of the ids in use. The table grows on demand and is never
//! shrunk, so many small uses on a large graph cost only what they touch.

use alloc::vec::Vec;

use crate::{Id, NodeId};

/// With more than one id in this many in use, a sequential pass over the table is quicker than a
/// random access for each member.
const DENSE_RATIO: usize = 32;

/// Values for a few ids, which are listed in the order of their insertion.
#[derive(Clone, Debug)]
pub struct SparseMap<K, V> {
    values: Vec<Option<V>>,
    keys: Vec<K>,
}

impl<K: Id, V: Copy> SparseMap<K, V> {
    /// Gives `key` this value unless it has one, and tells whether it had none.
    #[inline]
    pub fn insert_if_absent(&mut self, key: K, value: V) -> bool {
        let place = match self.values.get_mut(key.index()) {
            Some(Some(_)) => return false,
            Some(place) => place,
            None => grow(&mut self.values, key.index()),
        };
        *place = Some(value);
        self.keys.push(key);
        true
    }

    /// Gives `key` this value, and returns the one that it had.
    #[inline]
    pub fn insert(&mut self, key: K, value: V) -> Option<V> {
        if self.insert_if_absent(key, value) {
            return None;
        }
        self.values[key.index()].replace(value)
    }

    /// The value of `key`, if it has one.
    #[inline]
    pub fn get(&self, key: K) -> Option<V> {
        *self.values.get(key.index())?
    }

    /// The ids that have a value, oldest first.
    #[inline]
    pub fn keys(&self) -> &[K] {
        &self.keys
    }

    /// Removes every value, and keeps the memory.
    #[inline]
    pub fn clear(&mut self) {
        if self.is_dense() {
            self.values.fill(None);
        } else {
            self.keys.iter().for_each(|key| self.values[key.index()] = None);
        }
        self.keys.clear();
    }

    /// Clears the map, and sizes its table for the ids below `bound` in one step.
    #[inline]
    pub fn reset(&mut self, bound: usize) {
        self.clear();
        if self.values.len() < bound {
            self.values.resize(bound, None);
        }
    }

    #[inline]
    fn is_dense(&self) -> bool {
        self.keys.len() > self.values.len() / DENSE_RATIO + 1
    }
}

/// Extends `values` to hold `index`, and returns that place.
#[cold]
fn grow<V: Copy>(values: &mut Vec<Option<V>>, index: usize) -> &mut Option<V> {
    values.resize((index + 1).max(2 * values.len()), None);
    &mut values[index]
}

impl<K, V> Default for SparseMap<K, V> {
    fn default() -> Self {
        Self { values: Vec::new(), keys: Vec::new() }
    }
}

/// A [`SparseSet`] of nodes.
pub type NodeSet = SparseSet<NodeId>;

/// A few ids, listed in the order of their insertion.
#[derive(Clone, Debug)]
pub struct SparseSet<K>(SparseMap<K, ()>);

impl<K: Id> SparseSet<K> {
    /// Adds `id`, and tells whether it is new.
    #[inline]
    pub fn insert(&mut self, id: K) -> bool {
        self.0.insert_if_absent(id, ())
    }

    /// Whether `id` is a member.
    #[inline]
    pub fn contains(&self, id: K) -> bool {
        self.0.get(id).is_some()
    }

    /// The members, oldest first. Read by index while inserting, this is a breadth-first queue.
    #[inline]
    pub fn members(&self) -> &[K] {
        self.0.keys()
    }

    /// Puts the members in ascending order, and returns them. A dense set is read off its table, so
    /// this never costs more than the table's length.
    pub fn sort(&mut self) -> &[K] {
        if self.0.is_dense() {
            let SparseMap { values, keys } = &mut self.0;
            keys.clear();
            keys.extend((0..values.len()).filter(|&index| values[index].is_some()).map(K::new));
        } else {
            self.0.keys.sort_unstable_by_key(|id| id.index());
        }
        self.members()
    }

    /// Removes every member, and keeps the memory.
    #[inline]
    pub fn clear(&mut self) {
        self.0.clear();
    }

    /// Clears the set, and sizes its table for the ids below `bound` in one step.
    #[inline]
    pub fn reset(&mut self, bound: usize) {
        self.0.reset(bound);
    }
}

impl<K: Id> Extend<K> for SparseSet<K> {
    #[inline]
    fn extend<I: IntoIterator<Item = K>>(&mut self, ids: I) {
        ids.into_iter().for_each(|id| _ = self.insert(id));
    }
}

impl<K> Default for SparseSet<K> {
    fn default() -> Self {
        Self(SparseMap::default())
    }
}
