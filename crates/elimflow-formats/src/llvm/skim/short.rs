//! The short instructions that make up most of a body, read whole from their lines.

use super::{IN_NAME, Line, Skimmer};
use crate::llvm::keyword::Class;
use crate::llvm::lexer::Token;

/// An instruction whose operands are each one word, such as `%x = load i32, ptr %p, align 4`.
#[derive(Default)]
pub(in crate::llvm) struct Short<'a> {
    pub(in crate::llvm) text: &'a str,
    pub(in crate::llvm) result: Option<Token<'a>>,
    pub(in crate::llvm) opcode: &'a str,
    pub(in crate::llvm) flags: &'a str,
    /// The type and the text of each operand.
    pub(in crate::llvm) operands: Vec<(&'a str, &'a str)>,
}

impl<'a> Skimmer<'a> {
    /// Moves past a line, and puts its instruction, if it has one, into `short`.
    #[inline]
    pub(in crate::llvm) fn body_line(&mut self, short: &mut Short<'a>) -> Option<Line<'a>> {
        let start = self.offset;
        short.operands.clear();
        (short.result, short.flags) = (None, "");
        let line = match self.rest() {
            [b'b', b'r', b' ', ..] => {
                let (line, condition) = self.branch()?;
                short.opcode = "br";
                short.operands.extend(condition.map(|condition| ("i1", condition)));
                line
            }
            [b'%', ..] => {
                short.result = Some(self.result()?);
                self.operation(short)?
            }
            // Any other call without a name has a result all the same.
            _ if self.is_at("store ") || self.is_at("call void ") => self.operation(short)?,
            _ => return self.label_or_blank(),
        };
        self.attachments()?;
        short.text = &self.file[start..self.offset];
        self.skip("\n").map(|()| line)
    }

    /// Reads an opcode, its flags and its operands.
    #[inline]
    fn operation(&mut self, short: &mut Short<'a>) -> Option<Line<'a>> {
        short.opcode = self.word()?;
        self.skip(" ")?;
        let flags_start = self.offset;
        let first_type = loop {
            let start = self.offset;
            match self.ty() {
                Some(ty) => break ty,
                None if self.offset > start => short.flags = &self.file[flags_start..self.offset],
                None => return None,
            }
            self.skip(" ")?;
        };
        let operands = &mut short.operands;
        match short.opcode {
            "alloca" => operands.push((first_type, "")),
            "load" | "getelementptr" => operands.extend([(first_type, ""), self.next_operand()?]),
            "store" => operands.extend([(first_type, self.value()?), self.next_operand()?]),
            "call" => {
                operands.push((first_type, self.value()?));
                self.arguments(operands)?;
            }
            opcode if Class::of(opcode) == Class::Binary => {
                operands.push((first_type, self.value()?));
                self.skip(",")?;
                operands.push((first_type, self.value()?));
            }
            opcode if Class::of(opcode) == Class::Foldable => {
                operands.push((first_type, self.value()?));
                self.skip(" to ")?;
                operands.push((self.ty()?, ""));
            }
            _ => return None,
        }
        while short.opcode == "getelementptr" && self.is_at(", i") {
            operands.push(self.next_operand()?);
        }
        Some(Line::Plain)
    }

    /// Reads `(ptr noundef %p, i32 1) #2`.
    fn arguments(&mut self, operands: &mut Vec<(&'a str, &'a str)>) -> Option<()> {
        self.skip("(")?;
        let mut separator = "";
        while self.skip(")").is_none() {
            self.skip(std::mem::replace(&mut separator, ", "))?;
            let ty = self.ty()?;
            self.skip(" noundef");
            operands.push((ty, self.value()?));
        }
        self.skip(" #").map_or(Some(()), |()| self.digits())
    }

    #[inline(always)]
    fn next_operand(&mut self) -> Option<(&'a str, &'a str)> {
        self.skip(", ")?;
        Some((self.ty()?, self.value()?))
    }

    /// Reads a type such as `i32` or `%struct.node*`. On another word it fails, but moves past it.
    #[inline(always)]
    fn ty(&mut self) -> Option<&'a str> {
        let start = self.offset;
        if self.skip("ptr").or_else(|| self.skip("i32")).is_none() || self.is_in_name() {
            self.offset = start;
            let is_named = self.skip("%").is_some();
            self.word().filter(|word| is_named || Class::of(word) == Class::Type)?;
        }
        while self.skip("*").is_some() {}
        Some(&self.file[start..self.offset])
    }

    /// Reads a blank, and then a local, a global, `null` or an integer.
    #[inline(always)]
    fn value(&mut self) -> Option<&'a str> {
        self.skip(" ")?;
        let start = self.offset;
        if self.skip("%").or_else(|| self.skip("@")).is_some() {
            self.word()?;
        } else if self.skip("null").is_none() {
            self.skip("-");
            self.digits()?;
        }
        Some(&self.file[start..self.offset])
    }

    #[inline]
    fn is_in_name(&self) -> bool {
        self.rest().first().is_some_and(|&byte| IN_NAME[usize::from(byte)])
    }
}
