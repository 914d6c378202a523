//! Sizing the buffers that a one-call function allocates and a workspace keeps.

use alloc::vec::Vec;

/// The most items that [`Scratch`] puts on the stack. Nine functions in ten have no more nodes.
const SMALL: usize = 32;

/// A buffer that is needed during one call only. A small graph takes room on the caller's stack
/// instead, and so allocates nothing even without a workspace.
#[derive(Clone, Debug)]
pub(crate) struct Scratch<T>(Vec<T>);

impl<T: Copy> Scratch<T> {
    /// `len` copies of `value`, in `stack` if they fit.
    #[inline(always)]
    pub(crate) fn filled<'a>(
        &'a mut self,
        stack: &'a mut Option<[T; SMALL]>,
        len: usize,
        value: T,
    ) -> &'a mut [T] {
        if len <= SMALL {
            &mut stack.insert([value; SMALL])[..len]
        } else {
            refill(&mut self.0, len, value)
        }
    }
}

impl<T: Copy + Default> Scratch<T> {
    /// `len` items of any value, for a caller that writes each before reading it.
    #[inline(always)]
    pub(crate) fn stale<'a>(
        &'a mut self,
        stack: &'a mut Option<[T; SMALL]>,
        len: usize,
    ) -> &'a mut [T] {
        if len <= self.0.len() { &mut self.0[..len] } else { self.filled(stack, len, T::default()) }
    }
}

impl<T> Default for Scratch<T> {
    fn default() -> Self {
        Self(Vec::new())
    }
}

/// Empties `buffer`, and gives it room for `len` items.
///
/// Most functions are so small that their few allocations are much of the cost, and
/// [`Vec::reserve`] takes a slower way to the allocator than [`Vec::with_capacity`].
#[inline]
pub(crate) fn clear_for<T>(buffer: &mut Vec<T>, len: usize) {
    if buffer.capacity() < len {
        *buffer = Vec::with_capacity(len);
    }
    buffer.clear();
}

/// Makes `buffer` hold `len` copies of `value`.
#[inline]
pub(crate) fn refill<T: Copy>(buffer: &mut Vec<T>, len: usize, value: T) -> &mut [T] {
    clear_for(buffer, len);
    buffer.resize(len, value);
    buffer
}

/// As [`Vec::push`], but grows by a quarter. Doubling could leave gigabytes unused on the graph of a
/// heap.
#[inline]
pub(crate) fn push_sparingly<T>(buffer: &mut Vec<T>, item: T) {
    if buffer.len() == buffer.capacity() {
        buffer.reserve_exact(buffer.len() / 4 + 64);
    }
    buffer.push(item);
}
