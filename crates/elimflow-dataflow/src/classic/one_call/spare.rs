//! The scratch buffers that a thread reuses from one single call to the next.
//!
//! Most functions have a handful of blocks, and allocating two dozen vectors would take a fifth of such a
//! call. With the `std` feature each thread therefore keeps one set, if it has served only small
//! functions. No result ever holds one of these buffers. They are moved out while in use, so an analysis
//! that runs inside another's `describe` gets its own.

use alloc::boxed::Box;

use elimflow_code::internal::Reading;

use crate::classic::direct::Untyped;

/// The buffers for this many blocks, edges, variables and operands stay within a few megabytes.
const MOST_ITEMS: usize = 1 << 14;

/// The thread's buffers, which hold whatever their last use left, or new ones.
#[inline]
pub(super) fn take() -> Box<Untyped> {
    swap(None).unwrap_or_default()
}

/// Keeps buffers that have just served `reading`, unless that may have made them large.
#[inline]
pub(super) fn offer(untyped: Box<Untyped>, reading: &Reading) {
    let record = &reading.record;
    let items = reading.segment_bound()
        + reading.edge_reads.distinct().values().len()
        + record.variable_bound;
    let size = record.size() + items + record.computations.len();
    if untyped.buffers.engine.swept_arc_count().is_some_and(|arcs| arcs + size <= MOST_ITEMS) {
        swap(Some(untyped));
    }
}

#[cfg(feature = "std")]
fn swap(spare: Option<Box<Untyped>>) -> Option<Box<Untyped>> {
    extern crate std;
    std::thread_local! {
        static SPARE: core::cell::Cell<Option<Box<Untyped>>> = const { core::cell::Cell::new(None) };
    }
    // This fails only while the thread ends, and then the buffers are dropped.
    SPARE.try_with(|kept| kept.replace(spare)).ok().flatten()
}

#[cfg(not(feature = "std"))]
fn swap(_: Option<Box<Untyped>>) -> Option<Box<Untyped>> {
    None
}
