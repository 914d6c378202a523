//! The tokens of LLVM IR. Keywords and numbers are all just words.

use logos::{Filter, Logos};

use crate::error::{Fault, quoted};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Logos)]
// Text that is copied from a web page has no-break spaces.
#[logos(skip r"[ \t\n\x0c\u{a0}]+")]
#[logos(subpattern word = r"[-+$._a-zA-Z0-9\u{a1}-\u{10ffff}]+")]
#[logos(subpattern string = r#""[^"]*""#)]
pub(super) enum Kind {
    #[regex(r"(?&word)")]
    Word,
    #[regex(r"(?&string)")]
    String,
    /// `name:`, which also names a field of metadata.
    #[regex(r"((?&word)|(?&string)):")]
    Label,
    #[regex(r"%((?&word)|(?&string))")]
    Local,
    #[regex(r"@((?&word)|(?&string))")]
    Global,
    /// `!name`, `!7`, or the `!` before a string or a brace.
    #[regex(r"!(?&word)?")]
    Metadata,
    /// `#dbg_value` and its kin.
    #[regex(r"#dbg_(?&word)")]
    DebugRecord,
    #[regex(r"#[0-9]+")]
    AttributeGroup,
    #[regex(r"[(\[{<]")]
    Open,
    #[regex(r"[)\]}>]")]
    Close,
    #[token(",")]
    Comma,
    #[token("=")]
    Equals,
    #[token("*")]
    Star,
    /// A character that starts no token, or a string or a comment that never ends.
    #[token(";", line_comment)]
    #[token("/*", block_comment)]
    Stray,
    End,
}

fn line_comment(lexer: &mut logos::Lexer<'_, Kind>) -> logos::Skip {
    let rest = lexer.remainder().as_bytes();
    lexer.bump(memchr::memchr(b'\n', rest).unwrap_or(rest.len()));
    logos::Skip
}

fn block_comment(lexer: &mut logos::Lexer<'_, Kind>) -> Filter<()> {
    let rest = lexer.remainder().as_bytes();
    let end = memchr::memmem::find(rest, b"*/");
    lexer.bump(end.map_or(rest.len(), |end| end + 2));
    if end.is_some() { Filter::Skip } else { Filter::Emit(()) }
}

#[derive(Clone, Copy, Debug)]
pub(super) struct Token<'a> {
    pub(super) kind: Kind,
    pub(super) text: &'a str,
    pub(super) offset: usize,
}

impl Token<'_> {
    /// The token that follows the last one.
    pub(super) fn end_at(offset: usize) -> Self {
        Self { kind: Kind::End, text: "", offset }
    }

    pub(super) fn end(self) -> usize {
        self.offset + self.text.len()
    }

    pub(super) fn is_unclosed(self) -> bool {
        self.kind == Kind::Stray && (self.text.contains('"') || self.text.starts_with("/*"))
    }

    pub(super) fn fault(self, message: impl Into<String>) -> Fault {
        Fault::new(self.offset, message)
    }

    /// The fault of a token that is not `expected`.
    pub(super) fn unexpected(self, expected: &str) -> Fault {
        let found = match self.kind {
            Kind::End => "the end of the input".into(),
            _ if self.is_unclosed() => "a string or a comment that is never closed".into(),
            _ => quoted(self.text),
        };
        self.fault(format!("expected {expected}, found {found}"))
    }
}

/// A place in a file, with the token that comes next.
#[derive(Clone)]
pub(super) struct Lexer<'a> {
    pub(super) file: &'a str,
    pub(super) next: Token<'a>,
    rest: logos::Lexer<'a, Kind>,
}

impl<'a> Lexer<'a> {
    pub(super) fn new(file: &'a str, offset: usize) -> Self {
        let mut lexer = Self { file, next: Token::end_at(0), rest: Kind::lexer(file) };
        lexer.rest.bump(offset);
        lexer.take();
        lexer
    }

    /// Moves on to `offset`, which lies between tokens.
    pub(super) fn jump(&mut self, offset: usize) {
        *self = Self::new(self.file, offset);
    }

    #[inline]
    pub(super) fn take(&mut self) -> Token<'a> {
        let following = match self.rest.next() {
            Some(kind) => {
                let (offset, text) = (self.rest.span().start, self.rest.slice());
                Token { kind: kind.unwrap_or(Kind::Stray), text, offset }
            }
            None => Token::end_at(self.file.len()),
        };
        std::mem::replace(&mut self.next, following)
    }

    /// The tokens after the next one, without moving.
    pub(super) fn ahead(&self) -> impl Iterator<Item = Token<'a>> + use<'a> {
        let mut lexer = self.clone();
        std::iter::from_fn(move || {
            lexer.take();
            (lexer.next.kind != Kind::End).then_some(lexer.next)
        })
    }

    /// Whether `=` follows the next token.
    pub(super) fn is_before_equals(&self) -> bool {
        match self.rest.remainder().as_bytes() {
            [b' ', b'=', ..] => true,
            [b',' | b')', ..] => false,
            _ => self.ahead().next().is_some_and(|token| token.kind == Kind::Equals),
        }
    }
}

/// Where the line after the one that holds `offset` starts.
#[inline]
pub(super) fn next_line(file: &str, offset: usize) -> usize {
    memchr::memchr(b'\n', &file.as_bytes()[offset..]).map_or(file.len(), |index| offset + index + 1)
}

/// The brackets that are open.
#[derive(Default)]
pub(super) struct Brackets(Vec<u8>);

impl Brackets {
    pub(super) fn depth(&self) -> usize {
        self.0.len()
    }

    /// Follows `token`, and refuses one that cannot stand inside these brackets.
    #[inline]
    pub(super) fn track(&mut self, token: Token<'_>) -> Result<(), Fault> {
        match (token.kind, token.text) {
            (Kind::Open, "(") => self.0.push(b')'),
            (Kind::Open, "[") => self.0.push(b']'),
            (Kind::Open, "{") => self.0.push(b'}'),
            (Kind::Open, _) => self.0.push(b'>'),
            (Kind::Close, text) if self.0.last() == text.as_bytes().first() => _ = self.0.pop(),
            (Kind::Stray, "|") if self.depth() > 0 => {}
            (Kind::Close | Kind::Stray | Kind::End, _) => return Err(self.refuse(token)),
            _ => {}
        }
        Ok(())
    }

    #[cold]
    fn refuse(&self, token: Token<'_>) -> Fault {
        match self.0.last() {
            Some(&closing) => token.unexpected(&format!("`{}`", char::from(closing))),
            None => token.unexpected("the rest of the function"),
        }
    }
}
