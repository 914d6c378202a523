//! All that the passes need of an IR.

use elimflow::passes::{
    self, Edit, EditGraph, EditVariables, Graph, Key, NodeId, NodeList, Purity, Statements,
};

use super::function::{Block, Form, Function, Instruction, Kind, TARGET_HOLE, Value};

impl Graph for Function {
    fn node_bound(&self) -> usize {
        self.blocks.len()
    }

    fn successors(&self, node: NodeId) -> impl Iterator<Item = NodeId> {
        self.blocks[node].code.last().map_or(&[][..], |last| &last.targets).iter().copied()
    }
}

impl NodeList for Function {
    fn nodes(&self) -> impl Iterator<Item = NodeId> {
        self.blocks.keys().filter(|&node| !self.blocks[node].is_removed)
    }
}

impl Statements for Function {
    type Variable = Value;
    type Expression = (Kind, Form);

    fn describe(&self, node: NodeId, block: &mut passes::Block<Value, (Kind, Form)>) {
        let is_slot = |value| self.slots.get(value) == Some(&true);
        for (result, operands) in &self.blocks[node].phis {
            block.statement().phi_uses(operands.iter().copied()).defines([*result]);
        }
        for &Instruction { kind, result, form, ref operands, ref targets, .. } in
            &self.blocks[node].code
        {
            let statement = block.statement();
            match (kind, result, &operands[..]) {
                (Kind::Load, Some(result), &[slot]) if is_slot(slot) => {
                    statement.copies(result, slot)
                }
                (Kind::Store, _, &[value, slot]) if is_slot(slot) => statement.copies(slot, value),
                (Kind::Invoke, ..) => {
                    statement.uses(operands.iter().copied()).defines_on(0, result)
                }
                _ => statement.uses(operands.iter().copied()).defines(result).purity(kind.purity()),
            };
            match kind {
                Kind::Pad => _ = statement.opens_block(),
                Kind::ComputedJump => {
                    (0..targets.len()).for_each(|slot| _ = statement.cannot_split(slot));
                }
                Kind::Branch => {}
                _ if matches!(kind.purity(), Purity::Pure | Purity::MayTrap) => {
                    statement.computes((kind, form), []);
                }
                _ => {}
            }
        }
    }

    fn variables(&self) -> impl Iterator<Item = Value> {
        self.values.keys()
    }
}

impl Edit for Function {
    type Statement = Instruction;
    const HAS_PARAMETERS: bool = false;

    fn entry(&self) -> NodeId {
        NodeId::new(0)
    }

    fn take_statements(&mut self, block: NodeId) -> impl IntoIterator<Item = Instruction> {
        self.blocks[block].code.drain(..)
    }

    fn put_statements(&mut self, block: NodeId, statements: impl Iterator<Item = Instruction>) {
        self.blocks[block].code.extend(statements);
    }

    fn rename_uses(&mut self, statement: &mut Instruction, new: impl Fn(Value) -> Value) {
        statement.operands.iter_mut().for_each(|operand| *operand = new(*operand));
    }

    fn set_edge(&mut self, statement: &mut Instruction, index: usize, target: NodeId, _: &[Value]) {
        statement.targets[index] = target;
    }

    fn set_phis(
        &mut self,
        block: NodeId,
        phis: impl Iterator<Item = (Value, Vec<(NodeId, Value)>)>,
    ) {
        self.blocks[block].phis = phis.collect();
    }
}

impl EditGraph for Function {
    fn add_block(&mut self, _: NodeId) -> NodeId {
        let label = format!("{}b{}", self.prefix, self.blocks.len());
        self.blocks.push(Block { label, ..Block::default() })
    }

    fn remove_block(&mut self, block: NodeId) {
        self.blocks[block].is_removed = true;
        self.blocks[block].phis.clear();
    }

    fn jump(&mut self, target: NodeId, _: &[Value]) -> Instruction {
        let jump =
            self.instruction(Kind::Branch, None, &format!("br label {TARGET_HOLE}"), Vec::new());
        Instruction { targets: vec![target], ..jump }
    }

    fn add_phi(&mut self, _: NodeId, like: &Value) -> Value {
        self.value_like(*like)
    }
}

impl EditVariables for Function {
    fn add_variable(&mut self, like: &Value) -> Value {
        self.value_like(*like)
    }

    fn rename_definitions(
        &mut self,
        statement: &mut Instruction,
        new: impl Fn(Value, Option<usize>) -> Value,
    ) {
        let edge = (statement.kind == Kind::Invoke).then_some(0);
        statement.result = statement.result.map(|result| new(result, edge));
    }

    fn copy(&mut self, to: Value, from: Value) -> Instruction {
        self.instruction(Kind::Copy, Some(to), "", vec![from])
    }

    fn initial_value(&mut self, slot: &Value) -> Value {
        self.constant(&self.values[*slot].ty.clone(), "undef")
    }
}

impl Kind {
    fn purity(self) -> Purity {
        match self {
            Self::Pure | Self::Commutative | Self::Select | Self::Branch => Purity::Pure,
            Self::Cast | Self::AddressSpaceCast => Purity::Pure,
            Self::Division => Purity::MayTrap,
            Self::Alloca | Self::Load => Purity::Pinned,
            _ => Purity::Effects,
        }
    }
}

/// Instructions are equal if their texts are, up to their operands.
pub(super) fn key(
    _: &mut Function,
    &(kind, form): &(Kind, Form),
    operands: &[Value],
) -> Key<Form, Value> {
    match (kind, operands) {
        (Kind::Select, &[_, then, otherwise]) if then == otherwise => Key::Same(then),
        (Kind::Commutative, _) => Key::Commutative(form),
        _ => Key::Operation(form),
    }
}
