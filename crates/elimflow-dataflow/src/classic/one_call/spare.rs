//! The buffers that a thread reuses from one single call to the next.
//!
//! Most functions have a handful of blocks, and allocating their vectors would take over a fifth of such a
//! call. With the `std` feature each thread therefore keeps one set, if it has served only small
//! functions. The tables of the last result are among them, and serve again if that has been dropped. They
//! are moved out while in use, so an analysis that runs inside another's `describe` gets its own.

use alloc::boxed::Box;

use elimflow_code::internal::{Numbering, Reading, Shared};

use crate::classic::Analysis;
use crate::classic::analysis::Solved;
use crate::classic::direct::Untyped;

/// The buffers for this many blocks, edges, variables, operands and words of facts stay within a few
/// megabytes.
const MOST_ITEMS: usize = 1 << 14;

#[derive(Default)]
struct Spare {
    untyped: Box<Untyped>,
    reading: Shared<Reading>,
    solved: Shared<Solved>,
}

/// The thread's buffers, which hold whatever their last use left, or new ones.
#[inline]
pub(super) fn take<F>() -> (Box<Untyped>, Analysis<F>) {
    let Spare { untyped, reading, solved } = swap(None).unwrap_or_default();
    (untyped, Analysis { facts: Numbering::default(), reading, solved })
}

/// Keeps buffers that have just served `analysis`, unless that may have made them large.
#[inline]
pub(super) fn offer<F>(untyped: Box<Untyped>, Analysis { reading, solved, .. }: &Analysis<F>) {
    let Reading { record, edge_reads, .. } = &**reading;
    let lists = edge_reads.distinct().values().len() + record.computations.len();
    let size = solved.size(reading).saturating_add(lists + record.variable_bound);
    let arcs = untyped.buffers.engine.swept_arc_count();
    if arcs.is_some_and(|arcs| size.saturating_add(arcs) <= MOST_ITEMS) {
        swap(Some(Spare { untyped, reading: reading.clone(), solved: solved.clone() }));
    }
}

#[cfg(feature = "std")]
fn swap(spare: Option<Spare>) -> Option<Spare> {
    extern crate std;
    std::thread_local! {
        static SPARE: core::cell::Cell<Option<Spare>> = const { core::cell::Cell::new(None) };
    }
    // This fails only while the thread ends, and then the buffers are dropped.
    SPARE.try_with(|kept| kept.replace(spare)).ok().flatten()
}

#[cfg(not(feature = "std"))]
fn swap(_: Option<Spare>) -> Option<Spare> {
    None
}
