//! A function with its instructions.

use std::borrow::Cow;
use std::ops::Range;

use elimflow_graph::{IdLists, IdMap, NodeId, define_id};
use hashbrown::HashMap;

use super::blocks::{Blocks, Listener};
use super::lexer::{Lexer, Token};
use super::module::Module;
use super::name::Name;
use super::operands::OperandParser;
use super::statement::Statement;
use crate::error::{Fault, quoted};
use crate::{Function, ReadOptions};

define_id! {
    /// An argument or a result, numbered in the order of the text.
    pub struct ValueId;
}

/// A function in LLVM IR, with the instructions of each block.
///
/// ```
/// use elimflow_formats::{ReadOptions, read};
///
/// let text = "define i32 @twice(i32 %n) { %sum = add nsw i32 %n, %n  ret i32 %sum }";
/// let document = read(text.as_bytes(), &ReadOptions::new())?;
/// let body = document.definitions().next().unwrap().body()?;
/// let add = &body.instructions(body.function().graph().entry())[0];
/// assert_eq!(add.opcode(), "add");
/// assert!(add.flags().eq(["nsw"]));
/// assert_eq!(body.value_label(add.result().unwrap()), "%sum");
/// assert_eq!(add.operands()[1].value(), body.arguments().next());
/// # Ok::<(), elimflow_formats::ReadError>(())
/// ```
#[derive(Clone, Debug)]
pub struct Body<'a> {
    pub(crate) function: Function,
    argument_count: usize,
    labels: IdMap<ValueId, Cow<'a, str>>,
    instructions: IdLists<NodeId, Instruction<'a>>,
}

impl<'a> Body<'a> {
    pub(super) fn read(
        module: &Module,
        lexer: Lexer<'a>,
        options: &ReadOptions,
    ) -> Result<Self, Fault> {
        let (file, mut record) = (lexer.file, Record::default());
        let blocks = Blocks::read(module, lexer, options, &mut record)?;
        let find_value = |token: Token<'a>| {
            let missing =
                || token.fault(format!("the function has no value {}", quoted(token.text)));
            record.values.get(&Name::of(token)).copied().ok_or_else(missing)
        };
        let parser = OperandParser { file, blocks: &blocks, find_value };
        let (mut instructions, mut block) = (IdLists::new(), Vec::new());
        for drafts in record.drafts.chunk_by(|left, right| left.block == right.block) {
            for Draft { offset, result, opcode, rest, .. } in drafts {
                let rest = &record.tokens[rest.clone()];
                let (flags, operands) = parser.parse(*opcode, rest)?;
                let text = &file[*offset..rest.last().unwrap_or(opcode).end()];
                block.push(Instruction {
                    text,
                    result: *result,
                    opcode: opcode.text,
                    flags,
                    operands,
                });
            }
            instructions.push(block.drain(..));
        }
        let argument_count =
            record.labels.len() - record.drafts.iter().flat_map(|draft| draft.result).count();
        Ok(Self { function: blocks.function, argument_count, labels: record.labels, instructions })
    }

    /// The name, the graph and the labels of the blocks.
    pub fn function(&self) -> &Function {
        &self.function
    }

    /// The instructions of a block, without debug records. There are none if it is no block.
    pub fn instructions(&self, node: NodeId) -> &[Instruction<'a>] {
        self.instructions.get(node)
    }

    /// The arguments in order. They are the first values.
    pub fn arguments(&self) -> impl ExactSizeIterator<Item = ValueId> + Clone + use<> {
        (0..self.argument_count).map(ValueId::new)
    }

    /// The number of arguments and results.
    pub fn value_count(&self) -> usize {
        self.labels.len()
    }

    /// A value as the text spells it, such as `%7` or `%"a b"`. It is empty if there is no such
    /// value.
    pub fn value_label(&self, value: ValueId) -> &str {
        self.labels.get(value).map_or("", |label| label)
    }
}

/// An instruction of a [`Body`].
#[derive(Clone, Debug)]
pub struct Instruction<'a> {
    text: &'a str,
    result: Option<ValueId>,
    opcode: &'a str,
    flags: &'a str,
    operands: Vec<Operand<'a>>,
}

impl<'a> Instruction<'a> {
    /// The whole instruction as it is written, which may take several lines.
    pub fn text(&self) -> &'a str {
        self.text
    }

    /// The value that it defines, named or not.
    pub fn result(&self) -> Option<ValueId> {
        self.result
    }

    /// Its keyword, such as `load`. That of a tail call is `call`.
    pub fn opcode(&self) -> &'a str {
        self.opcode
    }

    /// The words between the opcode and the first type, such as `volatile`, `nsw` or `slt`.
    pub fn flags(&self) -> impl Iterator<Item = &'a str> + Clone + use<'a> {
        self.flags.split_whitespace()
    }

    /// The operands in the order of the text, without successors and metadata.
    ///
    /// A call has its callee first, and the operands of its bundles last. A type that stands alone
    /// is an operand too: the first of a `load`, the last of a cast.
    pub fn operands(&self) -> &[Operand<'a>] {
        &self.operands
    }
}

/// An operand of an [`Instruction`]: a value, a constant or just a type.
#[derive(Clone, Copy, Debug)]
pub struct Operand<'a> {
    pub(super) ty: &'a str,
    pub(super) text: &'a str,
    pub(super) value: Option<ValueId>,
    pub(super) predecessor: Option<NodeId>,
}

impl<'a> Operand<'a> {
    /// The type as it is written. It is empty for an index into an aggregate and for a parent pad.
    /// A callee has its return type or its function type.
    pub fn ty(&self) -> &'a str {
        self.ty
    }

    /// The value or constant as it is written, without attributes. It is empty for just a type.
    pub fn text(&self) -> &'a str {
        self.text
    }

    /// The argument or result that the operand names, if it is one.
    pub fn value(&self) -> Option<ValueId> {
        self.value
    }

    /// For an operand of a phi, the block that it comes from.
    pub fn predecessor(&self) -> Option<NodeId> {
        self.predecessor
    }
}

/// What the pass over the blocks leaves for the pass over the operands, which may name later values.
#[derive(Default)]
struct Record<'a> {
    values: HashMap<Name<'a>, ValueId>,
    labels: IdMap<ValueId, Cow<'a, str>>,
    drafts: Vec<Draft<'a>>,
    tokens: Vec<Token<'a>>,
}

/// An instruction whose operands are still a range of tokens.
struct Draft<'a> {
    block: NodeId,
    offset: usize,
    result: Option<ValueId>,
    opcode: Token<'a>,
    rest: Range<usize>,
}

impl<'a> Listener<'a> for Record<'a> {
    fn value(
        &mut self,
        name: Name<'a>,
        token: Option<Token<'a>>,
        offset: usize,
    ) -> Result<(), Fault> {
        let label = token.map_or_else(|| format!("%{name}").into(), |token| token.text.into());
        let value = self.labels.push(label);
        if self.values.insert(name, value).is_some() {
            let message = format!("the value {} is defined twice", quoted(&self.labels[value]));
            return Err(Fault::new(offset, message));
        }
        Ok(())
    }

    fn instruction(&mut self, block: NodeId, statement: &Statement<'a, '_>, has_result: bool) {
        let result = self.labels.keys().next_back().filter(|_| has_result);
        let rest = self.tokens.len()..self.tokens.len() + statement.rest.len();
        self.tokens.extend(statement.rest);
        self.drafts.push(Draft {
            block,
            offset: statement.offset,
            result,
            opcode: statement.opcode,
            rest,
        });
    }
}
