//! Dense numbers for the values of a user's type.
//!
//! A compiler's variables are mostly small integers, and hashing each mention of one would take longer
//! than the whole analysis. So a value is looked up in an array if it has an *index*, and in a hash
//! table otherwise. The IR may give the index. If it does not, a hasher can see whether the value
//! hashes as one integer; for a type such as `String` that test is a constant. Values that are declared
//! with consecutive indexes need not even the array: each one's number is its distance from the first.

mod probe;
mod table;

use alloc::boxed::Box;
use alloc::vec::Vec;
use core::borrow::Borrow;
use core::hash::Hash;
use core::mem::{swap, take};

use elimflow_graph::internal::{clear_for, values_of_mut};
use elimflow_graph::{Id, IdMap};

use self::probe::as_integer;
use self::table::Table;
use crate::shared::OnceBox;

/// Numbers in the order of first mention.
#[derive(Clone, Debug)]
pub struct Numbering<K: Id, T> {
    values: IdMap<K, T>,
    /// Finds the values, unless they have only been listed.
    table: Table<K>,
    /// The IR's own index, by which `table` is filed if there is one.
    own_index: Option<fn(&T) -> Option<usize>>,
    /// A table of all values by their hashes, for the questions that `table` cannot answer.
    spare_table: OnceBox<Table<K>>,
    has_listed: bool,
    /// Declared values whose indexes are not consecutive, until they are numbered.
    pending: Vec<T>,
}

impl<K: Id, T> Numbering<K, T> {
    /// Forgets all values, before a function with about `block_count` blocks.
    #[inline]
    pub fn reset(&mut self, block_count: usize) {
        self.values.clear();
        self.table.reset(block_count);
        (self.own_index, self.spare_table, self.has_listed) = (None, OnceBox::new(), false);
    }

    /// Takes `values`, which all differ, in their order. They are not hashed until one is looked up, and
    /// no more can be numbered.
    #[inline]
    pub fn list(&mut self, values: impl Iterator<Item = T>) {
        self.reset(0);
        self.reserve(values.size_hint().0);
        self.values.extend(values);
        self.has_listed = true;
    }

    /// As [`list`](Self::list), with the values of `other`, which gets this one's memory in return.
    #[inline]
    pub fn list_from<L: Id>(&mut self, other: &mut Numbering<L, T>) {
        self.reset(0);
        swap(values_of_mut(&mut self.values), values_of_mut(&mut other.values));
        self.has_listed = true;
        other.reset(0);
    }

    /// Makes room for `count` values, after a reset.
    #[inline]
    pub fn reserve(&mut self, count: usize) {
        clear_for(values_of_mut(&mut self.values), count);
    }

    /// Every value, by its number.
    #[inline]
    pub fn values(&self) -> &IdMap<K, T> {
        &self.values
    }

    /// Every value, in the order of their numbers.
    pub fn into_values(self) -> Vec<T> {
        self.values.into()
    }

    /// How many values there are.
    #[inline]
    pub fn len(&self) -> usize {
        self.values.len()
    }

    /// Whether there is no value.
    pub fn is_empty(&self) -> bool {
        self.values.is_empty()
    }
}

impl<K: Id, T: Eq + Hash> Numbering<K, T> {
    /// The number of the value that borrows as `value`.
    #[inline]
    pub fn get<Q: Eq + Hash + ?Sized>(&self, value: &Q) -> Option<K>
    where
        T: Borrow<Q>,
    {
        // The IR's index cannot be asked of a borrowed form.
        let table = match self.has_listed || self.own_index.is_some() {
            true => self.spare_table.get_or_init(|| Box::new(Table::of(&self.values))),
            false => &self.table,
        };
        table.find(&self.values, value, as_integer(value))
    }

    /// The number of `value`.
    #[inline]
    pub fn find(&self, value: &T) -> Option<K> {
        match self.own_index {
            Some(index) => self.table.find(&self.values, value, index(value)),
            None => self.get(value),
        }
    }

    /// Hashes the listed values at once, in the memory at hand, so that no question allocates.
    pub fn hash_now(&mut self) {
        self.table.refill(&self.values);
        (self.own_index, self.has_listed) = (None, false);
    }

    /// Numbers the first values after a reset. From then on `index` is asked for each value's index,
    /// unless it has none for the very first.
    #[inline(always)]
    pub(crate) fn declare(
        &mut self,
        declared: impl Iterator<Item = T>,
        index: fn(&T) -> Option<usize>,
    ) {
        debug_assert!(self.values.is_empty());
        let values = values_of_mut(&mut self.values);
        values.extend(declared);
        let is_asked = values.first().is_none_or(|first| index(first).is_some());
        self.own_index = is_asked.then_some(index);
        let index_of = |value: &T| if is_asked { index(value) } else { as_integer(value) };
        let first = values.first().and_then(index_of).unwrap_or(0);
        // Without an early exit, the test runs on vectors.
        let are_consecutive = values.iter().enumerate().fold(true, |are_all, (number, value)| {
            are_all & (index_of(value) == Some(first.wrapping_add(number)))
        });
        if are_consecutive {
            self.table.start_at(first);
        } else {
            let mut pending = take(&mut self.pending);
            pending.append(values);
            pending.drain(..).for_each(|value| _ = self.number(value));
            self.pending = pending;
        }
    }

    /// The number of `value`, which is the next one if it is new.
    #[inline(always)]
    pub fn number(&mut self, value: T) -> K {
        debug_assert!(!self.has_listed);
        let integer = as_integer(&value);
        if let Some(id) =
            integer.and_then(|index| self.table.at_own_number(&self.values, &value, index))
        {
            return id;
        }
        let own_index = self.own_index.map(|index| index(&value));
        if let Some(id) = own_index
            .flatten()
            .and_then(|index| self.table.at_own_number(&self.values, &value, index))
        {
            return id;
        }
        match own_index.unwrap_or(integer) {
            Some(index) => self.table.number_by_index(&mut self.values, value, index),
            None if self.own_index.is_some() && self.values.is_empty() => self.stop_asking(value),
            None => self.table.number_by_hash(&mut self.values, value),
        }
    }

    #[inline(never)]
    fn stop_asking(&mut self, value: T) -> K {
        self.own_index = None;
        match as_integer(&value) {
            Some(index) => self.table.number_by_index(&mut self.values, value, index),
            None => self.table.number_by_hash(&mut self.values, value),
        }
    }
}

impl<K: Id, T> Default for Numbering<K, T> {
    fn default() -> Self {
        let (values, table, spare_table, pending) = Default::default();
        Self { values, table, own_index: None, spare_table, has_listed: false, pending }
    }
}
