//! Byte searches through a file that LLVM printed, which are much faster than reading its tokens.

use memchr::memmem::Finder;

/// A search that only moves forward, so that all its answers together take linear time.
pub(super) struct Search<'a> {
    file: &'a [u8],
    finder: Finder<'static>,
    is_word: bool,
    found: Option<usize>,
}

impl<'a> Search<'a> {
    pub(super) fn for_text(file: &'a str, text: &'static str) -> Self {
        Self { file: file.as_bytes(), finder: Finder::new(text), is_word: false, found: None }
    }

    /// Passes over matches that are plainly part of a name, such as `@undefined` for `define`.
    pub(super) fn for_word(file: &'a str, word: &'static str) -> Self {
        Self { is_word: true, ..Self::for_text(file, word) }
    }

    /// The first match at or after `offset`, or else the end of the file. `offset` must not be less
    /// than in the call before.
    #[inline]
    pub(super) fn first_from(&mut self, offset: usize) -> usize {
        let found = self.found.filter(|&found| found >= offset).unwrap_or_else(|| {
            let mut matches = self.finder.find_iter(&self.file[offset..]).map(|at| offset + at);
            matches.find(|&at| !self.is_word || self.stands_alone(at)).unwrap_or(self.file.len())
        });
        *self.found.insert(found)
    }

    fn stands_alone(&self, at: usize) -> bool {
        // A digit or a letter may end something else, as in `i32 0define` or a colour code.
        let joins_before = |byte: &u8| b"_@%#".contains(byte);
        let joins_after = |byte: &u8| byte.is_ascii_alphanumeric() || *byte == b'_';
        !self.file[..at].last().is_some_and(joins_before)
            && !self.file.get(at + self.finder.needle().len()).is_some_and(joins_after)
    }
}
