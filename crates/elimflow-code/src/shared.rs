//! Sharing and lazy filling that keep a result `Send` and `Sync`. A target without atomic operations
//! has no threads, and gets the plain kinds.

#[cfg(not(target_has_atomic = "ptr"))]
pub use alloc::rc::Rc as Shared;
#[cfg(target_has_atomic = "ptr")]
pub use alloc::sync::Arc as Shared;

#[cfg(target_has_atomic = "ptr")]
pub(crate) type OnceBox<T> = once_cell::race::OnceBox<T>;
#[cfg(not(target_has_atomic = "ptr"))]
pub(crate) type OnceBox<T> = core::cell::OnceCell<alloc::boxed::Box<T>>;
