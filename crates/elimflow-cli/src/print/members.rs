//! Labels that are printed many times, as the members of sets are.

use std::ops::Range;

use elimflow::formats::Labels;
use elimflow::picture::printable;

pub(super) const SEPARATOR: &str = ", ";

/// Escapes each label when it is first printed, so that each later time is a single copy.
pub(crate) struct Members<'a> {
    labels: &'a Labels,
    /// The labels printed so far, each after a separator.
    text: String,
    /// The start and the end of each label in `text`, or zeros. The system hands out zeroed memory
    /// lazily, so labels that are never printed cost nothing.
    spans: Vec<[usize; 2]>,
}

impl<'a> Members<'a> {
    pub(crate) fn new(labels: &'a Labels) -> Self {
        Self { labels, text: String::new(), spans: vec![[0; 2]; labels.len()] }
    }

    /// A separator, then the printable label at `index`.
    #[inline]
    pub(super) fn separated(&mut self, index: usize) -> &[u8] {
        let span = match self.spans[index] {
            [_, 0] => self.escape(index),
            [start, end] => start..end,
        };
        &self.text.as_bytes()[span]
    }

    fn escape(&mut self, index: usize) -> Range<usize> {
        let start = self.text.len();
        self.text.extend([SEPARATOR, &printable(&self.labels.get(index).unwrap_or_default())]);
        self.spans[index] = [start, self.text.len()];
        start..self.text.len()
    }
}
