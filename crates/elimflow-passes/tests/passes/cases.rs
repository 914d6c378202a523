//! What each pass makes of small programs, where running alike does not tell.

use elimflow_graph::{NodeId, NodeList};
use elimflow_passes::Passes;

use super::ir::{Op, Program};
use super::sequences::{Pass, apply};
use super::text::parse;

/// The program after `pipeline`, with phis and with parameters.
fn after(pipeline: &[Pass], text: &str) -> (Program<false>, Program<true>) {
    let (mut passes, mut programs) = (Passes::new(), (parse(text), parse(text)));
    for &pass in pipeline {
        apply(pass, &mut passes, &mut programs.0);
        apply(pass, &mut passes, &mut programs.1);
    }
    programs
}

/// The blocks that hold `op`, which must be the same in both forms.
#[track_caller]
fn homes((with_phis, with_parameters): &(Program<false>, Program<true>), op: Op) -> Vec<usize> {
    let homes =
        Vec::from_iter(with_phis.instructions().filter(|it| it.1.op == op).map(|it| it.0.index()));
    assert!(
        with_parameters
            .instructions()
            .filter(|it| it.1.op == op)
            .map(|it| it.0.index())
            .eq(homes.clone())
    );
    homes
}

#[test]
fn a_nest_of_empty_ifs_falls_in_one_run() {
    let text =
        "branch 1 >1 >4 \n branch 2 >2 >3 \n branch >3 \n branch >4 \n 5 = phi 0:1 3:1; return 5";
    assert_eq!(after(&[Pass::Tidy], text).0.blocks[0], parse::<false>("return 1").blocks[0]);
}

#[test]
fn only_parameters_tell_parallel_edges_apart() {
    let text = "branch 1 >1 >2 \n branch >2 \n 5 = phi 0:1 1:2; return 5";
    let (with_phis, with_parameters) = after(&[Pass::Tidy], text);
    assert_eq!([with_phis.nodes().count(), with_parameters.nodes().count()], [3, 2]);
    // The branch decides nothing but the argument.
    let mut program = with_parameters.clone();
    assert!(!apply(Pass::Dead, &mut Passes::new(), &mut program));
}

#[test]
fn a_block_of_phis_is_bypassed_if_only_its_jump_reads_them() {
    let text = "branch 1 >1 >2 >5 \n print 1; branch >3 \n print 2; branch >3
        5 = phi 1:1 2:2; branch >4 \n 6 = phi 3:5 5:3; return 6 \n print 3; branch >4";
    let (program, _) = after(&[Pass::Tidy], text);
    assert_eq!((program.nodes().count(), program.phi_count()), (5, 1));
}

#[test]
fn redundant_phis_of_an_irreducible_loop_go() {
    let text = "branch 1 >1 >2 \n 5 = phi 0:2 2:6; print 5; branch >2 \n 6 = phi 0:2 1:5; print 6; branch >1";
    assert_eq!(after(&[Pass::Tidy], text).0.phi_count(), 0);
}

#[test]
fn twin_counters_are_shared_and_then_folded() {
    let text = "9 = constant 0; branch >1
        3 = phi 0:1 1:5; 4 = phi 0:1 1:6; 5 = add 3 2; 6 = add 2 4; 7 = subtract 5 6; print 7; branch 5 >1 >2
        return 9";
    let programs = after(&[Pass::Number], text);
    assert_eq!((programs.0.phi_count(), programs.1.phi_count()), (1, 1));
    assert_eq!([homes(&programs, Op::Add), homes(&programs, Op::Subtract)], [vec![1], vec![]]);
}

#[test]
fn counters_that_differ_in_the_order_of_operands_stay() {
    let text = "branch >1 \n 3 = phi 0:1 1:5; 4 = phi 0:1 1:6; 5 = subtract 3 2; 6 = subtract 2 4; print 5 6; branch >1";
    assert_eq!(after(&[Pass::Number], text).0.phi_count(), 2);
}

#[test]
fn a_handler_shares_only_what_comes_before_the_call() {
    let text = "3 = add 1 2; call >1; 4 = subtract 1 2; return 3 4 \n 5 = add 1 2; 6 = subtract 1 2; return 5 6";
    let programs = after(&[Pass::Number], text);
    assert_eq!([homes(&programs, Op::Add), homes(&programs, Op::Subtract)], [vec![0], vec![0, 1]]);
}

const IDLE_LOOP: &str = "branch >1 \n 3 = phi 0:1 1:4; 4 = subtract 3 2; branch 4 >1 >2 \n return";

#[test]
fn a_loop_without_effects_goes_only_if_loops_end() {
    assert_eq!(homes(&after(&[Pass::Dead], IDLE_LOOP), Op::Subtract), [1]);
    assert_eq!(
        after(&[Pass::DeadLoops, Pass::Tidy], IDLE_LOOP).0.blocks[0],
        parse::<false>("return").blocks[0]
    );
    let endless = after(&[Pass::DeadLoops], "branch 1 >1 >2 \n branch >1 \n return");
    assert_eq!(endless.0.nodes().count(), 3);
}

#[test]
fn a_dead_branch_goes_from_an_endless_loop_whatever_the_ids() {
    let arm_first = "branch >1 \n 3 = clock; branch 3 >2 >3 \n branch >3 \n print 1; branch >1";
    let arm_last = "branch >1 \n 3 = clock; branch 3 >3 >2 \n print 1; branch >1 \n branch >2";
    for pass in [Pass::Dead, Pass::DeadLoops] {
        for text in [arm_first, arm_last] {
            assert_eq!(homes(&after(&[pass], text), Op::Clock), [], "{pass:?}: {text}");
        }
    }
}

#[test]
fn a_dead_branch_keeps_the_first_of_its_shortest_arms() {
    for (branch, kept) in [("branch 1 >1 >2", 1), ("branch 1 >2 >1", 2)] {
        let text = format!("{branch} \n branch >3 \n branch >3 \n return");
        assert!(after(&[Pass::Dead], &text).0.nodes().eq([0, kept, 3].map(NodeId::new)), "{text}");
    }
}

#[test]
fn a_dead_cycle_and_its_branch_go_from_a_loop_that_stays() {
    let text = "branch >1 \n 3 = phi 0:1 3:5; 6 = clock; print 6; branch 3 >2 >3 \n 4 = divide 3 2; branch >3
        5 = phi 1:3 2:4; branch 6 >1 >4 \n return";
    let (program, _) = after(&[Pass::Dead], text);
    assert_eq!((program.phi_count(), program.nodes().count()), (0, 4));
}

/// Block 2 is an arm of the loop, and block 4 follows it.
const LOOP_WITH_ARM: &str = "branch >1 \n 3 = clock; 4 = sort 3 1; print 3; branch 3 >2 >3
    5 = add 1 2; 6 = divide 1 2; print 5 6; branch >3 \n branch 3 >1 >4 \n return 4";

#[test]
fn invariants_rise_and_what_may_trap_does_not() {
    let programs = after(&[Pass::Move], LOOP_WITH_ARM);
    assert_eq!([Op::Add, Op::Divide, Op::Sort].map(|op| homes(&programs, op)), [[0], [2], [4]]);
}

#[test]
fn nothing_leaves_a_cold_arm_for_a_hotter_block() {
    let mut program = parse::<false>(LOOP_WITH_ARM);
    let frequencies = [1.0, 100.0, 0.01, 100.0, f64::NAN];
    let changes =
        Passes::new().move_code_with(&mut program, |block| frequencies[block.index()]).unwrap();
    assert_eq!(changes.moved_statements(), 1);
    assert_eq!(program.block(NodeId::new(2)).code[0].op, Op::Add);
    assert_eq!(program.block(NodeId::new(3)).code[0].op, Op::Sort);
}

#[test]
fn nothing_is_put_before_a_pad() {
    let text = "3 = add 1 2; 4 = subtract 1 2; call >1; return \n pad 3; return 4";
    let programs = after(&[Pass::Move], text);
    assert_eq!([homes(&programs, Op::Add), homes(&programs, Op::Subtract)], [[0], [1]]);
}

#[test]
fn promotion_splits_a_block_only_where_its_handler_would_see_another_value() {
    let text = "2 = constant 1; call >1; call >1; 2 = constant 2; call >1; return \n pad; return 2";
    let (with_phis, with_parameters) = after(&[Pass::Promote], text);
    assert_eq!([with_phis.nodes().count(), with_parameters.nodes().count()], [3, 3]);
    after(&[Pass::Promote, Pass::Leave], text);
}

#[test]
fn a_variable_that_a_call_may_write_stays_where_it_is_read() {
    let text = "2 = constant 1; 3 = add 2 1; write 2 >1; 4 = add 2 1; return 3 4 \n pad; return 2";
    assert_eq!(homes(&after(&Pass::ALL, text), Op::Add), [0, 0]);
}

#[test]
fn exceptions_that_meet_in_a_pad_leave_ssa_without_a_copy_before_the_call() {
    let programs =
        after(&[Pass::Promote, Pass::Leave], "call >1=2; call 1 >1=2; return \n pad; return 2");
    assert_eq!(homes(&programs, Op::Copy), [1]);
}

#[test]
fn a_swap_leaves_ssa_through_one_temporary() {
    let text = "branch >1 \n 3 = phi 0:1 1:4; 4 = phi 0:2 1:3; 5 = clock; print 3 4; branch 5 >1 >2 \n return 3";
    assert_eq!(homes(&after(&[Pass::Leave], text), Op::Copy), [0, 0, 3, 3, 3]);
}
