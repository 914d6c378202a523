//! Cuts a body into statements.
//!
//! Lines mean nothing in LLVM IR and statements have no end mark, so a statement runs up to the
//! next token outside brackets that can only start another.

use super::lexer::{Brackets, Kind, Lexer, Token};
use super::opcode::{self, Class};
use crate::error::{Fault, quoted};

/// An instruction, a debug record or a `uselistorder` directive.
pub(super) struct Statement<'a, 't> {
    /// Where it starts.
    pub(super) offset: usize,
    pub(super) result: Option<Token<'a>>,
    pub(super) opcode: Token<'a>,
    pub(super) class: Option<Class>,
    /// The tokens after the opcode. Their brackets match.
    pub(super) rest: &'t [Token<'a>],
}

impl<'a, 't> Statement<'a, 't> {
    /// Reads the statement that comes next, keeping its tokens in `buffer`.
    pub(super) fn read(
        lexer: &mut Lexer<'a>,
        buffer: &'t mut Vec<Token<'a>>,
    ) -> Result<Self, Fault> {
        let (offset, mut result) = (lexer.next.offset, None);
        if lexer.next.kind == Kind::Local && lexer.is_before_equals() {
            result = Some(lexer.take());
            lexer.take();
        }
        if matches!(lexer.next.text, "tail" | "musttail" | "notail") {
            lexer.take();
        }
        let opcode = lexer.take();
        if !matches!(opcode.kind, Kind::Word | Kind::DebugRecord) || opcode.text == "define" {
            return Err(opcode.unexpected("an instruction, a label or `}`"));
        }
        buffer.clear();
        let (mut brackets, mut previous) = (Brackets::default(), opcode);
        while brackets.depth() > 0 || !ends_statement(lexer, opcode, previous) {
            previous = lexer.take();
            brackets.track(previous)?;
            buffer.push(previous);
        }
        Ok(Self { offset, result, opcode, class: opcode::class(opcode.text), rest: buffer })
    }

    pub(super) fn is_instruction(&self) -> bool {
        self.opcode.kind == Kind::Word && self.opcode.text != "uselistorder"
    }

    pub(super) fn unknown(&self) -> Fault {
        self.opcode.fault(format!("{} is not an instruction", quoted(self.opcode.text)))
    }
}

/// Whether the next token, which is outside brackets, starts a statement or a block.
#[inline]
pub(super) fn starts_statement(lexer: &Lexer<'_>) -> bool {
    match lexer.next.kind {
        Kind::Label | Kind::DebugRecord => true,
        Kind::Local => lexer.is_before_equals(),
        Kind::Word => match opcode::class(lexer.next.text) {
            Some(Class::Binary | Class::Foldable) => {
                let after_flags = lexer.ahead().find(|token| !opcode::is_constant_flag(token.text));
                !after_flags.is_some_and(|token| matches!(token.text, "(" | "inrange"))
            }
            class => class.is_some(),
        },
        _ => false,
    }
}

#[inline]
fn ends_statement(lexer: &Lexer<'_>, opcode: Token<'_>, previous: Token<'_>) -> bool {
    match lexer.next.kind {
        Kind::Close | Kind::End => true,
        Kind::Word if lexer.next.text == "define" => true,
        // The `add` of `atomicrmw volatile add` is no opcode.
        Kind::Word
            if opcode.text == "atomicrmw" && matches!(previous.text, "atomicrmw" | "volatile") =>
        {
            false
        }
        Kind::Word if previous.kind != Kind::Comma && is_misspelt_opcode(lexer, previous) => true,
        _ => starts_statement(lexer),
    }
}

/// Whether the next word looks like an opcode: it starts a line after a complete operand, and a
/// type follows. A misspelt instruction must not pass for the tail of the one before.
fn is_misspelt_opcode(lexer: &Lexer<'_>, previous: Token<'_>) -> bool {
    let word = lexer.next.text;
    lexer.file.as_bytes()[previous.end()..lexer.next.offset].contains(&b'\n')
        && opcode::class(word).is_none()
        && !matches!(word, "to" | "unwind" | "catch" | "cleanup" | "filter")
        && (previous.kind != Kind::Word || opcode::is_literal(previous.text))
        && lexer.ahead().next().is_some_and(|token| opcode::is_type(token.text))
}
