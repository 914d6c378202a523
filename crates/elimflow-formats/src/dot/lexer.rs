//! The tokens of DOT.

use std::borrow::Cow;

use logos::Logos;

use crate::error::{Fault, quoted};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Logos)]
#[logos(skip r"[ \t\n\x0b\x0c\u{a0}]+")]
#[logos(skip(r"(//|#)[^\n]*", allow_greedy = true))]
#[logos(skip r"/\*([^*]|\*+[^*/])*\*+/")]
#[logos(subpattern letter = r"[._a-zA-Z0-9\u{a1}-\u{10ffff}]")]
pub(super) enum Kind {
    /// Graphviz would refuse `for.cond` and cut `0x10` in two; here each is the id that was meant.
    #[regex(r"(?&letter)+|-[.0-9]+")]
    Word,
    #[regex(r"(?&letter)+(-(?&letter)+)+")]
    Hyphenated,
    #[regex(r#""([^"\\]|\\[^\n]|\\\n)*""#)]
    String,
    #[token("<", html)]
    Html,
    #[regex(r"->|--|[{}\[\]=;,:+]")]
    Symbol,
    Stray,
    End,
}

/// An HTML string ends where its angle brackets balance.
fn html(lexer: &mut logos::Lexer<'_, Kind>) -> bool {
    let (rest, mut depth) = (lexer.remainder().as_bytes(), 1_usize);
    let end = memchr::memchr2_iter(b'<', b'>', rest).find(|&index| {
        depth = if rest[index] == b'<' { depth + 1 } else { depth - 1 };
        depth == 0
    });
    end.inspect(|end| lexer.bump(end + 1)).is_some()
}

const KEYWORDS: [&str; 6] = ["node", "edge", "graph", "digraph", "subgraph", "strict"];

/// An id: a name, or the value of an attribute.
#[derive(Clone, Debug, Default)]
pub(super) struct Id<'a> {
    /// Without its delimiters. Of the escapes, only quotes and line breaks are resolved.
    pub(super) text: Cow<'a, str>,
    pub(super) is_html: bool,
}

/// A place in a file, with the token that comes next.
pub(super) struct Lexer<'a> {
    pub(super) next: Kind,
    tokens: logos::Lexer<'a, Kind>,
}

impl<'a> Lexer<'a> {
    pub(super) fn new(file: &'a str) -> Self {
        let mut lexer = Self { next: Kind::End, tokens: Kind::lexer(file) };
        lexer.take();
        lexer
    }

    pub(super) fn offset(&self) -> usize {
        self.tokens.span().start
    }

    fn take(&mut self) -> &'a str {
        let text = self.tokens.slice();
        self.next = self.tokens.next().map_or(Kind::End, |kind| kind.unwrap_or(Kind::Stray));
        text
    }

    /// Whether this symbol or keyword, in any case, comes next.
    pub(super) fn is_at(&self, text: &str) -> bool {
        self.tokens.slice().eq_ignore_ascii_case(text)
    }

    /// Moves past this symbol or keyword, if it comes next.
    pub(super) fn accept(&mut self, text: &str) -> bool {
        self.is_at(text).then(|| self.take()).is_some()
    }

    pub(super) fn expect(&mut self, text: &str) -> Result<(), Fault> {
        if self.accept(text) { Ok(()) } else { Err(self.unexpected(&quoted(text))) }
    }

    /// Reads an id, joining strings that `+` connects.
    pub(super) fn id(&mut self, expected: &str) -> Result<Id<'a>, Fault> {
        if self.next == Kind::Word && !self.is_at_keyword() {
            return Ok(Id { text: self.take().into(), is_html: false });
        }
        let mut id = self.string(expected)?;
        while self.accept("+") {
            let more = self.string("a string after `+`")?;
            id.text.to_mut().push_str(&more.text);
            id.is_html &= more.is_html;
        }
        Ok(id)
    }

    fn string(&mut self, expected: &str) -> Result<Id<'a>, Fault> {
        let inside = |text: &'a str| &text[1..text.len() - 1];
        match self.next {
            Kind::Html => Ok(Id { text: inside(self.take()).into(), is_html: true }),
            Kind::String => Ok(Id { text: unescape(inside(self.take())), is_html: false }),
            _ => Err(self.unexpected(expected)),
        }
    }

    fn is_at_keyword(&self) -> bool {
        KEYWORDS.iter().any(|keyword| self.is_at(keyword))
    }

    pub(super) fn unexpected(&self, expected: &str) -> Fault {
        let text = self.tokens.slice();
        let found = match self.next {
            Kind::End => "the end of the input".into(),
            Kind::Stray if text.starts_with(['"', '<']) => "a string that is never closed".into(),
            Kind::Stray if text.starts_with("/*") => "a comment that is never closed".into(),
            Kind::Hyphenated => format!("{}; put a name with a hyphen in quotes", quoted(text)),
            _ if self.is_at_keyword() => {
                format!("the keyword {}; as a name it needs quotes", quoted(text))
            }
            _ => quoted(text),
        };
        Fault::new(self.offset(), format!("expected {expected}, found {found}"))
    }
}

fn unescape(text: &str) -> Cow<'_, str> {
    if !text.contains('\\') {
        return text.into();
    }
    let (mut plain, mut characters) = (String::with_capacity(text.len()), text.chars());
    while let Some(character) = characters.next() {
        match (character == '\\').then(|| characters.next()).flatten() {
            None => plain.push(character),
            Some('"') => plain.push('"'),
            Some('\n') => {}
            Some(escaped) => plain.extend(['\\', escaped]),
        }
    }
    plain.into()
}
