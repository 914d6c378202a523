//! Finding the number of a value, by its index or by its hash.

use alloc::vec::Vec;
use core::borrow::Borrow;
use core::hash::{BuildHasher, Hash};

use elimflow_graph::{Id, IdMap};
use hashbrown::{DefaultHashBuilder, HashTable};

use super::probe::as_integer;

/// The array may have this many entries for each value or block, so it stays in step with the code.
const ENTRIES_PER_ITEM: usize = 32;

/// Invariant: each value stands at its own number, its index less `first_index`, or is in `by_index` under its
/// index, or is in `by_hash`. Two values may share an index, so each find is checked by comparing.
#[derive(Clone, Debug)]
pub(super) struct Table<K> {
    by_index: Vec<Option<K>>,
    by_hash: HashTable<K>,
    hasher: DefaultHashBuilder,
    block_count: usize,
    /// The index of a value whose own number is 0.
    first_index: usize,
}

impl<K: Id> Table<K> {
    pub(super) fn of<T: Hash>(values: &IdMap<K, T>) -> Self {
        let mut table = Self::default();
        table.refill(values);
        table
    }

    #[inline]
    pub(super) fn reset(&mut self, block_count: usize) {
        self.by_index.clear();
        self.by_hash.clear();
        (self.block_count, self.first_index) = (block_count, 0);
    }

    /// Counts own numbers from `index`. The table must be empty.
    #[inline]
    pub(super) fn start_at(&mut self, index: usize) {
        self.first_index = index;
    }

    /// The number of `value`, if it stands at the own number of `index`.
    #[inline(always)]
    pub(super) fn at_own_number<T: Borrow<Q>, Q: Eq + ?Sized>(
        &self,
        values: &IdMap<K, T>,
        value: &Q,
        index: usize,
    ) -> Option<K> {
        let number = index.wrapping_sub(self.first_index);
        (values.as_slice().get(number)?.borrow() == value).then(|| K::new(number))
    }

    /// Files values that all differ, with the integers as which they hash for their indexes.
    pub(super) fn refill<T: Hash>(&mut self, values: &IdMap<K, T>) {
        self.reset(values.len());
        for (id, value) in values {
            match as_integer(value) {
                Some(index) if index == id.index() => {}
                Some(index) if self.make_room(index, 0) => self.by_index[index] = Some(id),
                _ => self.insert_hashed(values, self.hasher.hash_one(value), id),
            }
        }
    }

    #[inline]
    pub(super) fn find<T: Borrow<Q>, Q: Eq + Hash + ?Sized>(
        &self,
        values: &IdMap<K, T>,
        value: &Q,
        index: Option<usize>,
    ) -> Option<K> {
        let is_value = |&id: &K| values[id].borrow() == value;
        let listed = |index: usize| {
            self.at_own_number(values, value, index)
                .or_else(|| self.by_index.get(index)?.filter(is_value))
        };
        let hashed = || self.by_hash.find(self.hasher.hash_one(value), is_value).copied();
        index.and_then(listed).or_else(|| (!self.by_hash.is_empty()).then(hashed)?)
    }

    /// The number of a value that does not stand at its own number. A new one is added to `values`.
    #[inline(always)]
    pub(super) fn number_by_index<T: Eq + Hash>(
        &mut self,
        values: &mut IdMap<K, T>,
        value: T,
        index: usize,
    ) -> K {
        match self.by_index.get_mut(index) {
            Some(&mut Some(id)) if values[id] == value => id,
            Some(free @ None) if self.by_hash.is_empty() => *free.insert(values.push(value)),
            _ => self.number_unlisted(values, value, index),
        }
    }

    #[inline(never)]
    fn number_unlisted<T: Eq + Hash>(
        &mut self,
        values: &mut IdMap<K, T>,
        value: T,
        index: usize,
    ) -> K {
        if !self.make_room(index, values.len()) {
            return self.number_by_hash(values, value);
        }
        // The value may have been hashed while the array was still shorter.
        let id = self.find(values, &value, None).unwrap_or_else(|| values.push(value));
        *self.by_index[index].insert(id)
    }

    #[inline]
    pub(super) fn number_by_hash<T: Eq + Hash>(&mut self, values: &mut IdMap<K, T>, value: T) -> K {
        let hash = self.hasher.hash_one(&value);
        if let Some(&id) = self.by_hash.find(hash, |&id| values[id] == value) {
            return id;
        }
        let id = values.push(value);
        self.insert_hashed(values, hash, id);
        id
    }

    /// Grows the array if `index` is in step with the code, and tells whether its place is free.
    #[inline]
    fn make_room(&mut self, index: usize, value_count: usize) -> bool {
        let most_entries = ENTRIES_PER_ITEM * (value_count + self.block_count + 32);
        if (self.by_index.len()..most_entries).contains(&index) {
            self.by_index.resize((2 * index + 1).max(8 * self.block_count).max(64), None);
        }
        self.by_index.get(index).is_some_and(Option::is_none)
    }

    fn insert_hashed<T: Hash>(&mut self, values: &IdMap<K, T>, hash: u64, id: K) {
        let Self { by_hash, hasher, block_count, .. } = self;
        let rehash = |&id: &K| hasher.hash_one(&values[id]);
        if by_hash.capacity() == 0 {
            // Growing from nothing would move each value several times.
            by_hash.reserve(*block_count, rehash);
        }
        by_hash.insert_unique(hash, id, rehash);
    }
}

impl<K> Default for Table<K> {
    fn default() -> Self {
        let (by_index, by_hash, hasher) = Default::default();
        Self { by_index, by_hash, hasher, block_count: 0, first_index: 0 }
    }
}
