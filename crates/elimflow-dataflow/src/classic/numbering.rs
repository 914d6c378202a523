//! Dense numbers for the values of a user's type.
//!
//! A compiler's variables are mostly small integers in a newtype, and hashing each mention of one
//! would take longer than the whole analysis. Rust cannot ask whether a type is an integer, but a
//! [`Hasher`] sees what the value is made of. So a value that hashes as one small integer is looked
//! up in an array, and any other in a hash table. For a type such as `String` the test is a constant.
//! Values that are declared as 0, 1, 2 and so on need not even the array: they are their own numbers.

use alloc::vec::Vec;
use core::borrow::Borrow;
use core::hash::{BuildHasher, Hash, Hasher};
use core::mem::take;

use elimflow_graph::IdMap;
use hashbrown::{DefaultHashBuilder, HashTable};

use crate::genkill::FactId;

/// The array may have this many entries for each value or block, so it stays in step with the code.
const ENTRIES_PER_ITEM: usize = 32;

/// Numbers in the order of first mention.
///
/// Invariant: each value after the first `dense_count` is in `by_integer` under its integer, or in
/// `by_hash`, or in both.
#[derive(Clone, Debug)]
pub(super) struct Numbering<T> {
    values: IdMap<FactId, T>,
    /// The first values, this many, hash as their own numbers.
    dense_count: usize,
    /// Declared values that do not, until they are numbered.
    pending: Vec<T>,
    by_integer: Vec<Option<FactId>>,
    by_hash: HashTable<FactId>,
    hasher: DefaultHashBuilder,
    block_count: usize,
}

impl<T> Numbering<T> {
    /// Forgets all values, before a function with about `block_count` blocks.
    pub(super) fn reset(&mut self, block_count: usize) {
        self.values.clear();
        self.by_integer.clear();
        self.by_hash.clear();
        (self.dense_count, self.block_count) = (0, block_count);
    }

    pub(super) fn values(&self) -> &IdMap<FactId, T> {
        &self.values
    }

    pub(super) fn into_values(self) -> Vec<T> {
        self.values.into()
    }

    pub(super) fn len(&self) -> usize {
        self.values.len()
    }

    /// Makes room for `count` more values.
    pub(super) fn reserve(&mut self, count: usize) {
        let mut values = Vec::from(take(&mut self.values));
        values.reserve(count);
        self.values = values.into();
    }

    #[inline]
    pub(super) fn get<Q: Eq + Hash + ?Sized>(&self, value: &Q) -> Option<FactId>
    where
        T: Borrow<Q>,
    {
        let is_value = |&id: &FactId| self.values[id].borrow() == value;
        let listed = |integer: usize| {
            let own = (integer < self.dense_count).then(|| FactId::new(integer));
            own.filter(is_value).or_else(|| self.by_integer.get(integer)?.filter(is_value))
        };
        as_integer(value)
            .and_then(listed)
            .or_else(|| self.by_hash.find(self.hasher.hash_one(value), is_value).copied())
    }
}

impl<T: Eq + Hash> Numbering<T> {
    /// Numbers the first values after a reset.
    #[inline]
    pub(super) fn declare(&mut self, declared: impl Iterator<Item = T>) {
        debug_assert!(self.values.is_empty());
        let (mut values, mut pending) =
            (Vec::from(take(&mut self.values)), take(&mut self.pending));
        values.extend(declared);
        // Without an early exit, the test runs on vectors.
        let is_own_number = |(number, value): (usize, &T)| as_integer(value) == Some(number);
        if !values.iter().enumerate().fold(true, |are_all, at| are_all & is_own_number(at)) {
            pending.append(&mut values);
        }
        (self.dense_count, self.values) = (values.len(), values.into());
        pending.drain(..).for_each(|value| _ = self.number(value));
        self.pending = pending;
    }

    /// The number of `value`, which is the next one if it is new.
    #[inline(always)]
    pub(super) fn number(&mut self, value: T) -> FactId {
        let Some(integer) = as_integer(&value) else { return self.number_by_hash(value) };
        // `Hash` may leave out a part of the value, so the same integer proves nothing.
        if integer < self.dense_count && self.values.as_slice()[integer] == value {
            return FactId::new(integer);
        }
        match self.by_integer.get_mut(integer) {
            Some(&mut Some(id)) if self.values[id] == value => id,
            Some(free @ None) if self.by_hash.is_empty() => *free.insert(self.values.push(value)),
            _ => self.number_unlisted(value, integer),
        }
    }

    #[inline(never)]
    fn number_unlisted(&mut self, value: T, integer: usize) -> FactId {
        let most_entries = ENTRIES_PER_ITEM * (self.len() + self.block_count + 32);
        if (self.by_integer.len()..most_entries).contains(&integer) {
            self.by_integer.resize((2 * integer + 1).max(8 * self.block_count).max(64), None);
        }
        // The value may have been hashed while the array was still shorter.
        let is_free = self.by_integer.get(integer) == Some(&None);
        if !is_free {
            return self.number_by_hash(value);
        }
        let id = self.get(&value).unwrap_or_else(|| self.values.push(value));
        *self.by_integer[integer].insert(id)
    }

    #[inline]
    fn number_by_hash(&mut self, value: T) -> FactId {
        let hash = self.hasher.hash_one(&value);
        if let Some(&id) = self.by_hash.find(hash, |&id| self.values[id] == value) {
            return id;
        }
        let id = self.values.push(value);
        self.insert_hashed(hash, id);
        id
    }

    fn insert_hashed(&mut self, hash: u64, id: FactId) {
        let Self { values, by_hash, hasher, block_count, .. } = self;
        let rehash = |&id: &FactId| hasher.hash_one(&values[id]);
        if by_hash.capacity() == 0 {
            // Growing from nothing would move each value several times.
            by_hash.reserve(*block_count, rehash);
        }
        by_hash.insert_unique(hash, id, rehash);
    }

    /// Numbers values that are all different and new.
    pub(super) fn extend_distinct(&mut self, values: impl ExactSizeIterator<Item = T>) {
        self.reserve(values.len());
        self.by_hash.reserve(values.len(), |&id| self.hasher.hash_one(&self.values[id]));
        for value in values {
            let (hash, id) = (self.hasher.hash_one(&value), self.values.push(value));
            self.insert_hashed(hash, id);
        }
    }
}

impl<T> Default for Numbering<T> {
    fn default() -> Self {
        Self {
            values: IdMap::new(),
            dense_count: 0,
            pending: Vec::new(),
            by_integer: Vec::new(),
            by_hash: HashTable::new(),
            hasher: DefaultHashBuilder::default(),
            block_count: 0,
        }
    }
}

/// The integer as which `value` hashes, if that is all that it writes.
#[inline(always)]
fn as_integer<T: Hash + ?Sized>(value: &T) -> Option<usize> {
    let mut probe = IntegerProbe::Nothing;
    value.hash(&mut probe);
    if let IntegerProbe::Integer(integer) = probe { usize::try_from(integer).ok() } else { None }
}

/// What has been written to this hasher so far.
enum IntegerProbe {
    Nothing,
    Integer(u64),
    Other,
}

/// The methods for signed integers call those for unsigned ones.
impl Hasher for IntegerProbe {
    #[inline(always)]
    fn write_u64(&mut self, integer: u64) {
        *self = if let Self::Nothing = self { Self::Integer(integer) } else { Self::Other };
    }

    #[inline(always)]
    fn write_u8(&mut self, integer: u8) {
        self.write_u64(integer.into());
    }

    #[inline(always)]
    fn write_u16(&mut self, integer: u16) {
        self.write_u64(integer.into());
    }

    #[inline(always)]
    fn write_u32(&mut self, integer: u32) {
        self.write_u64(integer.into());
    }

    #[inline(always)]
    fn write_usize(&mut self, integer: usize) {
        self.write_u64(integer as u64);
    }

    #[inline(always)]
    fn write(&mut self, _: &[u8]) {
        *self = Self::Other;
    }

    fn finish(&self) -> u64 {
        if let Self::Integer(integer) = *self { integer } else { 0 }
    }
}
