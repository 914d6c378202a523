//! Programs do the same after the whole-function construction.

use elimflow_graph::NodeList;
use elimflow_ssa::*;

use crate::language::{Program, Statement, programs};

/// The form of `program`, and the program with a use's id in place of each register that is read,
/// and a value's id in place of each that is written.
pub(crate) fn describe(program: &Program) -> (Ssa, Program) {
    let (mut accesses, mut numbered) = (Accesses::new(), program.clone());
    for node in program.nodes() {
        let (mut block, code) = (accesses.block(node), &mut numbered.blocks[node]);
        for (edge, operand) in code.phis.iter_mut().flat_map(|(_, operands)| operands) {
            *operand = block.phi_uses(edge.unwrap().source(), VariableId::new(*operand)).index();
        }
        for (result, _) in &mut code.phis {
            *result = block.defines(VariableId::new(*result)).index();
        }
        for statement in &mut code.statements {
            if let Statement::SetIf(result, condition, old) = *statement
                && result == old
            {
                let condition = block.uses(VariableId::new(condition));
                let (old, result) = block.may_define(VariableId::new(result));
                *statement = Statement::SetIf(result.index(), condition.index(), old.index());
                continue;
            }
            let (written, read) = statement.registers();
            read.into_iter().for_each(|x| *x = block.uses(VariableId::new(*x)).index());
            written.into_iter().for_each(|x| *x = block.defines(VariableId::new(*x)).index());
        }
        code.selector = code.selector.map(|x| block.uses(VariableId::new(x)).index());
    }
    (Ssa::new(program, program.entry, &accesses).unwrap(), numbered)
}

/// The program in SSA form, with a register for each value.
pub(crate) fn promote(ssa: &Ssa, mut numbered: Program) -> Program {
    let value = |id: &mut usize| *id = ssa.value_of(UseId::new(*id)).map_or(0, ValueId::index);
    for node in ssa.blocks() {
        let block = &mut numbered.blocks[node];
        block.phis.iter_mut().flat_map(|(_, operands)| operands).for_each(|(_, id)| value(id));
        block.statements.iter_mut().flat_map(|statement| statement.registers().1).for_each(value);
        block.selector.iter_mut().for_each(value);
        for &phi in ssa.phis(node) {
            let operands = ssa.operands(phi).iter().map(|operand| operand.index());
            block.phis.push((
                phi.index(),
                ssa.incoming(node).map(Incoming::edge).zip(operands).collect(),
            ));
        }
    }
    Program { register_count: ssa.values().len(), ..numbered }
}

#[test]
fn a_program_does_the_same_in_ssa_form() {
    for program in programs(500) {
        let (ssa, numbered) = describe(&program);
        assert_eq!(promote(&ssa, numbered).outputs(), program.outputs(), "{program:?}");
    }
}
