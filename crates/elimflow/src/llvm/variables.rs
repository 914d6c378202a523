//! Which `alloca`s are variables, and which instructions load and store them.

use elimflow_formats::llvm::{Body, Instruction, ValueId};
use elimflow_graph::{IdLists, IdMap, NodeId, NodeList};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Role {
    /// An argument, or a result other than an `alloca`.
    Temporary,
    Variable,
    /// Any other `alloca`. What it holds can change unseen.
    Memory,
}

/// What an instruction does to a variable.
#[derive(Clone, Copy, Debug)]
pub(super) enum Access {
    None,
    Load(ValueId),
    /// `ordinal` counts the block's earlier stores to the variable.
    Store {
        variable: ValueId,
        ordinal: usize,
    },
}

impl Access {
    pub(super) fn loaded(self) -> Option<ValueId> {
        if let Self::Load(variable) = self { Some(variable) } else { None }
    }

    pub(super) fn stored(self) -> Option<ValueId> {
        if let Self::Store { variable, .. } = self { Some(variable) } else { None }
    }
}

#[derive(Clone, Debug)]
pub(super) struct Variables {
    roles: IdMap<ValueId, Role>,
    accesses: IdLists<NodeId, Access>,
}

impl Variables {
    pub(super) fn new(body: &Body<'_>) -> Self {
        let roles = roles(body);
        // For each variable, the last block that stored to it, and how often.
        let mut stores = IdMap::filled(roles.len(), (NodeId::new(0), 0));
        let mut accesses = IdLists::new();
        for node in body.function().graph().nodes() {
            accesses.push(body.instructions(node).iter().map(|instruction| {
                match address(instruction).filter(|&address| roles[address] == Role::Variable) {
                    None => Access::None,
                    Some(variable) if instruction.opcode() == "load" => Access::Load(variable),
                    Some(variable) => {
                        let (last, count) = stores[variable];
                        let ordinal = if last == node { count } else { 0 };
                        stores[variable] = (node, ordinal + 1);
                        Access::Store { variable, ordinal }
                    }
                }
            }));
        }
        Self { roles, accesses }
    }

    /// The access of each instruction of `node`.
    pub(super) fn accesses(&self, node: NodeId) -> &[Access] {
        self.accesses.get(node)
    }

    pub(super) fn is_temporary(&self, value: ValueId) -> bool {
        self.roles[value] == Role::Temporary
    }

    pub(super) fn iter(&self) -> impl Iterator<Item = ValueId> + Clone {
        self.roles.keys().filter(|&value| self.roles[value] == Role::Variable)
    }

    /// The variables and the temporaries.
    pub(super) fn tracked(&self) -> impl Iterator<Item = ValueId> {
        self.roles.keys().filter(|&value| self.roles[value] != Role::Memory)
    }
}

fn roles(body: &Body<'_>) -> IdMap<ValueId, Role> {
    let instructions = || {
        let nodes = body.function().graph().nodes();
        nodes.flat_map(|node| {
            body.instructions(node).iter().map(move |instruction| (node, instruction))
        })
    };
    let mut roles = IdMap::filled(body.value_count(), Role::Temporary);
    for (node, instruction) in instructions() {
        if let ("alloca", Some(slot)) = (instruction.opcode(), instruction.result()) {
            roles[slot] = if node.index() == 0 { Role::Variable } else { Role::Memory };
        }
    }
    let mut types = IdMap::filled(body.value_count(), None);
    for (_, instruction) in
        instructions().filter(|(_, instruction)| !is_lifetime_marker(instruction))
    {
        let operands = instruction.operands();
        for (index, operand) in operands.iter().enumerate() {
            let Some(slot) = operand.value().filter(|&value| roles[value] == Role::Variable) else {
                continue;
            };
            let ty = operands[0].ty();
            let is_address = index == 1 && address(instruction).is_some();
            if !is_address || !unspaced(types[slot].get_or_insert(ty)).eq(unspaced(ty)) {
                roles[slot] = Role::Memory;
            }
        }
    }
    roles
}

/// The address of a load or a store that is not volatile.
fn address(instruction: &Instruction<'_>) -> Option<ValueId> {
    let is_plain_access = matches!(instruction.opcode(), "load" | "store")
        && instruction.flags().all(|flag| flag != "volatile");
    instruction.operands().get(1).filter(|_| is_plain_access)?.value()
}

fn is_lifetime_marker(instruction: &Instruction<'_>) -> bool {
    let callee = instruction.operands().first().filter(|_| instruction.opcode() == "call");
    callee.is_some_and(|callee| callee.text().starts_with("@llvm.lifetime."))
}

fn unspaced(text: &str) -> impl Iterator<Item = u8> {
    text.bytes().filter(|byte| !byte.is_ascii_whitespace())
}
