//! The names of functions, blocks and values.

use std::borrow::Cow;
use std::fmt;

use super::lexer::{Kind, Token};

/// A name without its sigil. `%a` and `%"a"` are one name, but `%7` and `%"7"` are two.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(super) enum Name<'a> {
    Number(u64),
    Text(Cow<'a, str>),
}

impl<'a> Name<'a> {
    /// The name in a label, a local or a global.
    #[inline]
    pub(super) fn of(token: Token<'a>) -> Self {
        let text = token.text;
        let bare = if token.kind == Kind::Label { &text[..text.len() - 1] } else { &text[1..] };
        match bare.as_bytes() {
            [b'"', ..] => Self::Text(unescape(&bare[1..bare.len() - 1])),
            [b'0'..=b'9', ..] => bare.parse().map_or(Self::Text(bare.into()), Self::Number),
            _ => Self::Text(bare.into()),
        }
    }
}

impl fmt::Display for Name<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Number(number) => number.fmt(f),
            Self::Text(text) => text.fmt(f),
        }
    }
}

/// Resolves `\\` and `\C3`. A name whose bytes are not UTF-8 keeps its escapes, and so stays
/// distinct from others.
fn unescape(text: &str) -> Cow<'_, str> {
    if !text.contains('\\') {
        return text.into();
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
    String::from_utf8(bytes).map_or(text.into(), Cow::Owned)
}

/// Hands out the numbers of unnamed arguments, blocks and results, which share one sequence.
#[derive(Default)]
pub(super) struct Numbering {
    next: u64,
}

impl Numbering {
    /// The name of something that is being defined, by `token` or implicitly.
    pub(super) fn define<'a>(&mut self, token: Option<Token<'a>>) -> Name<'a> {
        let name = token.map_or(Name::Number(self.next), Name::of);
        if let Name::Number(number) = name {
            self.next = number.saturating_add(1);
        }
        name
    }
}
