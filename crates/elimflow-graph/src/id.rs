//! Typed 32-bit indexes.

/// A typed index: the key of an [`IdMap`](crate::IdMap) or of [`IdLists`](crate::IdLists).
///
/// [`define_id!`](crate::define_id) declares one.
pub trait Id: Copy {
    /// The id with this index. It may panic if the index is too large for the type.
    fn new(index: usize) -> Self;

    /// The index that the id was made from.
    fn index(self) -> usize;
}

/// Declares a 32-bit [`Id`] whose `Option` is 32 bits too. It is ordered by its index, and prints
/// as its index.
///
/// ```
/// elimflow_graph::define_id! {
///     /// A register.
///     pub struct Register;
/// }
///
/// assert_eq!(Register::new(7).index(), 7);
/// assert_eq!(size_of::<Option<Register>>(), 4);
/// ```
#[macro_export]
macro_rules! define_id {
    ($(#[$attribute:meta])* $visibility:vis struct $name:ident;) => {
        $(#[$attribute])*
        #[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
        $visibility struct $name(::core::num::NonZeroU32);

        impl $name {
            /// The id with this index.
            ///
            /// # Panics
            ///
            /// If `index` is `u32::MAX` or more.
            #[inline]
            #[track_caller]
            $visibility const fn new(index: usize) -> Self {
                assert!(index < u32::MAX as usize, "an id's index must be below u32::MAX");
                Self(::core::num::NonZeroU32::MIN.saturating_add(index as u32))
            }

            /// The index that the id was made from.
            #[inline]
            $visibility const fn index(self) -> usize {
                (self.0.get() - 1) as usize
            }
        }

        impl $crate::Id for $name {
            #[inline]
            fn new(index: usize) -> Self {
                Self::new(index)
            }

            #[inline]
            fn index(self) -> usize {
                Self::index(self)
            }
        }

        impl ::core::fmt::Display for $name {
            fn fmt(&self, f: &mut ::core::fmt::Formatter<'_>) -> ::core::fmt::Result {
                ::core::fmt::Display::fmt(&self.index(), f)
            }
        }

        impl ::core::fmt::Debug for $name {
            fn fmt(&self, f: &mut ::core::fmt::Formatter<'_>) -> ::core::fmt::Result {
                ::core::fmt::Display::fmt(self, f)
            }
        }
    };
}

define_id! {
    /// A node of a graph, by its index.
    pub struct NodeId;
}

define_id! {
    /// An edge of a [`Flowgraph`](crate::Flowgraph), numbered in the order of insertion.
    pub struct EdgeId;
}
