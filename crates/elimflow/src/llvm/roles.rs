//! Which `alloca`s are variables, by the rules of LLVM's `mem2reg`.
//!
//! A *marker* tells the optimiser something and runs no code: a lifetime marker, `llvm.fake.use`, or
//! an operand bundle of `llvm.assume`. It uses nothing. With typed pointers a marker takes an `i8*`,
//! so it reaches a variable through a cast:
//!
//! ```text
//! %x = alloca i32
//! %raw = bitcast i32* %x to i8*
//! call void @llvm.lifetime.start.p0i8(i64 4, i8* %raw)
//! ```
//!
//! Such a cast uses nothing either, unless something other than a marker uses its result.

use std::borrow::Cow;

use elimflow_formats::llvm::{Body, Instruction, Operand, ValueId};
use elimflow_graph::{IdMap, NodeId, NodeList};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Role {
    /// An argument, or the result of an instruction that has no other role.
    Temporary,
    /// The result of a cast that only markers use.
    MarkedCast,
    Variable,
    /// Any other `alloca`. What it holds can change unseen.
    Memory,
}

/// The strongest kind of use that a value has.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Use {
    None,
    ByMarker,
    ByCode,
}

pub(super) fn roles(body: &Body<'_>) -> IdMap<ValueId, Role> {
    let mut roles = IdMap::filled(body.value_count(), Role::Temporary);
    for instruction in body.instructions(NodeId::new(0)) {
        if let ("alloca", Some(slot)) = (instruction.opcode(), instruction.result()) {
            roles[slot] = Role::Variable;
        }
    }
    let mut uses = IdMap::filled(body.value_count(), Use::None);
    let mut first_accesses = IdMap::filled(body.value_count(), None);
    let mut casts = Vec::new();
    for instruction in body.function().graph().nodes().flat_map(|node| body.instructions(node)) {
        match (instruction.opcode(), instruction.result()) {
            ("alloca", Some(slot)) if roles[slot] == Role::Temporary => roles[slot] = Role::Memory,
            (_, Some(result)) if let Some(source) = cast_source(body, instruction, &roles) => {
                uses[source] = Use::ByCode;
                casts.push((source, result));
                continue;
            }
            _ => {}
        }
        let (operands, used) = (instruction.operands(), used_operands(body, instruction).len());
        for (index, operand) in operands.iter().enumerate() {
            let Some(value) = operand.value() else { continue };
            uses[value] = uses[value].max(if index < used { Use::ByCode } else { Use::ByMarker });
            if index < used && roles[value] == Role::Variable {
                let is_access = index == 1 && address(instruction).is_some();
                let first = first_accesses[value].get_or_insert(&operands[0]);
                if !is_access || !have_one_type(body, first, &operands[0]) {
                    roles[value] = Role::Memory;
                }
            }
        }
    }
    for (source, result) in casts {
        match (uses[result], roles[source]) {
            (Use::ByMarker, _) | (Use::None, Role::Variable) => roles[result] = Role::MarkedCast,
            (Use::ByCode, Role::Variable) => roles[source] = Role::Memory,
            _ => {}
        }
    }
    roles
}

/// The operands of an instruction, but for those that it only marks.
#[inline]
pub(super) fn used_operands<'i, 'a>(
    body: &Body<'a>,
    instruction: &'i Instruction<'a>,
) -> &'i [Operand<'a>] {
    let operands = instruction.operands();
    let callee = match (instruction.opcode(), operands.first()) {
        ("call", Some(callee)) => callee,
        _ => return operands,
    };
    let name = match callee.text().as_bytes() {
        [b'@', b'l', ..] => Cow::Borrowed(callee.text()),
        [b'@', b'"', b'l' | b'\\', ..] => body.canonical_constant(callee),
        _ => return operands,
    };
    match name.strip_prefix("@llvm.") {
        // The callee and the condition come before the bundles.
        Some("assume") => &operands[..operands.len().min(2)],
        Some(rest) if rest == "fake.use" || rest.starts_with("lifetime.") => &[],
        _ => operands,
    }
}

/// The address of a load or a store that is not volatile.
#[inline]
pub(super) fn address(instruction: &Instruction<'_>) -> Option<ValueId> {
    let is_plain_access = matches!(instruction.opcode(), "load" | "store")
        && instruction.flags().all(|flag| flag != "volatile");
    instruction.operands().get(1).filter(|_| is_plain_access)?.value()
}

/// The value that a `bitcast` gives another type. On a slot, the optimiser also writes that as an
/// `addrspacecast`, or as a `getelementptr` whose indexes are all zero.
fn cast_source<'a>(
    body: &Body<'a>,
    instruction: &Instruction<'a>,
    roles: &IdMap<ValueId, Role>,
) -> Option<ValueId> {
    let slot = |operand: &Operand<'_>| operand.value().filter(|&it| roles[it] != Role::Temporary);
    match (instruction.opcode(), instruction.operands()) {
        ("bitcast", [source, _]) => source.value(),
        ("addrspacecast", [source, _]) => slot(source),
        ("getelementptr", [_, base, indexes @ ..]) => {
            slot(base).filter(|_| indexes.iter().all(|index| body.canonical_constant(index) == "0"))
        }
        _ => None,
    }
}

#[inline]
fn have_one_type<'a>(body: &Body<'a>, left: &Operand<'a>, right: &Operand<'a>) -> bool {
    left.ty() == right.ty() || body.canonical_type(left) == body.canonical_type(right)
}
