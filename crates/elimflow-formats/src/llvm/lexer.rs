//! The tokens of LLVM IR. Keywords and numbers are all words, told apart by their [`Class`].

use logos::{Filter, Logos};

use super::keyword::{self, Class};
use super::number;
use crate::error::{Fault, quoted};

/// A longer word is never cut into tokens. Each cut reads the rest of the word again, which would
/// take quadratic time.
const LONGEST_CUT_WORD: usize = 256;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Logos)]
// Text that is copied from a web page has no-break spaces.
#[logos(skip r"[ \t\n\x00\x0c\u{a0}]+")]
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
    /// `!name`, which may hold escapes, or the `!` before a string or a brace.
    #[regex(r"!([-$._a-zA-Z\\\u{a1}-\u{10ffff}][-$._a-zA-Z0-9\\\u{a1}-\u{10ffff}]*)?")]
    Metadata,
    /// `!7`, a numbered node of metadata.
    #[regex(r"![ \t\n]*[0-9]+")]
    Node,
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
    pub(super) class: Class,
    pub(super) text: &'a str,
    pub(super) offset: usize,
}

impl<'a> Token<'a> {
    #[inline]
    pub(super) fn new(kind: Kind, text: &'a str, offset: usize) -> Self {
        let class = if kind == Kind::Word { Class::of(text) } else { Class::Other };
        Self { kind, class, text, offset }
    }

    /// The token that follows the last one.
    pub(super) fn end_at(offset: usize) -> Self {
        Self::new(Kind::End, "", offset)
    }

    /// The number in `!7` or `#7`.
    pub(super) fn number(self) -> Option<u64> {
        let is_numbered = matches!(self.kind, Kind::Node | Kind::AttributeGroup);
        is_numbered.then(|| self.text[1..].trim_start().parse().ok())?
    }

    /// The length of the first token, if LLVM sees several here. It needs no space after a number,
    /// as in `2x` and `%0to`, after an integer type, as in `i1true`, or before a sign.
    #[inline]
    fn first_length(self) -> Option<usize> {
        let bytes = self.text.as_bytes();
        let after_digits = || 1 + bytes[1..].iter().take_while(|b| b.is_ascii_digit()).count();
        let length = match (self.kind, self.class, bytes) {
            (Kind::Word, Class::Literal, _) => Some(number::length(self.text))
                .filter(|&end| end > 0 && bytes.get(end).is_some_and(u8::is_ascii_alphabetic)),
            (Kind::Word, Class::Other, [b'i', b'0'..=b'9', ..]) => Some(after_digits()),
            (Kind::Word, Class::Other, [b'a'..=b'z', ..]) => {
                bytes.windows(2).position(|pair| matches!(pair, [b'-' | b'+', b'0'..=b'9']))
            }
            // LLVM would cut `%1st` too, but whoever types that means one name.
            (Kind::Local | Kind::Global, _, [_, b'0'..=b'9', .., b'a'..=b'z']) => {
                Some(after_digits()).filter(|&end| keyword::may_follow_value(&self.text[end..]))
            }
            _ => None,
        };
        length.filter(|_| bytes.len() <= LONGEST_CUT_WORD)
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

    /// The fault of a terminator that no function encloses.
    pub(super) fn outside_function(self) -> Fault {
        self.fault("this instruction is outside any `define … { }`")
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
        lexer.advance();
        lexer
    }

    /// Moves on to `offset`, which lies between tokens.
    pub(super) fn jump(&mut self, offset: usize) {
        *self = Self::new(self.file, offset);
    }

    #[inline]
    pub(super) fn take(&mut self) -> Token<'a> {
        let taken = self.next;
        self.advance();
        taken
    }

    fn advance(&mut self) {
        let Some(kind) = self.rest.next() else {
            self.next = Token::end_at(self.file.len());
            return;
        };
        let (offset, text) = (self.rest.span().start, self.rest.slice());
        self.next = Token::new(kind.unwrap_or(Kind::Stray), text, offset);
        if let Some(length) = self.next.first_length() {
            self.next = Token::new(self.next.kind, &text[..length], offset);
            self.rest = Kind::lexer(self.file);
            self.rest.bump(offset + length);
        }
    }

    /// Takes one token, or a bracket with all that it encloses, and shows each token to `visit`.
    pub(super) fn take_tree(&mut self, mut visit: impl FnMut(Token<'a>)) {
        let mut depth = 0;
        while self.next.kind != Kind::End {
            let token = self.take();
            visit(token);
            depth += isize::from(token.kind == Kind::Open) - isize::from(token.kind == Kind::Close);
            if depth <= 0 {
                return;
            }
        }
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

/// The tokens of `text`.
pub(super) fn tokens(text: &str) -> impl Iterator<Item = Token<'_>> + Clone {
    let mut lexer = Lexer::new(text, 0);
    std::iter::from_fn(move || (lexer.next.kind != Kind::End).then(|| lexer.take()))
}

/// Whether only blanks stand between `offset` and the line break before it.
#[inline]
pub(super) fn starts_line(file: &str, offset: usize) -> bool {
    file.as_bytes()[..offset].iter().rfind(|&&byte| byte != b' ') == Some(&b'\n')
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
