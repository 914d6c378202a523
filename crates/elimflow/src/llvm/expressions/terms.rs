//! The tree that each temporary stands for. Equal trees are one term.

use elimflow_formats::llvm::{Instruction, Operand, ValueId};
use elimflow_graph::{IdLists, IdMap, NodeId, define_id};
use hashbrown::HashMap;

use crate::llvm::Code;

/// The most operators and operands in a term. Temporaries that are used twice would otherwise let
/// labels grow exponentially.
const MAX_SIZE: usize = 255;

define_id! {
    /// A term. Its operands have lower ids.
    pub(super) struct TermId;
}

#[derive(Clone, PartialEq, Eq, Hash)]
pub(super) enum Term<'a> {
    Variable(ValueId),
    /// Its text, which is empty where the operand is just a type.
    Constant(String),
    /// The operator is the opcode, with the predicate of a comparison. Flags such as `nsw` make no
    /// other expression of it. Each operand has its type.
    Operation {
        opcode: &'a str,
        predicate: &'a str,
        operands: Vec<(String, TermId)>,
    },
}

pub(super) struct Terms<'a> {
    pub(super) terms: IdMap<TermId, Term<'a>>,
    ids: HashMap<Term<'a>, TermId>,
    sizes: IdMap<TermId, usize>,
    reads: IdLists<TermId, ValueId>,
    of_value: IdMap<ValueId, Option<TermId>>,
}

impl<'a> Terms<'a> {
    /// `order` must put each definition before its uses.
    pub(super) fn new(code: &Code<'a>, order: &[NodeId]) -> Self {
        let (terms, ids, sizes, reads) = Default::default();
        let of_value = IdMap::filled(code.body.value_count(), None);
        let mut all = Self { terms, ids, sizes, reads, of_value };
        for &node in order {
            for (instruction, access) in
                code.body.instructions(node).iter().zip(code.variables.accesses(node))
            {
                let Some(result) = instruction.result() else { continue };
                let term =
                    access.loaded().map(Term::Variable).or_else(|| all.operation(instruction));
                all.of_value[result] =
                    term.map(|term| all.intern(term)).filter(|&id| all.sizes[id] <= MAX_SIZE);
            }
        }
        all
    }

    pub(super) fn of(&self, value: ValueId) -> Option<TermId> {
        self.of_value[value]
    }

    /// The variables in a term, once each.
    pub(super) fn reads(&self, term: TermId) -> &[ValueId] {
        self.reads.get(term)
    }

    /// Whether a term has an operator and a variable.
    pub(super) fn is_fact(&self, term: TermId) -> bool {
        matches!(self.terms[term], Term::Operation { .. }) && !self.reads(term).is_empty()
    }

    fn operation(&mut self, instruction: &Instruction<'a>) -> Option<Term<'a>> {
        let (mut opcode, operands) = (instruction.opcode(), instruction.operands());
        if !is_pure(opcode)
            || operands.iter().flat_map(Operand::value).any(|value| self.of(value).is_none())
        {
            return None;
        }
        let predicate =
            instruction.flags().last().filter(|_| opcode.ends_with("cmp")).unwrap_or_default();
        let mut texts = Vec::from_iter(operands.iter().map(Operand::text));
        // Compilers write `n--` as `n + -1`.
        if let ("add", [_, addend]) = (opcode, &mut *texts)
            && let Some(subtrahend) = addend.strip_prefix('-')
        {
            (opcode, *addend) = ("sub", subtrahend);
        }
        let operands = operands.iter().zip(texts).map(|(operand, text)| {
            let term = operand.value().and_then(|value| self.of(value));
            (
                on_one_line(operand.ty()),
                term.unwrap_or_else(|| self.intern(Term::Constant(on_one_line(text)))),
            )
        });
        Some(Term::Operation { opcode, predicate, operands: operands.collect() })
    }

    fn intern(&mut self, term: Term<'a>) -> TermId {
        *self.ids.entry(term).or_insert_with_key(|term| {
            let (mut size, mut reads) = (1, Vec::new());
            match term {
                Term::Variable(variable) => reads.push(*variable),
                Term::Constant(_) => {}
                Term::Operation { operands, .. } => {
                    for &(_, operand) in operands {
                        size += self.sizes[operand];
                        reads.extend(self.reads.get(operand));
                    }
                }
            }
            reads.sort_unstable();
            reads.dedup();
            self.sizes.push(size);
            self.reads.push(reads);
            self.terms.push(term.clone())
        })
    }
}

/// Whether an opcode gives equal results for equal operands, and does nothing else.
fn is_pure(opcode: &str) -> bool {
    is_cast(opcode)
        || super::labels::infix(opcode, "").is_some()
        || matches!(
            opcode,
            "icmp"
                | "fcmp"
                | "fneg"
                | "select"
                | "getelementptr"
                | "extractvalue"
                | "insertvalue"
                | "extractelement"
                | "insertelement"
                | "shufflevector"
        )
}

pub(super) fn is_cast(opcode: &str) -> bool {
    matches!(
        opcode,
        "trunc"
            | "zext"
            | "sext"
            | "fptrunc"
            | "fpext"
            | "fptoui"
            | "fptosi"
            | "uitofp"
            | "sitofp"
            | "ptrtoint"
            | "ptrtoaddr"
            | "inttoptr"
            | "bitcast"
            | "addrspacecast"
    )
}

/// Makes each run of space one blank, unless the text has a string in which space may count.
fn on_one_line(text: &str) -> String {
    if text.contains('"') {
        text.into()
    } else {
        Vec::from_iter(text.split_ascii_whitespace()).join(" ")
    }
}
