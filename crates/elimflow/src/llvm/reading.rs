//! The reading of a function, which one analysis leaves to the next.

use std::fmt;
use std::sync::Mutex;

use elimflow_formats::llvm::ValueId;

/// A function that has been read. An expression is the index of a term or of a temporary.
pub(super) type Context = elimflow_code::Code<ValueId, usize>;

/// Whether the operands of phis are described. They are never variables, so only liveness needs them, and
/// only it fails on a phi that names no predecessor.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum PhiOperands {
    Described,
    LeftOut,
}

#[derive(Default)]
pub(super) struct Reading {
    pub(super) context: Context,
    /// How the function was read, or `None` if the context is empty.
    pub(super) phi_operands: Option<PhiOperands>,
    /// The label of each term, if the context's expressions are the terms.
    pub(super) labels: Option<Vec<String>>,
}

/// A [`Reading`] in a value that threads may share. A context is not `Sync`, so it needs the lock.
#[derive(Default)]
pub(super) struct KeptReading(Box<Mutex<Reading>>);

impl KeptReading {
    /// Lends `work` the reading. It gets an empty one if another thread has that, or panicked with it.
    pub(super) fn with<T>(&self, work: impl FnOnce(&mut Reading) -> T) -> T {
        match self.0.try_lock() {
            Ok(mut reading) => work(&mut reading),
            Err(_) => work(&mut Reading::default()),
        }
    }
}

/// A clone reads the function for itself.
impl Clone for KeptReading {
    fn clone(&self) -> Self {
        Self::default()
    }
}

impl fmt::Debug for KeptReading {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("KeptReading").finish_non_exhaustive()
    }
}
