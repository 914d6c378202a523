//! The names of functions, blocks, values and types, and tables keyed by them.

use std::borrow::Cow;
use std::fmt;
use std::hash::{Hash, Hasher};

use hashbrown::HashMap;

use super::lexer::{Kind, Token};

/// A name without its sigil. `%a` and `%"a"` are one name, but `%7` and `%"7"` are two.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(super) enum Name<'a> {
    Number(u64),
    Text(Cow<'a, str>),
    /// A name whose escapes do not spell UTF-8. It is shown with escapes.
    Bytes(Box<[u8]>),
}

impl<'a> Name<'a> {
    /// The name in a label, a local, a global, a string or `!name`.
    #[inline]
    pub(super) fn of(token: Token<'a>) -> Self {
        match token.kind {
            Kind::Label => Self::spelt(&token.text[..token.text.len() - 1]),
            Kind::String => Self::spelt(token.text),
            Kind::Metadata => Self::unescaped(&token.text[1..]),
            _ => Self::spelt(&token.text[1..]),
        }
    }

    /// The name that `bare` spells. That is a whole token, but for its sigil or colon.
    #[inline]
    pub(super) fn spelt(bare: &'a str) -> Self {
        match bare.as_bytes() {
            [b'"', ..] => Self::unescaped(&bare[1..bare.len() - 1]),
            [b'0'..=b'9', ..] => bare.parse().map_or(Self::Text(bare.into()), Self::Number),
            _ => Self::Text(bare.into()),
        }
    }

    /// Resolves `\\` and `\C3`. Any other backslash stands for itself.
    fn unescaped(text: &'a str) -> Self {
        if !text.contains('\\') {
            return Self::Text(text.into());
        }
        let digit = |byte: u8| char::from(byte).to_digit(16).map(|digit| digit as u8);
        let (mut bytes, mut rest) = (Vec::new(), text.as_bytes());
        while let Some(&first) = rest.first() {
            let (byte, length) = match *rest {
                [b'\\', b'\\', ..] => (b'\\', 2),
                [b'\\', high, low, ..] if let Some((high, low)) = digit(high).zip(digit(low)) => {
                    (high << 4 | low, 3)
                }
                _ => (first, 1),
            };
            bytes.push(byte);
            rest = &rest[length..];
        }
        match String::from_utf8(bytes) {
            Ok(text) => Self::Text(text.into()),
            Err(error) => Self::Bytes(error.into_bytes().into()),
        }
    }

    /// The text, which is empty for a number or for other bytes than UTF-8.
    pub(super) fn text(&self) -> &str {
        if let Self::Text(text) = self { text } else { "" }
    }

    pub(super) fn into_owned(self) -> Name<'static> {
        match self {
            Self::Number(number) => Name::Number(number),
            Self::Text(text) => Name::Text(text.into_owned().into()),
            Self::Bytes(bytes) => Name::Bytes(bytes),
        }
    }

    /// The name as LLVM prints it, in quotes only if it needs them.
    pub(super) fn printed(&self) -> String {
        let is_bare = |text: &str| {
            text.starts_with(|first: char| !first.is_ascii_digit())
                && text.bytes().all(|byte| byte.is_ascii_alphanumeric() || b"-._".contains(&byte))
        };
        match self {
            Self::Text(text) if !is_bare(text) => self.in_quotes(),
            Self::Bytes(_) => self.in_quotes(),
            _ => self.to_string(),
        }
    }

    /// The name as LLVM prints a string.
    pub(super) fn in_quotes(&self) -> String {
        match self {
            Self::Text(text) => format!("\"{}\"", Escaped(text.as_bytes())),
            _ => format!("\"{self}\""),
        }
    }
}

/// One write for each name, where the derived hash would take three.
impl Hash for Name<'_> {
    #[inline]
    fn hash<H: Hasher>(&self, state: &mut H) {
        match self {
            Self::Number(number) => state.write_u64(*number),
            Self::Text(text) => state.write(text.as_bytes()),
            Self::Bytes(bytes) => state.write(bytes),
        }
    }
}

impl fmt::Display for Name<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Number(number) => number.fmt(f),
            Self::Text(text) => text.fmt(f),
            Self::Bytes(bytes) => Escaped(bytes).fmt(f),
        }
    }
}

struct Escaped<'a>(&'a [u8]);

impl fmt::Display for Escaped<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0.iter().try_for_each(|&byte| match byte {
            b'\\' => f.write_str("\\\\"),
            b' '..=b'~' if byte != b'"' => write!(f, "{}", char::from(byte)),
            _ => write!(f, "\\{byte:02X}"),
        })
    }
}

/// Hands out the numbers of unnamed arguments, blocks and results, which share one sequence.
#[derive(Default)]
pub(super) struct Numbering {
    next: u64,
}

impl Numbering {
    /// The name of something that is being defined, by `token` or implicitly.
    #[inline]
    pub(super) fn define<'a>(&mut self, token: Option<Token<'a>>) -> Name<'a> {
        let name = token.map_or(Name::Number(self.next), Name::of);
        if let Name::Number(number) = name {
            self.next = number.saturating_add(1);
        }
        name
    }
}

/// Whether a local or a label has the empty name, which LLVM replaces by the next number.
#[inline]
pub(super) fn is_empty(token: Token<'_>) -> bool {
    matches!(token.text, "%\"\"" | "\"\":")
}

/// A map from the names of one function. Numbers index an array, which spares hashing most values.
pub(super) struct NameTable<'a, T> {
    by_number: Vec<Option<T>>,
    /// Numbers from here on are hashed, so that a huge one takes no huge array.
    number_bound: u64,
    others: HashMap<Name<'a>, T>,
}

impl<'a, T: Copy> NameTable<'a, T> {
    /// A table for a function with this many bytes of text, of which each name takes about
    /// `bytes_per_name`.
    pub(super) fn new(length: usize, bytes_per_name: usize) -> Self {
        let others = HashMap::with_capacity(length / bytes_per_name);
        Self { by_number: Vec::new(), number_bound: length as u64, others }
    }

    /// Returns whether the name is new.
    #[inline]
    pub(super) fn insert(&mut self, name: Name<'a>, value: T) -> bool {
        match name {
            Name::Number(number) if number < self.number_bound => {
                let index = number as usize;
                if index >= self.by_number.len() {
                    self.by_number.resize(2 * index + 64, None);
                }
                self.by_number[index].replace(value).is_none()
            }
            _ => self.others.insert(name, value).is_none(),
        }
    }

    #[inline]
    pub(super) fn get(&self, name: &Name<'a>) -> Option<T> {
        match *name {
            Name::Number(number) if number < self.number_bound => {
                *self.by_number.get(number as usize)?
            }
            _ => self.others.get(name).copied(),
        }
    }
}
