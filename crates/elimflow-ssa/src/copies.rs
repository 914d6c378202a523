//! An order for parallel copies: Boissinot, Darte, Rastello, Dupont de Dinechin and Guillon,
//! "Revisiting out-of-SSA translation for correctness, code quality, and efficiency" (2009).
//!
//! A destination may be written once its old value is not needed, or has been copied elsewhere. When
//! no destination is free, only plain cycles remain. Saving one value to the temporary frees its
//! place, and the rest of that cycle follows before the temporary is needed again. Linear time.

use alloc::vec::Vec;
use core::hash::Hash;

use hashbrown::HashMap;

/// One step of a sequence that does the work of parallel copies.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Move<T> {
    /// Copies one place to another.
    Copy {
        /// The place that is written.
        to: T,
        /// The place that is read.
        from: T,
    },
    /// Copies this place to the temporary.
    Save(T),
    /// Copies the temporary to this place.
    Restore(T),
}

/// Two parallel copies write the same place.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
#[error("parallel copies {first} and {second} have the same destination")]
#[non_exhaustive]
pub struct RepeatedDestinationError {
    /// The index of the earlier copy.
    pub first: usize,
    /// The index of the later copy.
    pub second: usize,
}

/// Orders copies that are meant to happen at once, each a destination and a source, as the phis of a
/// block do on one edge. The places may be values, registers or stack slots, but must not overlap.
///
/// The result has the fewest moves possible: one for each copy between different places, and a
/// [`Save`](Move::Save) for each cycle from which no other copy reads. One temporary serves them all.
///
/// ```
/// use elimflow_ssa::{Move, order_copies};
///
/// // a, b = b, a
/// let moves = order_copies([('a', 'b'), ('b', 'a')])?;
/// assert_eq!(moves, [Move::Save('a'), Move::Copy { to: 'a', from: 'b' }, Move::Restore('b')]);
/// # Ok::<(), elimflow_ssa::RepeatedDestinationError>(())
/// ```
///
/// # Errors
///
/// If two copies have the same destination.
pub fn order_copies<T: Copy + Eq + Hash>(
    copies: impl IntoIterator<Item = (T, T)>,
) -> Result<Vec<Move<T>>, RepeatedDestinationError> {
    let mut workspace = CopyWorkspace::new();
    workspace.order(copies)?;
    Ok(workspace.moves)
}

/// The buffers of [`order_copies`], kept so that a run allocates nothing once they are warm.
#[derive(Clone, Debug)]
pub struct CopyWorkspace<T> {
    copies: Vec<Pending<T>>,
    /// The copy that writes each destination.
    writers: HashMap<T, usize>,
    /// The copies whose destinations may be written.
    free: Vec<usize>,
    moves: Vec<Move<T>>,
}

#[derive(Clone, Copy, Debug)]
struct Pending<T> {
    to: T,
    from: T,
    /// The copy that overwrites `from`.
    overwriter: Option<usize>,
    /// What has become of the old value of `to`.
    old: Old<T>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Old<T> {
    /// No copy has to wait for it: none reads it, or it is never overwritten.
    Unwanted,
    /// Some copy reads it, and it is only in its own place.
    InPlace,
    CopiedTo(T),
    Saved,
}

impl<T: Copy + Eq + Hash> CopyWorkspace<T> {
    /// Empty buffers.
    pub fn new() -> Self {
        Self { copies: Vec::new(), writers: HashMap::new(), free: Vec::new(), moves: Vec::new() }
    }

    /// As [`order_copies`].
    ///
    /// # Errors
    ///
    /// As [`order_copies`].
    pub fn order(
        &mut self,
        copies: impl IntoIterator<Item = (T, T)>,
    ) -> Result<&[Move<T>], RepeatedDestinationError> {
        self.link(copies)?;
        self.moves.clear();
        let is_free = |copy: &Pending<T>| copy.old == Old::Unwanted && copy.to != copy.from;
        self.free
            .extend((0..self.copies.len()).rev().filter(|&index| is_free(&self.copies[index])));
        self.write_free_destinations();
        for index in 0..self.copies.len() {
            if self.copies[index].old == Old::InPlace {
                self.moves.push(Move::Save(self.copies[index].to));
                self.copies[index].old = Old::Saved;
                self.free.push(index);
                self.write_free_destinations();
            }
        }
        Ok(&self.moves)
    }

    fn link(
        &mut self,
        copies: impl IntoIterator<Item = (T, T)>,
    ) -> Result<(), RepeatedDestinationError> {
        self.copies.clear();
        self.writers.clear();
        for (second, (to, from)) in copies.into_iter().enumerate() {
            if let Some(first) = self.writers.insert(to, second) {
                return Err(RepeatedDestinationError { first, second });
            }
            self.copies.push(Pending { to, from, overwriter: None, old: Old::Unwanted });
        }
        for index in 0..self.copies.len() {
            let from = self.copies[index].from;
            let writer = self.writers.get(&from).copied();
            if let Some(writer) = writer.filter(|&writer| self.copies[writer].from != from) {
                self.copies[index].overwriter = Some(writer);
                self.copies[writer].old = Old::InPlace;
            }
        }
        Ok(())
    }

    fn write_free_destinations(&mut self) {
        while let Some(index) = self.free.pop() {
            let Pending { to, from, overwriter, .. } = self.copies[index];
            let old = overwriter.map_or(Old::Unwanted, |writer| self.copies[writer].old);
            self.moves.push(match old {
                Old::Unwanted | Old::InPlace => Move::Copy { to, from },
                Old::CopiedTo(from) => Move::Copy { to, from },
                Old::Saved => Move::Restore(to),
            });
            // Each place is written once, so later readers can rely on this copy of the value.
            if let (Some(writer), Old::InPlace) = (overwriter, old) {
                self.copies[writer].old = Old::CopiedTo(to);
                self.free.push(writer);
            }
        }
    }
}

impl<T: Copy + Eq + Hash> Default for CopyWorkspace<T> {
    fn default() -> Self {
        Self::new()
    }
}
