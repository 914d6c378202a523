//! The lines that LLVM prints outside functions, recognised by their first bytes.

use crate::llvm::lexer::next_line;

const NEEDS_TOKENS: [&str; 6] =
    ["define ", "define\n", "declare ", "attributes #", "source_filename", "/*"];

pub(super) struct Line<'a> {
    pub(super) text: &'a str,
    /// Where the next line starts.
    pub(super) end: usize,
    /// Whether it has a second `=` or a `/*`, and so may define two things or open a comment.
    pub(super) is_crowded: bool,
}

pub(super) enum LineKind {
    /// Nothing but space or a comment.
    Comment,
    /// `!7 = …`, with its number and the offset after the `=`.
    Node(u64, usize),
    Declaration,
    /// A global, a struct, or anything else that no function's parse depends on.
    Irrelevant,
    /// IR that the outline can only record from its tokens.
    NeedsTokens,
    /// No line that LLVM prints outside a function. In a log it is not IR.
    Unknown,
}

impl<'a> Line<'a> {
    /// The rest of the line from `offset` on.
    #[inline]
    pub(super) fn at(file: &'a str, offset: usize) -> Self {
        let rest = &file.as_bytes()[offset..];
        let (mut end, mut has_equals, mut is_crowded) = (file.len(), false, false);
        for at in memchr::memchr3_iter(b'\n', b'=', b'*', rest) {
            match rest[at] {
                b'\n' => {
                    end = offset + at + 1;
                    break;
                }
                b'=' => is_crowded = std::mem::replace(&mut has_equals, true),
                _ => is_crowded = rest[..at].ends_with(b"/"),
            }
            if is_crowded {
                end = next_line(file, offset + at);
                break;
            }
        }
        Self { text: &file[offset..end], end, is_crowded }
    }

    #[inline]
    pub(super) fn kind(&self) -> LineKind {
        let text = self.text.trim_start_matches(' ');
        let starts = |start: &str| text.starts_with(start);
        match text.as_bytes() {
            [] | [b'\n' | b';', ..] => LineKind::Comment,
            [b'!', b'0'..=b'9' | b' ' | b'\t' | b'\n', ..] => {
                self.node(text).unwrap_or(LineKind::NeedsTokens)
            }
            [b'!' | b'@' | b'$' | b'^', ..] if text.contains('=') => LineKind::Irrelevant,
            [b'%', ..] if let Some((_, ty)) = text.split_once(" = type ") => {
                let is_struct = ["{", "<{", "opaque"].iter().any(|start| ty.starts_with(start));
                if is_struct { LineKind::Irrelevant } else { LineKind::NeedsTokens }
            }
            _ if starts("declare ") && !text.contains('=') => LineKind::Declaration,
            _ if NEEDS_TOKENS.into_iter().any(starts) => LineKind::NeedsTokens,
            _ => LineKind::Unknown,
        }
    }

    #[inline]
    fn node(&self, text: &str) -> Option<LineKind> {
        let digits = text[1..].bytes().take_while(u8::is_ascii_digit).count();
        let (number, rest) = text[1..].split_at(digits);
        Some(LineKind::Node(number.parse().ok()?, self.end - rest.strip_prefix(" =")?.len()))
    }
}
