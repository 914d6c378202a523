//! The operands of an instruction, from its tokens.

use super::cursor::Cursor;
use super::keyword::Class;
use super::lexer::{Kind, Token};
use super::statement::Statement;
use crate::error::Fault;

/// An operand whose names have not been looked up.
#[derive(Clone, Copy)]
pub(super) struct Written<'a> {
    pub(super) ty: &'a str,
    pub(super) text: &'a str,
    /// The token, if the operand is just a local.
    pub(super) local: Option<Token<'a>>,
    /// For an operand of a phi, the token that names its block.
    pub(super) predecessor: Option<Token<'a>>,
}

/// Returns the flags of `statement`, and puts its operands into `operands`.
pub(super) fn parse<'a>(
    file: &'a str,
    statement: &Statement<'a, '_>,
    operands: &mut Vec<Written<'a>>,
) -> Result<&'a str, Fault> {
    operands.clear();
    let (opcode, mut cursor) = (statement.opcode, Cursor(statement.rest));
    let mut parser = Parser { file, opcode, operands };
    let flags = parser.text(cursor.flags());
    match opcode.class {
        Class::Binary => parser.pair(cursor)?,
        _ if opcode.text == "phi" => parser.phi(cursor)?,
        _ => parser.list(cursor)?,
    }
    if statement.has_old_volatile {
        return Err(opcode.fault(format!("`volatile` must follow `{}`", opcode.text)));
    }
    if matches!(opcode.text, "load" | "store") && operands.len() < 2 {
        return Err(opcode.fault(format!("this `{}` lacks its address", opcode.text)));
    }
    Ok(flags)
}

struct Parser<'a, 'o> {
    file: &'a str,
    opcode: Token<'a>,
    operands: &'o mut Vec<Written<'a>>,
}

impl<'a> Parser<'a, '_> {
    fn pair(&mut self, mut cursor: Cursor<'a, '_>) -> Result<(), Fault> {
        let (ty, left, comma, right) = (cursor.ty(), cursor.value(), cursor.take(), cursor.value());
        if left.is_empty() || comma.kind != Kind::Comma || right.is_empty() {
            return Err(self.opcode.fault("expected a type and two operands, as in `i32 %a, %b`"));
        }
        self.push(ty, left, None);
        self.push(ty, right, None);
        Ok(())
    }

    /// Finds the operands among keywords, attributes and the brackets of lists.
    fn list(&mut self, mut cursor: Cursor<'a, '_>) -> Result<(), Fault> {
        let opcode = self.opcode.text;
        let mut takes_bare_type =
            matches!(opcode, "alloca" | "load" | "getelementptr" | "landingpad");
        let takes_indexes = matches!(opcode, "extractvalue" | "insertvalue");
        loop {
            let token = cursor.peek();
            match (token.kind, token.class) {
                (Kind::End | Kind::Metadata, _) => return Ok(()),
                (Kind::Comma | Kind::Close, _) => _ = cursor.take(),
                (_, Class::LabelType | Class::MetadataType) => cursor.skip_operand(),
                _ if cursor.is_at_type() => {
                    let (ty, value) = (cursor.ty(), cursor.value_after_attributes());
                    if !value.is_empty() || takes_bare_type {
                        self.push(ty, value, None);
                    } else if token.text != "void" {
                        return Err(token.unexpected("a type and a value, as in `i32 %a`"));
                    }
                    takes_bare_type = opcode == "va_arg";
                }
                (_, Class::Literal) if takes_indexes => self.push(&[], cursor.value(), None),
                _ if matches!(token.text, "within" | "from") => {
                    cursor.take();
                    self.push(&[], cursor.value(), None);
                }
                _ => {
                    takes_bare_type |= token.text == "to";
                    cursor.skip_attribute();
                }
            }
        }
    }

    fn phi(&mut self, mut cursor: Cursor<'a, '_>) -> Result<(), Fault> {
        let ty = cursor.ty();
        while !matches!(cursor.peek().kind, Kind::End | Kind::Metadata) {
            if cursor.peek().kind == Kind::Comma {
                cursor.take();
                continue;
            }
            let (open, value, comma) = (cursor.take(), cursor.value(), cursor.take());
            let (block, close) = (cursor.take(), cursor.take());
            let has_punctuation = [open.text, comma.text, close.text] == ["[", ",", "]"];
            if ty.is_empty() || value.is_empty() || !has_punctuation {
                let message = "expected a type, then pairs such as `[ %value, %block ]`";
                return Err(self.opcode.fault(message));
            }
            self.push(ty, value, Some(block));
        }
        Ok(())
    }

    fn push(&mut self, ty: &[Token<'a>], value: &[Token<'a>], predecessor: Option<Token<'a>>) {
        let local = match *value {
            [local] if local.kind == Kind::Local => Some(local),
            _ => None,
        };
        let (ty, text) = (self.text(ty), self.text(value));
        self.operands.push(Written { ty, text, local, predecessor });
    }

    fn text(&self, tokens: &[Token<'a>]) -> &'a str {
        let ends = tokens.first().zip(tokens.last());
        ends.map_or("", |(first, last)| &self.file[first.offset..last.end()])
    }
}
