//! The phrases of an instruction: flags, types, attributes and values.
//!
//! A named type looks just like a value, and `%0` may be both. Position tells them apart: a value
//! follows its type, but for the few places where the language leaves the type out.

use super::keyword::{self, Class};
use super::lexer::{Kind, Token, tokens};
use super::spelling::Aliases;
use super::statement::Statement;

/// Whether an instruction without `%name =` still has a result, which then takes the next number.
pub(super) fn yields_value(statement: &Statement<'_, '_>, aliases: &Aliases) -> bool {
    match statement.opcode.text {
        "call" | "invoke" | "callbr" => {
            let mut cursor = Cursor(statement.rest);
            cursor.flags();
            match cursor.ty() {
                [name] if let Some(ty) = aliases.expansion(*name) => {
                    !returns_void(&Vec::from_iter(tokens(ty)))
                }
                ty => !returns_void(ty),
            }
        }
        "store" | "fence" => false,
        opcode => opcode == "catchswitch" || statement.opcode.class != Class::Terminator,
    }
}

/// A call states the type of its result or of its callee. `void` and `void (i32)` return nothing,
/// but `void (i32)*` and `void (i32)* ()` return a pointer.
fn returns_void(ty: &[Token<'_>]) -> bool {
    let mut cursor = Cursor(ty);
    let starts_with_void = cursor.take().text == "void";
    cursor.skip_tree();
    starts_with_void && cursor.0.is_empty()
}

fn starts_constant(token: Token<'_>) -> bool {
    token.class.may_be_constant_expression()
        || token.kind == Kind::Word && keyword::starts_constant(token.text)
}

/// The tokens of an instruction that are still to be read. Each method that reads a phrase returns
/// its tokens, which are none if the phrase is not there.
pub(super) struct Cursor<'a, 't>(pub(super) &'t [Token<'a>]);

impl<'a, 't> Cursor<'a, 't> {
    pub(super) fn peek(&self) -> Token<'a> {
        self.0.first().copied().unwrap_or(Token::end_at(0))
    }

    pub(super) fn take(&mut self) -> Token<'a> {
        self.0.split_off_first().copied().unwrap_or(Token::end_at(0))
    }

    /// The tokens that `read` moves past.
    fn phrase(&mut self, read: impl FnOnce(&mut Self)) -> &'t [Token<'a>] {
        let before = self.0;
        read(self);
        &before[..before.len() - self.0.len()]
    }

    /// Skips one token, or a bracket with all that it encloses.
    pub(super) fn skip_tree(&mut self) {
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

    /// Skips up to the next comma. After the default of a `switch`, that passes all its cases.
    pub(super) fn skip_operand(&mut self) {
        while !matches!(self.peek().kind, Kind::Comma | Kind::Close | Kind::End) {
            self.skip_tree();
        }
    }

    /// Skips one token, and the argument of a word such as `align 8` or `byval(%struct.s)`.
    pub(super) fn skip_attribute(&mut self) {
        let token = self.take();
        if token.text == "align" || token.kind == Kind::Word && self.peek().text == "(" {
            self.skip_tree();
        }
    }

    pub(super) fn is_at_type(&self) -> bool {
        let token = self.peek();
        match token.kind {
            Kind::Word => token.class.is_type(),
            Kind::Open if token.text == "[" => self.0.get(2).is_some_and(|token| token.text == "x"),
            Kind::Open => token.text != "(",
            kind => kind == Kind::Local,
        }
    }

    pub(super) fn flags(&mut self) -> &'t [Token<'a>] {
        self.phrase(|cursor| {
            while matches!(cursor.peek().kind, Kind::Word | Kind::String | Kind::Equals)
                && !matches!(cursor.peek().text, "within" | "from")
                && !cursor.is_at_type()
            {
                cursor.skip_attribute();
            }
        })
    }

    pub(super) fn ty(&mut self) -> &'t [Token<'a>] {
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
            Kind::Word => token.class == Class::Literal || starts_constant(token),
            kind => matches!(kind, Kind::Local | Kind::Global | Kind::Open),
        }
    }

    pub(super) fn value_after_attributes(&mut self) -> &'t [Token<'a>] {
        while matches!(self.peek().kind, Kind::Word | Kind::String | Kind::Equals)
            && !self.is_at_value()
            && !self.is_at_type()
            && !matches!(self.peek().text, "catch" | "filter")
        {
            self.skip_attribute();
        }
        self.value()
    }

    pub(super) fn value(&mut self) -> &'t [Token<'a>] {
        if !self.is_at_value() {
            return &[];
        }
        self.phrase(|cursor| {
            let first = cursor.peek();
            while starts_constant(first) && cursor.peek().kind == Kind::Word {
                if cursor.take().text == "inrange" {
                    cursor.skip_tree();
                }
            }
            cursor.skip_tree();
            if first.text == "asm" {
                // The comma and the constraints.
                cursor.take();
                cursor.take();
            }
        })
    }
}
