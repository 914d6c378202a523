//! The operands of an instruction.
//!
//! A named type looks just like a value, and `%0` may be both. Position tells them apart: a value
//! follows its type, but for the few places where the language leaves the type out.

use super::blocks::Blocks;
use super::body::{Operand, ValueId};
use super::lexer::{Kind, Token};
use super::opcode::{self, Class};
use super::statement::Statement;
use crate::error::Fault;

/// Whether an instruction without `%name =` still has a result, which then takes the next number.
pub(super) fn yields_value(statement: &Statement<'_, '_>) -> bool {
    match statement.opcode.text {
        "call" | "invoke" | "callbr" => {
            let mut cursor = Cursor(statement.rest);
            cursor.flags();
            // `void (i32)` is the callee's type, but `void (i32)*` is a result.
            let ty = cursor.ty();
            !matches!(ty, [first, ..] if first.text == "void")
                || ty.last().is_some_and(|last| last.kind == Kind::Star)
        }
        "store" | "fence" => false,
        opcode => opcode == "catchswitch" || statement.class != Some(Class::Terminator),
    }
}

/// Parses operands, once all names of the function are known.
pub(super) struct OperandParser<'a, 'f, F> {
    pub(super) file: &'a str,
    pub(super) blocks: &'f Blocks<'a>,
    /// Finds the value that a local names.
    pub(super) find_value: F,
}

impl<'a, F: Fn(Token<'a>) -> Result<ValueId, Fault>> OperandParser<'a, '_, F> {
    /// The flags and the operands in the tokens that follow `opcode`.
    pub(super) fn parse(
        &self,
        opcode: Token<'a>,
        rest: &[Token<'a>],
    ) -> Result<(&'a str, Vec<Operand<'a>>), Fault> {
        let (mut cursor, mut operands) = (Cursor(rest), Vec::new());
        let flags = self.text(cursor.flags());
        if opcode.text == "phi" {
            self.phi(opcode, cursor, &mut operands)?;
        } else if opcode::class(opcode.text) == Some(Class::Binary) {
            let (ty, left, comma, right) =
                (cursor.ty(), cursor.value(), cursor.take(), cursor.value());
            if left.is_empty() || comma.kind != Kind::Comma || right.is_empty() {
                return Err(opcode.fault("expected a type and two operands, as in `i32 %a, %b`"));
            }
            operands.extend([self.operand(ty, left)?, self.operand(ty, right)?]);
        } else {
            self.list(opcode, cursor, &mut operands)?;
        }
        let needed = if matches!(opcode.text, "load" | "store") { 2 } else { 0 };
        if operands.len() < needed {
            return Err(opcode.fault(format!("this `{}` lacks its address", opcode.text)));
        }
        Ok((flags, operands))
    }

    /// Finds the operands among keywords, attributes and the brackets of lists.
    fn list(
        &self,
        opcode: Token<'a>,
        mut cursor: Cursor<'a, '_>,
        operands: &mut Vec<Operand<'a>>,
    ) -> Result<(), Fault> {
        let mut takes_bare_type =
            matches!(opcode.text, "alloca" | "load" | "getelementptr" | "landingpad");
        let takes_indexes = matches!(opcode.text, "extractvalue" | "insertvalue");
        while !matches!(cursor.peek().kind, Kind::End | Kind::Metadata) {
            let token = cursor.peek();
            match token.text {
                "label" | "metadata" => cursor.skip_operand(),
                "within" | "from" => {
                    cursor.take();
                    operands.push(self.operand(&[], cursor.value())?);
                }
                _ if cursor.is_at_type() => {
                    let (ty, value) = (cursor.ty(), cursor.value_after_attributes());
                    if !value.is_empty() || takes_bare_type {
                        operands.push(self.operand(ty, value)?);
                    } else if token.text != "void" {
                        return Err(token.unexpected("a type and a value, as in `i32 %a`"));
                    }
                    takes_bare_type = opcode.text == "va_arg";
                }
                index if takes_indexes && opcode::is_literal(index) => {
                    operands.push(self.operand(&[], cursor.value())?);
                }
                word => {
                    takes_bare_type |= word == "to";
                    cursor.skip_attribute();
                }
            }
        }
        Ok(())
    }

    fn phi(
        &self,
        opcode: Token<'a>,
        mut cursor: Cursor<'a, '_>,
        operands: &mut Vec<Operand<'a>>,
    ) -> Result<(), Fault> {
        let ty = cursor.ty();
        while !matches!(cursor.peek().kind, Kind::End | Kind::Metadata) {
            if cursor.peek().kind == Kind::Comma {
                cursor.take();
                continue;
            }
            let (open, value, comma) = (cursor.take(), cursor.value(), cursor.take());
            let (block, close) = (cursor.take(), cursor.take());
            if ty.is_empty()
                || value.is_empty()
                || [open.text, comma.text, close.text] != ["[", ",", "]"]
            {
                return Err(
                    opcode.fault("expected a type, then pairs such as `[ %value, %block ]`")
                );
            }
            let predecessor = Some(self.blocks.node(block)?);
            operands.push(Operand { predecessor, ..self.operand(ty, value)? });
        }
        Ok(())
    }

    fn operand(&self, ty: &[Token<'a>], tokens: &[Token<'a>]) -> Result<Operand<'a>, Fault> {
        let value = match *tokens {
            [local] if local.kind == Kind::Local => Some((self.find_value)(local)?),
            _ => None,
        };
        Ok(Operand { ty: self.text(ty), text: self.text(tokens), value, predecessor: None })
    }

    fn text(&self, tokens: &[Token<'a>]) -> &'a str {
        tokens
            .first()
            .zip(tokens.last())
            .map_or("", |(first, last)| &self.file[first.offset..last.end()])
    }
}

/// The tokens of an instruction that are still to be read. Each method that reads a phrase returns
/// its tokens, which are none if the phrase is not there.
struct Cursor<'a, 't>(&'t [Token<'a>]);

impl<'a, 't> Cursor<'a, 't> {
    fn peek(&self) -> Token<'a> {
        self.0.first().copied().unwrap_or(Token::end_at(0))
    }

    fn take(&mut self) -> Token<'a> {
        self.0.split_off_first().copied().unwrap_or(Token::end_at(0))
    }

    /// The tokens that `read` moves past.
    fn phrase(&mut self, read: impl FnOnce(&mut Self)) -> &'t [Token<'a>] {
        let before = self.0;
        read(self);
        &before[..before.len() - self.0.len()]
    }

    /// Skips one token, or a bracket with all that it encloses.
    fn skip_tree(&mut self) {
        let mut depth = 0;
        loop {
            match self.take().kind {
                Kind::Open => depth += 1,
                Kind::Close => depth -= 1,
                Kind::End => return,
                _ => {}
            }
            if depth <= 0 {
                return;
            }
        }
    }

    fn skip_operand(&mut self) {
        while !matches!(self.peek().kind, Kind::Comma | Kind::Close | Kind::End) {
            self.skip_tree();
        }
    }

    /// Skips one token, and the argument of a word such as `align 8` or `byval(%struct.s)`.
    fn skip_attribute(&mut self) {
        let token = self.take();
        if token.text == "align" || token.kind == Kind::Word && self.peek().text == "(" {
            self.skip_tree();
        }
    }

    fn is_at_type(&self) -> bool {
        let token = self.peek();
        match token.kind {
            Kind::Word => opcode::is_type(token.text),
            Kind::Open if token.text == "[" => self.0.get(2).is_some_and(|token| token.text == "x"),
            Kind::Open => token.text != "(",
            kind => kind == Kind::Local,
        }
    }

    fn flags(&mut self) -> &'t [Token<'a>] {
        self.phrase(|cursor| {
            while matches!(cursor.peek().kind, Kind::Word | Kind::String | Kind::Equals)
                && !matches!(cursor.peek().text, "within" | "from")
                && !cursor.is_at_type()
            {
                cursor.skip_attribute();
            }
        })
    }

    fn ty(&mut self) -> &'t [Token<'a>] {
        if !self.is_at_type() {
            return &[];
        }
        self.phrase(|cursor| {
            cursor.skip_tree();
            while matches!(cursor.peek().text, "*" | "(" | "addrspace") {
                cursor.skip_tree();
            }
        })
    }

    fn is_at_value(&self) -> bool {
        let token = self.peek();
        match token.kind {
            Kind::Word => opcode::is_literal(token.text) || opcode::starts_constant(token.text),
            kind => matches!(kind, Kind::Local | Kind::Global | Kind::Open),
        }
    }

    fn value_after_attributes(&mut self) -> &'t [Token<'a>] {
        while matches!(self.peek().kind, Kind::Word | Kind::String | Kind::Equals)
            && !self.is_at_value()
            && !self.is_at_type()
        {
            self.skip_attribute();
        }
        self.value()
    }

    fn value(&mut self) -> &'t [Token<'a>] {
        if !self.is_at_value() {
            return &[];
        }
        self.phrase(|cursor| {
            let first = cursor.peek().text;
            while opcode::starts_constant(first) && cursor.peek().kind == Kind::Word {
                if cursor.take().text == "inrange" {
                    cursor.skip_tree();
                }
            }
            cursor.skip_tree();
            if first == "asm" {
                // The comma and the constraints.
                cursor.take();
                cursor.take();
            }
        })
    }
}
