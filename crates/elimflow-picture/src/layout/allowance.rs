//! The limit on the size of a picture.

/// A picture passes the size limit of its [`SvgOptions`](crate::SvgOptions).
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("the picture is too large to lay out: it passes the limit of {limit} boxes and bends")]
pub struct TooLargeError {
    limit: usize,
}

/// What is left of the size limit.
pub(super) struct Allowance {
    limit: usize,
    left: usize,
}

impl Allowance {
    pub(super) fn new(limit: usize) -> Self {
        Self { limit, left: limit }
    }

    pub(super) fn spend(&mut self, amount: usize) -> Result<(), TooLargeError> {
        self.left = self.left.checked_sub(amount).ok_or(TooLargeError { limit: self.limit })?;
        Ok(())
    }
}
