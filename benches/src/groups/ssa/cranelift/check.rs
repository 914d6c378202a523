//! What the sides' functions are compared by. Their phis may differ, since Cranelift leaves some
//! that are redundant.

use anyhow::{Result, anyhow};
use cranelift_codegen::entity::SecondaryMap;
use cranelift_codegen::ir::{Function, Inst, InstructionData, Opcode, Value};
use cranelift_codegen::{settings, verify_function};
use elimflow_testkit::Rng;

pub(super) fn verify(function: &Function) -> Result<()> {
    let flags = settings::Flags::new(settings::builder());
    verify_function(function, &flags).map_err(|errors| anyhow!("the verifier refuses: {errors}"))
}

pub(super) fn phi_count(function: &Function) -> usize {
    function.layout.blocks().skip(1).map(|block| function.dfg.num_block_params(block)).sum()
}

/// For each load, a Bloom filter of the constants that can flow into it.
pub(super) fn reaching_stores(function: &Function) -> Vec<u128> {
    let dfg = &function.dfg;
    let instructions =
        || function.layout.blocks().flat_map(|block| function.layout.block_insts(block));
    let (mut filters, mut flows) = (SecondaryMap::<Value, u128>::new(), Vec::new());
    for instruction in instructions() {
        if let InstructionData::UnaryImm { imm, .. } = dfg.insts[instruction] {
            let mut rng = Rng::with_seed(imm.bits().cast_unsigned());
            filters[dfg.first_result(instruction)] = 1 << rng.u32(..128) | 1 << rng.u32(..128);
        }
        for call in
            dfg.insts[instruction].branch_destination(&dfg.jump_tables, &dfg.exception_tables)
        {
            let arguments = call.args(&dfg.value_lists).filter_map(|argument| argument.as_value());
            let parameters = dfg.block_params(call.block(&dfg.value_lists)).iter().copied();
            flows.extend(arguments.map(|argument| dfg.resolve_aliases(argument)).zip(parameters));
        }
    }
    let mut has_changed = true;
    while std::mem::take(&mut has_changed) {
        for &(argument, parameter) in &flows {
            has_changed |= filters[argument] & !filters[parameter] != 0;
            filters[parameter] |= filters[argument];
        }
    }
    let is_load = |&instruction: &Inst| dfg.insts[instruction].opcode() == Opcode::Ineg;
    let loaded = |load| filters[dfg.resolve_aliases(dfg.inst_args(load)[0])];
    instructions().filter(is_load).map(loaded).collect()
}
