//! Collects the values and the instructions of a function while its blocks are parsed.

use std::borrow::Cow;

use elimflow_graph::IdMap;

use super::blocks::Blocks;
use super::instruction::{Instruction, Operand, Operands, ValueId};
use super::lexer::{Kind, Token};
use super::listener::Listener;
use super::name::{Name, NameTable};
use super::operands::{self, Written};
use super::outline::Place;
use super::skim::Short;
use super::statement::Statement;
use crate::error::{Fault, quoted};

/// About how much text there is for each instruction and for each named value, which sizes tables.
const BYTES_PER_INSTRUCTION: usize = 40;
const BYTES_PER_NAMED_VALUE: usize = 128;

pub(super) struct Recorder<'a> {
    file: &'a str,
    values: NameTable<'a, ValueId>,
    pub(super) labels: IdMap<ValueId, Cow<'a, str>>,
    pub(super) result_count: usize,
    pub(super) instructions: Vec<Instruction<'a>>,
    pub(super) starts: Vec<usize>,
    pub(super) debug_records: Vec<usize>,
    /// The operands that name a value which is defined later.
    later_values: Vec<Reference<'a>>,
    /// The operands of phis, whose blocks are known only at the end.
    predecessors: Vec<Reference<'a>>,
    written: Vec<Written<'a>>,
}

/// A name in an operand that is still to be looked up.
struct Reference<'a> {
    instruction: usize,
    operand: usize,
    token: Token<'a>,
}

impl<'a> Recorder<'a> {
    pub(super) fn new(place: Place<'a>) -> Self {
        let length = place.text().len();
        let capacity = length / BYTES_PER_INSTRUCTION;
        Self {
            file: place.file,
            values: NameTable::new(length, BYTES_PER_NAMED_VALUE),
            labels: Vec::with_capacity(capacity).into(),
            result_count: 0,
            instructions: Vec::with_capacity(capacity),
            starts: vec![0],
            debug_records: Vec::new(),
            later_values: Vec::new(),
            predecessors: Vec::new(),
            written: Vec::new(),
        }
    }

    /// Looks up the names that were not yet known where they stand.
    pub(super) fn resolve(&mut self, blocks: &Blocks<'a>) -> Result<(), Fault> {
        for &Reference { instruction, operand, token } in &self.predecessors {
            let operands = self.instructions[instruction].operands.as_mut_slice();
            operands[operand].predecessor = Some(blocks.node(token)?);
        }
        for &Reference { instruction, operand, token } in &self.later_values {
            let missing =
                || token.fault(format!("the function has no value {}", quoted(token.text)));
            let value = self.values.get(&Name::of(token)).ok_or_else(missing)?;
            self.instructions[instruction].operands.as_mut_slice()[operand].value = Some(value);
        }
        Ok(())
    }

    /// The value that operand number `operand` of the next instruction names, if that is known yet.
    #[inline]
    fn find_value(&mut self, operand: usize, token: Token<'a>) -> Option<ValueId> {
        let value = self.values.get(&Name::spelt(&token.text[1..]));
        if value.is_none() {
            let instruction = self.instructions.len();
            self.later_values.push(Reference { instruction, operand, token });
        }
        value
    }

    #[inline]
    fn result(&mut self, has_result: bool) -> Option<ValueId> {
        self.result_count += usize::from(has_result);
        has_result.then(|| ValueId::new(self.labels.len() - 1))
    }
}

impl<'a> Listener<'a> for Recorder<'a> {
    const NEEDS_INSTRUCTIONS: bool = true;

    #[inline]
    fn value(
        &mut self,
        name: Name<'a>,
        token: Option<Token<'a>>,
        offset: usize,
    ) -> Result<(), Fault> {
        let label = token.map_or_else(|| format!("%{name}").into(), |token| token.text.into());
        let value = self.labels.push(label);
        if !self.values.insert(name, value) {
            let message = format!("the value {} is defined twice", quoted(&self.labels[value]));
            return Err(Fault::new(offset, message));
        }
        Ok(())
    }

    fn instruction(
        &mut self,
        statement: &Statement<'a, '_>,
        has_result: bool,
    ) -> Result<(), Fault> {
        let mut written = std::mem::take(&mut self.written);
        let flags = operands::parse(self.file, statement, &mut written)?;
        let instruction = self.instructions.len();
        let operands = Operands::new(written.iter().enumerate().map(|(operand, written)| {
            let block = written.predecessor.map(|token| Reference { instruction, operand, token });
            self.predecessors.extend(block);
            let value = written.local.and_then(|token| self.find_value(operand, token));
            Operand { ty: written.ty, text: written.text, value, predecessor: None }
        }));
        self.written = written;
        let (text, opcode) = (&self.file[statement.offset..statement.end()], statement.opcode.text);
        let result = self.result(has_result);
        self.instructions.push(Instruction { text, result, opcode, flags, operands });
        Ok(())
    }

    #[inline]
    fn short(&mut self, short: &Short<'a>) {
        let operands = short.operands.iter().enumerate().map(|(operand, &(ty, text))| {
            // The token needs no offset: after a fault the function is read again by its tokens.
            let local = text.starts_with('%').then(|| Token::new(Kind::Local, text, 0));
            let value = local.and_then(|token| self.find_value(operand, token));
            Operand { ty, text, value, predecessor: None }
        });
        let (operands, Short { text, opcode, flags, .. }) = (Operands::new(operands), short);
        let result = self.result(short.result.is_some());
        self.instructions.push(Instruction { text, result, opcode, flags, operands });
    }

    fn debug_record(&mut self, offset: usize) {
        self.debug_records.push(offset);
    }

    fn end_block(&mut self) {
        self.starts.push(self.instructions.len());
    }
}
