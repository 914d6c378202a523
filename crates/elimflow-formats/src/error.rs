//! Errors and warnings.

use std::fmt;

use crate::Limit;
use crate::picture::printable;

/// How many characters of a long line are shown on each side of a fault.
const EXCERPT_REACH: usize = 60;

/// Why input cannot be read. Its parts hold no control characters, so they are safe to print.
///
/// ```
/// use elimflow_formats::{ReadOptions, read};
///
/// let document = read(b"{\"nodes\": 2,\n \"edges\": [[0, 7]]}", &ReadOptions::new())?;
/// let error = document.functions().unwrap_err();
/// assert_eq!(error.line(), Some(2));
/// assert_eq!(error.text(), Some(r#""edges": [[0, 7]]}"#));
/// assert_eq!(error.message(), "there is no node 7: there are 2, numbered from 0");
/// # Ok::<(), elimflow_formats::ReadError>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
pub struct ReadError {
    message: String,
    place: Option<(usize, String)>,
    limit: Option<Limit>,
}

impl ReadError {
    /// An error about the input as a whole.
    pub(crate) fn new(message: &str) -> Self {
        Self { message: printable(message).into(), place: None, limit: None }
    }

    /// Adds a guess that may be to blame, as the caller gets no document to learn of it from.
    pub(crate) fn after(mut self, guess: Option<&Warning>) -> Self {
        self.message.extend(guess.map(|guess| format!(" ({guess})")));
        self
    }

    /// The cause, without the line or its text.
    pub fn message(&self) -> &str {
        &self.message
    }

    /// The line, counted from 1, unless the error is about the input as a whole.
    pub fn line(&self) -> Option<usize> {
        self.place.as_ref().map(|place| place.0)
    }

    /// The text of that line, cut to the offending part if it is long.
    pub fn text(&self) -> Option<&str> {
        self.place.as_ref().map(|place| place.1.as_str())
    }

    /// The limit that the input passes, if that is the cause.
    pub fn limit(&self) -> Option<Limit> {
        self.limit
    }
}

impl fmt::Display for ReadError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match &self.place {
            Some((line, text)) => write!(f, "line {line}: {}\n    {text}", self.message),
            None => f.write_str(&self.message),
        }
    }
}

/// A guess that a reader had to make.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Warning {
    /// Some bytes are not UTF-8, and were read as Windows-1252. See
    /// [`ReadOptions::with_encoding`](crate::ReadOptions::with_encoding).
    #[non_exhaustive]
    GuessedEncoding {
        /// The first line with such a byte, counted from 1.
        line: usize,
    },
    /// Nothing in a DOT graph singles out its entry. See
    /// [`ReadOptions::with_entry`](crate::ReadOptions::with_entry).
    #[non_exhaustive]
    GuessedEntry {
        /// The label of the node that was taken.
        label: String,
    },
}

impl fmt::Display for Warning {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::GuessedEncoding { line } => {
                write!(f, "line {line} is not UTF-8; guessed that its encoding is Windows-1252")
            }
            Self::GuessedEntry { label } => {
                write!(f, "no node stands out as the entry; guessed {}", printable(&quoted(label)))
            }
        }
    }
}

/// An error at a byte offset. Lines are counted only once it reaches the caller.
#[derive(Debug)]
pub(crate) struct Fault(Box<(usize, String, Option<Limit>)>);

impl Fault {
    #[cold]
    pub(crate) fn new(offset: usize, message: impl Into<String>) -> Self {
        Self(Box::new((offset, message.into(), None)))
    }

    #[cold]
    pub(crate) fn over_limit(offset: usize, limit: Limit, count: u64, most: u64) -> Self {
        let message = format!("{count} {limit} pass the limit of {most}");
        Self(Box::new((offset, message, Some(limit))))
    }

    /// The error for the `text` that the offset points into. A fault in trailing space is shown on
    /// the last line that holds something.
    pub(crate) fn locate(self, text: &str) -> ReadError {
        let (offset, mut message, limit) = *self.0;
        let text = text.trim_end();
        let (before, after) = text.split_at(text.floor_char_boundary(offset));
        let head = before.rsplit('\n').next().unwrap_or_default().trim_start();
        let tail = after.split('\n').next().unwrap_or_default();
        let shown_head = &head[head.ceil_char_boundary(head.len().saturating_sub(EXCERPT_REACH))..];
        let dots = if shown_head.len() < head.len() { "…" } else { "" };
        let excerpt = format!("{dots}{shown_head}{}", shortened(tail.trim_end()));
        if excerpt.contains("\x1b[") {
            message += "; the line holds a terminal's colour codes, so save it without them";
        }
        let place = Some((
            line_after(before.as_bytes()),
            printable(&excerpt.trim().replace('\t', " ")).into(),
        ));
        ReadError { message: printable(&message).into(), place, limit }
    }
}

/// The number of the line on which the text that follows `before` starts.
pub(crate) fn line_after(before: &[u8]) -> usize {
    memchr::memchr_iter(b'\n', before).count() + 1
}

/// A piece of the input, set off for a message.
pub(crate) fn quoted(text: &str) -> String {
    format!("`{}`", shortened(text))
}

/// The end of a message about an unknown `word`: the nearest known one, if any is near.
pub(crate) fn suggestion(word: &str, known: impl IntoIterator<Item = impl AsRef<str>>) -> String {
    let word = shortened(word).to_lowercase();
    let distances = known.into_iter().map(|other| {
        (strsim::osa_distance(&word, &shortened(other.as_ref()).to_lowercase()), other)
    });
    match distances.min_by_key(|(distance, _)| *distance) {
        Some((distance, nearest))
            if distance <= word.len().div_ceil(3) && distance < word.len() =>
        {
            format!("; did you mean {}?", quoted(nearest.as_ref()))
        }
        _ => String::new(),
    }
}

fn shortened(text: &str) -> String {
    let shown = &text[..text.floor_char_boundary(EXCERPT_REACH)];
    format!("{shown}{}", if shown.len() < text.len() { "…" } else { "" })
}
