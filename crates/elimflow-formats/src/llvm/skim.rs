//! The common lines of a function that LLVM printed, recognised without the lexer.
//!
//! This is what makes reading graphs fast: most lines are looked at only up to their opcode. It
//! relies on each statement having its own line. Whatever it does not know goes to the full parser.

use super::lexer::{Kind, Token};

const BLANKS: [u8; 64] = [b' '; 64];

/// The bytes of the usual names.
static IN_NAME: [bool; 256] = {
    let (mut table, mut byte) = ([false; 256], 0_u8);
    while byte.is_ascii() {
        table[byte as usize] = byte.is_ascii_alphanumeric() || matches!(byte, b'.' | b'_' | b'-');
        byte += 1;
    }
    table
};

pub(super) enum Line<'a> {
    /// Nothing but space or a comment.
    Blank,
    /// A statement that does not end its block, or a clause of one.
    Plain,
    Label(Token<'a>),
    /// A `br` without weights, with its one or two targets.
    Branch(Token<'a>, Option<Token<'a>>),
    Other,
}

impl<'a> Line<'a> {
    /// Recognises `text`, the unindented line that starts at `offset`.
    #[inline]
    pub(super) fn of(text: &'a str, offset: usize) -> Self {
        let mut words = Words { rest: text, end: offset + text.len() };
        let line = match text.as_bytes() {
            [] | [b'\n' | b';', ..] => Some(Self::Blank),
            [b'%', ..] => words.plain_definition(),
            [b'b', b'r', b' ', ..] => words.branch(),
            _ => {
                let starts =
                    ["store ", "call ", "tail ", "#dbg_", "cleanup\n", "catch ", "filter "];
                if starts.iter().any(|start| text.starts_with(start)) {
                    Some(Self::Plain)
                } else {
                    words.label()
                }
            }
        };
        line.unwrap_or(Self::Other)
    }
}

/// The unread part of a line.
struct Words<'a> {
    rest: &'a str,
    /// The offset at which the line ends.
    end: usize,
}

impl<'a> Words<'a> {
    #[inline]
    fn plain_definition(&mut self) -> Option<Line<'a>> {
        self.name(Kind::Local)?;
        self.skip(" = ")?;
        let terminators = ["invoke", "callbr", "catchswitch"];
        (!terminators.iter().any(|opcode| self.rest.starts_with(opcode))).then_some(Line::Plain)
    }

    fn branch(&mut self) -> Option<Line<'a>> {
        let line = if self.skip("br label ").is_some() {
            Line::Branch(self.name(Kind::Local)?, None)
        } else {
            self.skip("br i1 ")?;
            self.name(Kind::Local)?;
            Line::Branch(self.next_target()?, Some(self.next_target()?))
        };
        let has_other_metadata = || self.rest.starts_with(", !") && !self.rest.contains("!prof");
        (self.rest == "\n" || has_other_metadata()).then_some(line)
    }

    fn next_target(&mut self) -> Option<Token<'a>> {
        self.skip(", label ")?;
        self.name(Kind::Local)
    }

    fn label(&mut self) -> Option<Line<'a>> {
        let label = self.name(Kind::Label)?;
        // The gap up to `; preds` is some forty blanks, so compare it at once.
        let gap = &self.rest.as_bytes()[..memchr::memchr2(b';', b'\n', self.rest.as_bytes())?];
        BLANKS.starts_with(gap).then_some(Line::Label(label))
    }

    #[inline]
    fn skip(&mut self, start: &str) -> Option<()> {
        self.rest.strip_prefix(start).map(|rest| self.rest = rest)
    }

    /// Reads a local or a label, if it is not in quotes.
    #[inline]
    fn name(&mut self, kind: Kind) -> Option<Token<'a>> {
        let (text, offset) = (self.rest, self.end - self.rest.len());
        if kind == Kind::Local {
            self.skip("%")?;
        }
        let length = self.rest.bytes().position(|byte| !IN_NAME[usize::from(byte)]);
        let length = length.filter(|&length| length > 0)?;
        self.rest = &self.rest[length..];
        if kind == Kind::Label {
            self.skip(":")?;
        }
        Some(Token { kind, text: &text[..text.len() - self.rest.len()], offset })
    }
}
