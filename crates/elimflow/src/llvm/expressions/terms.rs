//! The tree that each temporary stands for. Equal trees are one term.

use std::borrow::Cow;
use std::hash::BuildHasher;

use elimflow_formats::llvm::{Body, Instruction, ValueId};
use elimflow_graph::{IdLists, IdMap, NodeId, define_id};
use hashbrown::{DefaultHashBuilder, HashMap, HashTable};

use super::operators::is_pure;
use crate::llvm::Code;

/// The most operators and operands in a term. Temporaries that are used twice would otherwise let
/// labels grow exponentially.
const MAX_SIZE: usize = 255;

define_id! {
    /// A term. Its operands have lower ids.
    pub(super) struct TermId;
}

#[derive(PartialEq, Eq, Hash)]
pub(super) enum Term<'a> {
    Variable(ValueId),
    /// A constant or a type, as LLVM prints it. An operand that is just a type has the empty text.
    Text(Cow<'a, str>),
    /// The operator is the opcode, with the predicate of a comparison. Flags such as `nsw` make no
    /// other expression of it.
    Operation {
        opcode: &'a str,
        predicate: &'a str,
    },
}

/// An operand of an operation.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) struct Typed {
    pub(super) ty: TermId,
    pub(super) term: TermId,
}

#[derive(Default)]
pub(super) struct Terms<'a> {
    pub(super) terms: IdMap<TermId, Term<'a>>,
    pub(super) operands: IdLists<TermId, Typed>,
    sizes: IdMap<TermId, usize>,
    reads: IdLists<TermId, ValueId>,
    of_value: IdMap<ValueId, Option<TermId>>,
    /// The term that a load of each variable gives.
    of_variable: IdMap<ValueId, Option<TermId>>,
    texts: HashMap<Cow<'a, str>, TermId>,
    /// Each operation, with the hash of its operator and its operands.
    operations: HashTable<(u64, TermId)>,
    hasher: DefaultHashBuilder,
}

impl<'a> Terms<'a> {
    /// `order` must put each definition before its uses.
    pub(super) fn new(code: &Code<'a>, order: &[NodeId]) -> Self {
        let of_value = IdMap::filled(code.body.value_count(), None);
        let mut all = Self { of_variable: of_value.clone(), of_value, ..Self::default() };
        let (mut operands, mut reads) = (Vec::new(), Vec::new());
        for &node in order {
            for (instruction, access) in code.statements(node) {
                let Some(result) = instruction.result() else { continue };
                all.of_value[result] = match access.loaded() {
                    Some(variable) => Some(all.variable(variable)),
                    None => all
                        .operator(code.body, instruction, &mut operands)
                        .and_then(|operator| all.operation(operator, &operands, &mut reads)),
                };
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

    /// The operator of a pure instruction whose operands all have terms. Those go into `typed`.
    fn operator(
        &mut self,
        body: &Body<'a>,
        instruction: &Instruction<'a>,
        typed: &mut Vec<Typed>,
    ) -> Option<Term<'a>> {
        let (mut opcode, operands) = (instruction.opcode(), instruction.operands());
        let mut values = operands.iter().filter_map(|operand| operand.value());
        if !is_pure(opcode) || values.any(|value| self.of(value).is_none()) {
            return None;
        }
        typed.clear();
        for operand in operands {
            let ty = self.text(body.canonical_type(operand));
            let term = operand.value().and_then(|value| self.of(value)).unwrap_or_else(|| {
                let mut constant = body.canonical_constant(operand);
                // Compilers write `n--` as `n + -1`.
                if opcode == "add" && typed.len() == 1 && constant.starts_with('-') {
                    (opcode, constant) = ("sub", constant[1..].to_owned().into());
                }
                self.text(constant)
            });
            typed.push(Typed { ty, term });
        }
        let predicate = opcode.ends_with("cmp").then(|| instruction.flags().last());
        Some(Term::Operation { opcode, predicate: predicate.flatten().unwrap_or_default() })
    }

    /// `None` if the term would be too large. `reads` is scratch space.
    fn operation(
        &mut self,
        operator: Term<'a>,
        operands: &[Typed],
        reads: &mut Vec<ValueId>,
    ) -> Option<TermId> {
        let hash = self.hasher.hash_one((&operator, operands));
        let is_same = |id| self.terms[id] == operator && self.operands.get(id) == operands;
        if let Some(&(_, id)) = self.operations.find(hash, |&(_, id)| is_same(id)) {
            return Some(id);
        }
        let size = 1 + operands.iter().map(|operand| self.sizes[operand.term]).sum::<usize>();
        if size > MAX_SIZE {
            return None;
        }
        reads.clear();
        reads.extend(operands.iter().flat_map(|operand| self.reads.get(operand.term)));
        reads.sort_unstable();
        reads.dedup();
        let id = self.push(operator, size, operands, reads);
        self.operations.insert_unique(hash, (hash, id), |&(hash, _)| hash);
        Some(id)
    }

    fn variable(&mut self, variable: ValueId) -> TermId {
        let known = self.of_variable[variable];
        let id = known.unwrap_or_else(|| self.push(Term::Variable(variable), 1, &[], &[variable]));
        *self.of_variable[variable].insert(id)
    }

    fn text(&mut self, text: Cow<'a, str>) -> TermId {
        self.texts.get(&*text).copied().unwrap_or_else(|| {
            let id = self.push(Term::Text(text.clone()), 1, &[], &[]);
            self.texts.insert(text, id);
            id
        })
    }

    fn push(
        &mut self,
        term: Term<'a>,
        size: usize,
        operands: &[Typed],
        reads: &[ValueId],
    ) -> TermId {
        self.sizes.push(size);
        self.operands.push(operands.iter().copied());
        self.reads.push(reads.iter().copied());
        self.terms.push(term)
    }
}
