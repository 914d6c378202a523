//! How large a record is, for the rules about what is kept alive.

use alloc::vec::Vec;

use elimflow_graph::internal::values_of;

use super::Record;

impl Record {
    /// About how many items it has of all kinds.
    #[inline]
    pub fn size(&self) -> usize {
        let mentions = self.uses.len() + self.definitions.len() + self.operands.len();
        self.parts.len() + self.statements.len() + mentions
    }

    /// The bytes that the main lists fill, and those that they have allocated.
    #[inline]
    pub(crate) fn bytes_used_and_held(&self) -> (usize, usize) {
        fn sizes<T>(list: &Vec<T>) -> (usize, usize) {
            (list.len() * size_of::<T>(), list.capacity() * size_of::<T>())
        }
        let all = [
            sizes(values_of(&self.parts)),
            sizes(values_of(&self.statements)),
            sizes(values_of(&self.uses)),
            sizes(values_of(&self.definitions)),
            sizes(&self.operands),
        ];
        all.iter().fold((0, 0), |sum, list| (sum.0 + list.0, sum.1 + list.1))
    }
}
