//! Buffers that a thread reuses from one call of an analysis to the next.
//!
//! Most functions have a handful of blocks, so allocating and freeing two dozen vectors would take a
//! quarter of an analysis. With the `std` feature, each thread therefore keeps one spare of each kind
//! of buffer, provided that it has served only small functions. Without it, nothing is kept.

use alloc::boxed::Box;
use core::ops::{Deref, DerefMut};

/// The buffers for this many segments, steps and facts stay within a few megabytes.
pub(super) const MOST_RECYCLED_SIZE: usize = 8192;

/// Buffers that are cleared before each use.
pub(super) trait Recyclable: Default {
    /// Whether they are small enough to keep.
    fn is_small(&self) -> bool;

    /// Puts `spare` in the place of this thread's spare, and returns that.
    fn swap_spare(spare: Option<Box<Self>>) -> Option<Box<Self>>;
}

/// Defines [`Recyclable::swap_spare`], with a thread-local of its own.
macro_rules! define_swap_spare {
    ($type:ty) => {
        #[cfg(feature = "std")]
        fn swap_spare(spare: Option<alloc::boxed::Box<Self>>) -> Option<alloc::boxed::Box<Self>> {
            extern crate std;
            std::thread_local! {
                static SPARE: core::cell::Cell<Option<alloc::boxed::Box<$type>>> =
                    const { core::cell::Cell::new(None) };
            }
            // This fails only while the thread ends, and then the buffers are dropped.
            SPARE.try_with(|kept| kept.replace(spare)).ok().flatten()
        }

        #[cfg(not(feature = "std"))]
        fn swap_spare(_: Option<alloc::boxed::Box<Self>>) -> Option<alloc::boxed::Box<Self>> {
            None
        }
    };
}

pub(super) use define_swap_spare;

/// Buffers that become the thread's spare when dropped. They are moved out while in use, so an
/// analysis that runs inside another's `describe` gets its own.
#[derive(Clone, Debug)]
pub(super) struct Recycled<T: Recyclable>(Option<Box<T>>);

impl<T: Recyclable> Recycled<T> {
    /// The thread's spare, which holds whatever its last use left, or new buffers.
    #[inline]
    pub(super) fn take() -> Self {
        Self(Some(T::swap_spare(None).unwrap_or_default()))
    }
}

impl<T: Recyclable> Deref for Recycled<T> {
    type Target = T;

    #[inline]
    fn deref(&self) -> &T {
        self.0.as_ref().expect("the buffers are there until they are dropped")
    }
}

impl<T: Recyclable> DerefMut for Recycled<T> {
    #[inline]
    fn deref_mut(&mut self) -> &mut T {
        self.0.as_mut().expect("the buffers are there until they are dropped")
    }
}

impl<T: Recyclable> Drop for Recycled<T> {
    #[inline]
    fn drop(&mut self) {
        if self.is_small() {
            T::swap_spare(self.0.take());
        }
    }
}
