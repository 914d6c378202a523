//! A lattice from closures, which every solver takes.

use core::fmt;
use core::marker::PhantomData;

/// A lattice, given by its join and, if values can grow for ever, by a widening.
///
/// The closures return a value, and `==` tells whether that is a change. No least value is needed,
/// because a solver keeps track of what nothing has reached. One lattice serves the dense solver, the
/// sparse one and summaries alike.
///
/// ```
/// use elimflow_code::Lattice;
///
/// let flags = Lattice::new(|a: &u8, b| a | b);
/// assert!(!flags.needs_widening());
///
/// // A count that is exact for three rounds of a loop, and unbounded after that.
/// let counts = Lattice::new(|a: &u32, b| *a.max(b))
///     .with_widening(|round, _, new| if round < 3 { *new } else { u32::MAX });
/// let mut count = 1;
/// assert!(counts.widen(2, &mut count, &5) && count == 5);
/// assert!(!counts.widen(3, &mut count, &4));
/// assert!(counts.widen(3, &mut count, &6) && count == u32::MAX);
/// ```
pub struct Lattice<V, J = fn(&V, &V) -> V, W = fn(usize, &V, &V) -> V> {
    join: J,
    widen: Option<W>,
    value: PhantomData<fn(&V) -> V>,
}

impl<V, J: Fn(&V, &V) -> V> Lattice<V, J> {
    /// A lattice in which no value can grow for ever. `join` gives the least upper bound of two
    /// values, so it is associative, commutative and idempotent.
    pub fn new(join: J) -> Self {
        Self { join, widen: None, value: PhantomData }
    }

    /// Lets values grow for ever by joins, and ends that by `widen(round, old, new)`.
    ///
    /// It is called where a value has come round a cycle and grown from `old` to `new`, and returns
    /// `new` or anything above it. `round` counts the earlier rounds in which the value at that place
    /// grew. So to delay widening, return `new` for the first few.
    #[must_use]
    pub fn with_widening<W: Fn(usize, &V, &V) -> V>(self, widen: W) -> Lattice<V, J, W> {
        Lattice { join: self.join, widen: Some(widen), value: PhantomData }
    }
}

impl<V: PartialEq, J: Fn(&V, &V) -> V, W: Fn(usize, &V, &V) -> V> Lattice<V, J, W> {
    /// Whether it has a [widening](Lattice::with_widening).
    #[inline]
    pub fn needs_widening(&self) -> bool {
        self.widen.is_some()
    }

    /// Raises `value` to its least upper bound with `other`, and tells whether it changed.
    #[inline]
    pub fn join(&self, value: &mut V, other: &V) -> bool {
        let joined = (self.join)(value, other);
        let has_grown = joined != *value;
        *value = joined;
        has_grown
    }

    /// As [`join`](Self::join), but a value that grows is then widened.
    #[inline]
    pub fn widen(&self, round: usize, value: &mut V, other: &V) -> bool {
        let Some(widen) = &self.widen else { return self.join(value, other) };
        let joined = (self.join)(value, other);
        let has_grown = joined != *value;
        if has_grown {
            *value = widen(round, value, &joined);
        }
        has_grown
    }
}

impl<V, J: Clone, W: Clone> Clone for Lattice<V, J, W> {
    fn clone(&self) -> Self {
        Self { join: self.join.clone(), widen: self.widen.clone(), value: PhantomData }
    }
}

impl<V, J: Copy, W: Copy> Copy for Lattice<V, J, W> {}

impl<V, J, W> fmt::Debug for Lattice<V, J, W> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Lattice").field("widens", &self.widen.is_some()).finish_non_exhaustive()
    }
}
