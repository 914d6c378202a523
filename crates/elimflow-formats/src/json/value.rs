//! Unparsed JSON values that know their place in the file.

use std::borrow::Cow;
use std::ops::Range;

use serde_json::value::RawValue;

use crate::error::{Fault, quoted, suggestion};
use crate::foreign;

/// The text of one well-formed value.
#[derive(Clone, Copy)]
pub(super) struct Value<'a> {
    text: &'a str,
    pub(super) offset: usize,
}

impl<'a> Value<'a> {
    /// The values that follow each other in `file`. They may be nested to any depth.
    pub(super) fn all(file: &'a str) -> impl Iterator<Item = Result<Self, Fault>> {
        let whole = Self { text: file, offset: 0 };
        let values = serde_json::Deserializer::from_str(file).into_iter();
        values
            .map(move |raw| raw.map(|raw| whole.part(raw)).map_err(|error| whole.fault_of(&error)))
    }

    /// The value with this [`span`](Self::span).
    pub(super) fn at(file: &'a str, span: Range<usize>) -> Self {
        Self { offset: span.start, text: &file[span] }
    }

    pub(super) fn span(self) -> Range<usize> {
        self.offset..self.offset + self.text.len()
    }

    pub(super) fn is_array(self) -> bool {
        self.text.starts_with('[')
    }

    pub(super) fn is_object(self) -> bool {
        self.text.starts_with('{')
    }

    pub(super) fn is_string(self) -> bool {
        self.text.starts_with('"')
    }

    pub(super) fn is_null(self) -> bool {
        self.text == "null"
    }

    pub(super) fn fault(self, message: impl Into<String>) -> Fault {
        Fault::new(self.offset, message)
    }

    /// The fault of a value that is not `expected`.
    pub(super) fn unexpected(self, expected: &str) -> Fault {
        self.fault(format!("expected {expected}, found {}", quoted(self.text)))
    }

    /// A fault that names the format of this value, if it is a graph in another one.
    pub(super) fn other_format(self) -> Option<Fault> {
        foreign::describe_json(&self.sample(0)).map(|advice| self.fault(advice))
    }

    /// The first few levels and members of a value that lies `depth` levels down. That shows its
    /// shape, and a tree of all of it would take many times the memory of its text.
    fn sample(self, depth: usize) -> serde_json::Value {
        const LEVELS: usize = 4;
        const MEMBERS: usize = 50;
        if !self.is_array() && !self.is_object() {
            return serde_json::from_str(self.text).unwrap_or_default();
        }
        // A member of an object is two parts: its key and its value.
        let most = if self.is_array() { MEMBERS } else { 2 * MEMBERS };
        let mut parts = Vec::new();
        _ = self.parts(|part| {
            parts.extend((depth < LEVELS && parts.len() < most).then(|| part.sample(depth + 1)));
            Ok(())
        });
        if self.is_array() {
            return parts.into();
        }
        let member = |[key, value]: &[serde_json::Value; 2]| {
            (key.as_str().unwrap_or_default().to_owned(), value.clone())
        };
        parts.as_chunks().0.iter().map(member).collect()
    }

    /// A whole number, which may be written `3.0` or `1e6`.
    #[inline]
    pub(super) fn integer(self) -> Option<u64> {
        let whole = |number: &f64| *number >= 0.0 && number.fract() == 0.0;
        self.text.parse().ok().or_else(|| self.number().filter(whole).map(|number| number as u64))
    }

    pub(super) fn number(self) -> Option<f64> {
        self.text.parse().ok()
    }

    pub(super) fn string(self, expected: &str) -> Result<Cow<'a, str>, Fault> {
        match self.text.strip_prefix('"').and_then(|rest| rest.strip_suffix('"')) {
            Some(plain) if !plain.contains('\\') => Ok(plain.into()),
            Some(_) => serde_json::from_str(self.text).map_err(|error| self.fault_of(&error)),
            None => Err(self.unexpected(expected)),
        }
    }

    /// The index of this string among `words`, in any case. `kind` says what they are.
    pub(super) fn one_of(self, words: &[&str], kind: &str) -> Result<usize, Fault> {
        let word = self.string("a string")?;
        words.iter().position(|known| known.eq_ignore_ascii_case(word.trim())).ok_or_else(|| {
            let mut advice = suggestion(&word, words);
            if advice.is_empty() {
                advice = format!("; expected one of {}", words.join(", "));
            }
            self.fault(format!("unknown {kind} {}{advice}", quoted(&word)))
        })
    }

    /// Visits the elements of an array without collecting them.
    pub(super) fn elements(
        self,
        expected: &str,
        visit: impl FnMut(Self) -> Result<(), Fault>,
    ) -> Result<(), Fault> {
        if self.is_array() { self.parts(visit) } else { Err(self.unexpected(expected)) }
    }

    /// Visits the keys of an object with their values.
    pub(super) fn entries(
        self,
        expected: &str,
        mut visit: impl FnMut(Self, Self) -> Result<(), Fault>,
    ) -> Result<(), Fault> {
        if !self.is_object() {
            return Err(self.unexpected(expected));
        }
        let mut key = None;
        self.parts(|part| match key.take() {
            Some(key) => visit(key, part),
            None => {
                key = Some(part);
                Ok(())
            }
        })
    }

    /// Visits each element of an array, or each key and then its value.
    fn parts(self, mut visit: impl FnMut(Self) -> Result<(), Fault>) -> Result<(), Fault> {
        let (bytes, mut start) = (self.text.as_bytes(), 1);
        while start + 1 < bytes.len() {
            if matches!(bytes[start], b',' | b':' | ..=b' ') {
                start += 1;
            } else {
                let end = start + value_length(&bytes[start..]);
                visit(Self { text: &self.text[start..end], offset: self.offset + start })?;
                start = end;
            }
        }
        Ok(())
    }

    fn part(self, raw: &'a RawValue) -> Self {
        let text = raw.get();
        Self { text, offset: self.offset + text.as_ptr().addr() - self.text.as_ptr().addr() }
    }

    fn fault_of(self, error: &serde_json::Error) -> Fault {
        let lines = self.text.split_inclusive('\n').take(error.line().saturating_sub(1));
        let offset = (lines.map(str::len).sum::<usize>() + error.column()).saturating_sub(1);
        let (before, after) = self.text.split_at(self.text.floor_char_boundary(offset));
        let message = error.to_string();
        let cause = match message.rsplit_once(" at line ").map_or(&*message, |(cause, _)| cause) {
            cause if error.is_eof() => {
                &cause.replace("EOF while parsing", "unexpected end of the input in")
            }
            _ if after.starts_with(['/', '#']) => "it can have no comments",
            _ if after.starts_with(['N', 'I']) => "it has no NaN, Infinity or None",
            _ if after.starts_with('\'') => "its strings need double quotes",
            _ if after.starts_with([']', '}']) && before.trim_end().ends_with(',') => {
                "a comma comes before this bracket"
            }
            cause => cause,
        };
        Fault::new(self.offset + offset, format!("invalid JSON: {cause}"))
    }
}

/// The length of the value at the start of `bytes`. As `serde_json` has checked it, brackets and
/// quotes are all that matter, and finding them costs far less than parsing again at each level.
#[inline]
fn value_length(bytes: &[u8]) -> usize {
    if !matches!(bytes[0], b'"' | b'[' | b'{') {
        return bytes
            .iter()
            .take_while(|byte| !matches!(byte, b',' | b']' | b'}' | ..=b' '))
            .count();
    }
    let (mut length, mut depth) = (0, 0_usize);
    loop {
        length += bytes[length..].iter().take_while(|&&byte| byte != b'"' && byte < b'[').count();
        match bytes[length] {
            b'[' | b'{' => depth += 1,
            b']' | b'}' => depth -= 1,
            b'"' => {
                length += 1;
                while bytes[length] != b'"' {
                    length += if bytes[length] == b'\\' { 2 } else { 1 };
                }
            }
            _ => {}
        }
        length += 1;
        if depth == 0 {
            return length;
        }
    }
}
