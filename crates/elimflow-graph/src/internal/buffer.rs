//! Sizing the buffers that a one-call function allocates and a context or a workspace keeps.

use alloc::vec::Vec;

/// Empties `buffer`, and gives it room for `len` items.
///
/// Most functions are so small that their few allocations are much of the cost, and
/// [`Vec::reserve`] takes a slower way to the allocator than [`Vec::with_capacity`].
#[inline]
pub fn clear_for<T>(buffer: &mut Vec<T>, len: usize) {
    if buffer.capacity() < len {
        *buffer = Vec::with_capacity(len);
    }
    buffer.clear();
}

/// Makes `buffer` hold `len` copies of `value`.
#[inline]
pub fn refill<T: Copy>(buffer: &mut Vec<T>, len: usize, value: T) -> &mut [T] {
    clear_for(buffer, len);
    buffer.resize(len, value);
    buffer
}

/// Makes `buffer` hold `len` items of any value, for a caller that writes each before it reads it.
#[inline(always)]
pub fn resize_stale<T: Copy>(buffer: &mut Vec<T>, len: usize, filler: T) -> &mut [T] {
    if buffer.capacity() < len {
        *buffer = Vec::with_capacity(len);
    }
    buffer.resize(len, filler);
    buffer
}

/// As [`resize_stale`], for a buffer whose length means nothing. It never shrinks, so once it is warm
/// nothing is written.
#[inline]
pub fn stale<T: Copy>(buffer: &mut Vec<T>, len: usize, filler: T) -> &mut [T] {
    if buffer.len() < len {
        refill(buffer, len, filler);
    }
    &mut buffer[..len]
}

/// As [`Vec::push`], but grows by a quarter. Doubling could leave gigabytes unused on the graph of a
/// heap.
#[inline(always)]
pub fn push_sparingly<T>(buffer: &mut Vec<T>, item: T) {
    if buffer.len() == buffer.capacity() {
        grow_sparingly(buffer);
    }
    buffer.push(item);
}

#[cold]
fn grow_sparingly<T>(buffer: &mut Vec<T>) {
    if buffer.is_empty() {
        clear_for(buffer, 64);
    } else {
        buffer.reserve_exact(buffer.len() / 4 + 64);
    }
}
