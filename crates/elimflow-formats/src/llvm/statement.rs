//! Cuts a body into statements.
//!
//! Lines mean nothing in LLVM IR and statements have no end mark, so a statement runs up to the
//! next token outside brackets that can only start another. In
//! `store i32 add (i32 1, i32 2), ptr %p add i32 1, 2`, the first `add` is a constant because a
//! parenthesis follows, and the second starts a statement.

use super::keyword::{self, Class};
use super::lexer::{Brackets, Kind, Lexer, Token};
use super::name::Name;
use super::spelling::Aliases;
use crate::error::{Fault, quoted};

/// An instruction, a debug record or a `uselistorder` directive.
pub(super) struct Statement<'a, 't> {
    /// Where it starts.
    pub(super) offset: usize,
    pub(super) result: Option<Token<'a>>,
    /// Whether `volatile` stands before the opcode, as it did up to LLVM 2.9.
    pub(super) has_old_volatile: bool,
    pub(super) opcode: Token<'a>,
    /// The tokens after the opcode. Their brackets match.
    pub(super) rest: &'t [Token<'a>],
}

impl<'a, 't> Statement<'a, 't> {
    /// Reads the statement that comes next, keeping its tokens in `buffer`.
    pub(super) fn read(
        lexer: &mut Lexer<'a>,
        aliases: &Aliases,
        buffer: &'t mut Vec<Token<'a>>,
    ) -> Result<Self, Fault> {
        let (offset, mut result) = (lexer.next.offset, None);
        if lexer.next.kind == Kind::Local && lexer.is_before_equals() {
            result = Some(lexer.take());
            lexer.take();
        }
        let has_old_volatile = lexer.next.text == "volatile";
        if has_old_volatile || matches!(lexer.next.text, "tail" | "musttail" | "notail") {
            lexer.take();
        }
        let opcode = lexer.take();
        if !matches!(opcode.kind, Kind::Word | Kind::DebugRecord) || opcode.text == "define" {
            return Err(opcode.unexpected("an instruction, a label or `}`"));
        }
        buffer.clear();
        let (mut brackets, mut previous) = (Brackets::default(), opcode);
        // The flags and attributes after the opcode end at the first type.
        let mut is_in_flags = true;
        while brackets.depth() > 0 || !ends_statement(lexer, opcode, previous, is_in_flags) {
            previous = lexer.take();
            is_in_flags &= brackets.depth() > 0 || !starts_type(previous);
            brackets.track(previous)?;
            buffer.push(previous);
        }
        if !aliases.is_empty() {
            classify_aliases(aliases, buffer);
        }
        Ok(Self { offset, result, has_old_volatile, opcode, rest: buffer })
    }

    pub(super) fn end(&self) -> usize {
        self.rest.last().unwrap_or(&self.opcode).end()
    }

    pub(super) fn is_instruction(&self) -> bool {
        self.opcode.kind == Kind::Word && self.opcode.text != "uselistorder"
    }

    pub(super) fn unknown(&self) -> Fault {
        self.opcode.fault(format!("{} is not an instruction", quoted(self.opcode.text)))
    }
}

/// The index in `tokens` at which the metadata of the attachment `!kind` starts. The last one wins.
pub(super) fn attachment(tokens: &[Token<'_>], kind: &str) -> Option<usize> {
    let is_kind =
        |token: &Token<'_>| token.kind == Kind::Metadata && Name::of(*token).text() == kind;
    tokens.iter().rposition(is_kind).map(|index| index + 1).filter(|&index| index < tokens.len())
}

fn starts_type(token: Token<'_>) -> bool {
    token.class.is_type()
        || token.kind == Kind::Local
        || token.kind == Kind::Open && token.text != "("
}

/// Gives each alias of `label` or `metadata` the class of that word. A value may have the same name
/// as a type, but it follows its type or ends its operand.
fn classify_aliases(aliases: &Aliases, tokens: &mut [Token<'_>]) {
    for index in 0..tokens.len().saturating_sub(1) {
        let class = aliases.expansion(tokens[index]).map(Class::of);
        let is_value = index > 0 && starts_type(tokens[index - 1]) && tokens[index - 1].text != "["
            || matches!(tokens[index + 1].kind, Kind::Comma | Kind::Close);
        if let (Some(class @ (Class::LabelType | Class::MetadataType)), false) = (class, is_value) {
            tokens[index].class = class;
        }
    }
}

/// Whether the next token, which is outside brackets, starts a statement or a block.
#[inline]
pub(super) fn starts_statement(lexer: &Lexer<'_>) -> bool {
    match lexer.next.kind {
        Kind::Label | Kind::DebugRecord => true,
        Kind::Local => lexer.is_before_equals(),
        _ if lexer.next.class.may_be_constant_expression() => {
            let after_flags = lexer.ahead().find(|token| !keyword::is_constant_flag(token.text));
            !after_flags.is_some_and(|token| matches!(token.text, "(" | "inrange"))
        }
        _ => lexer.next.class.is_opcode(),
    }
}

#[inline]
fn ends_statement(
    lexer: &Lexer<'_>,
    opcode: Token<'_>,
    previous: Token<'_>,
    is_in_flags: bool,
) -> bool {
    match (lexer.next.kind, lexer.next.class) {
        (Kind::Close | Kind::End, _) => true,
        (Kind::Word, Class::Other) => match lexer.next.text {
            "define" => true,
            "volatile" => !is_in_flags,
            _ => !is_in_flags && is_misspelt_opcode(lexer, previous),
        },
        // The `add` of `atomicrmw volatile add` is no opcode.
        (_, Class::Binary) if is_in_flags && opcode.text == "atomicrmw" => false,
        _ => starts_statement(lexer),
    }
}

/// Whether the next word, which is no keyword that the reader knows, looks like an opcode: it starts
/// a line after a complete operand, and a type follows. A misspelt instruction must not pass for
/// the tail of the one before.
fn is_misspelt_opcode(lexer: &Lexer<'_>, previous: Token<'_>) -> bool {
    previous.kind != Kind::Comma
        && (previous.kind != Kind::Word || previous.class == Class::Literal)
        && lexer.file.as_bytes()[previous.end()..lexer.next.offset].contains(&b'\n')
        && !matches!(lexer.next.text, "to" | "unwind" | "catch" | "cleanup" | "filter")
        && lexer.ahead().next().is_some_and(|token| token.class.is_type())
}
