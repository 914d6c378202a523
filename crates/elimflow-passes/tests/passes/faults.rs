//! The verifier names the statement, and a pass that fails has changed nothing.

use elimflow_graph::NodeId;
use elimflow_passes::{Block, Edit, Graph, NodeList, Passes, Statements};
use elimflow_testkit::{Rng, rng, samples};

use super::ir::{Instruction, Op, Program, Variable};
use super::random;
use super::sequences::Pass;
use super::text::parse;

#[track_caller]
fn refusal(pass: Pass, text: &str) -> String {
    let mut program = parse::<false>(text);
    let error = pass.run(&mut Passes::new(), &mut program).unwrap_err();
    assert_eq!(program, parse(text));
    error.to_string()
}

#[test]
fn the_verifier_and_the_passes_name_the_faulty_statement() {
    let not_dominated =
        |at, by| format!("statement {at} is not dominated by its operand's definition at {by}");
    let faults = [
        (
            "3 = clock; 3 = clock; return",
            "statement 0.1 defines a variable that statement 0.0 defines too".into(),
        ),
        ("print 3; 3 = clock; return", not_dominated("0.0", "0.1")),
        ("3 = add 3 1; return", not_dominated("0.0", "0.0")),
        ("branch 1 >1 >2 \n 3 = clock; branch >2 \n return 3", not_dominated("2.0", "1.0")),
        ("call >1; 3 = clock; return \n return 3", not_dominated("1.0", "0.1")),
        ("3 = call >1; return \n 4 = phi 0:3; return", not_dominated("1.0", "0.0")),
        ("invoke >1=3 >2 \n return 3 \n return 3", not_dominated("2.0", "0.0")),
        ("return 3 \n 3 = clock; return", not_dominated("0.0", "1.0")),
        (
            "branch 1 >1 >2 \n branch >2 \n 3 = phi 0:1; return",
            "the phi at statement 2.0 has no operand for the edge 1→2".into(),
        ),
        (
            "branch 1 >1 >1 \n 3 = phi 0:1 0:2; return",
            "the phi at statement 1.0 has different operands for block 0".into(),
        ),
        (
            "branch >1 \n 3 = phi 0:1 0:2; return",
            "the phi at statement 1.0 has different operands for block 0".into(),
        ),
        (
            "branch >1 \n 3 = phi 0:1 1:2; return",
            "the phi at statement 0 of node 1 names node 1, which is not a predecessor".into(),
        ),
        (
            "write 2; branch >1 \n 3 = phi 0:2; return",
            "the phi at statement 1.0 has a variable that statement 0.0 may define".into(),
        ),
    ];
    let mut passes = Passes::new();
    for (text, message) in faults {
        assert_eq!(
            passes.verify(&parse::<false>(text), NodeId::new(0)).unwrap_err().to_string(),
            message
        );
        for pass in [Pass::Close, Pass::Number, Pass::Dead, Pass::Move] {
            assert_eq!(refusal(pass, text), message);
        }
    }
    assert_eq!(
        passes.verify(&parse::<false>("return \n print 3; 3 = clock; return"), NodeId::new(0)),
        Ok(())
    );
}

#[test]
fn work_that_needs_a_fixed_edge_is_refused() {
    let message = |edge| format!("the edge {edge} can be neither split nor redirected");
    assert_eq!(refusal(Pass::Promote, "2 = add 2 1; computed 2 >0 >1 \n return"), message("0→0"));
    assert_eq!(refusal(Pass::Promote, "invoke >1=2 >1 \n pad; return 2"), message("0→1"));
    let text =
        "branch 1 >1 >2 \n call >3; return \n call >3; return \n 3 = phi 1:1 2:2; pad 3; return";
    assert_eq!(refusal(Pass::Leave, text), message("1→3"));
}

/// Gives a few of the program's results and operands the name of another variable.
fn garble<const PARAMETERS: bool>(program: &mut Program<PARAMETERS>, rng: &mut Rng) {
    let mut mentions = Vec::new();
    for block in program.blocks.iter_mut().flatten() {
        for (result, operands) in &mut block.phis {
            mentions.push(result);
            mentions.extend(operands.iter_mut().map(|(_, operand)| operand));
        }
        for Instruction { results, operands, targets, .. } in &mut block.code {
            mentions.extend(results.iter_mut().chain(operands));
            mentions.extend(
                targets.iter_mut().flat_map(|it| it.arguments.iter_mut().chain(&mut it.defined)),
            );
        }
    }
    for _ in 0..rng.usize(1..4).min(mentions.len()) {
        let [to, from] = [(); 2].map(|()| rng.usize(..mentions.len()));
        *mentions[to] = *mentions[from];
    }
}

fn garbled_programs<const PARAMETERS: bool>(rng: &mut Rng) {
    let (mut passes, mut counts) = (Passes::new(), [0; 2]);
    for graph in samples(3000) {
        let mut before = random::program::<PARAMETERS>(&graph, rng);
        Pass::Promote.run(&mut passes, &mut before).unwrap();
        garble(&mut before, rng);
        for pass in Pass::ALL {
            let mut program = before.clone();
            let outcome = pass.run(&mut passes, &mut program);
            assert!(outcome.is_ok() || program == before, "{pass:?}: {outcome:?}\n{before}");
            counts[usize::from(outcome.is_ok())] += 1;
        }
    }
    assert!(counts.iter().all(|&count| count > 300), "{counts:?}");
}

#[test]
fn a_pass_takes_a_garbled_program_or_leaves_it_alone() {
    garbled_programs::<false>(&mut rng());
    garbled_programs::<true>(&mut rng());
}

#[test]
fn two_phis_of_the_entry_cannot_have_one_result() {
    let text = "5 = phi 0:1; 5 = phi 0:2; branch 5 >0 >1 \n return";
    let message = "statement 0.1 defines a variable that statement 0.0 defines too";
    assert_eq!(refusal(Pass::Leave, text), message);
}

#[test]
fn a_terminator_that_opens_its_block_leaves_no_place_for_a_copy() {
    let message = |edge| format!("the edge {edge} can be neither split nor redirected");
    let into = "call >1; return \n 3 = phi 0:1; pad >2 \n return 3";
    assert_eq!(refusal(Pass::Leave, into), message("0→1"));
    let out_of = "call >1; call >2; return \n pad >2 \n 3 = phi 0:1 1:2; pad; return 3";
    assert_eq!(refusal(Pass::Leave, out_of), message("1→2"));
}

#[test]
fn a_block_needs_a_terminator() {
    let mut program = parse::<true>("branch >1 \n return");
    program.block_mut(NodeId::new(1)).code.clear();
    assert_eq!(
        Passes::new().tidy(&mut program).unwrap_err().to_string(),
        "block 1 has no terminator"
    );
}

/// Describes one statement too many in block 1, which is a phi if it says so. It implements `Edit` alone.
struct Careless(Program<false>, bool);

impl Graph for Careless {
    fn node_bound(&self) -> usize {
        self.0.node_bound()
    }

    fn successors(&self, node: NodeId) -> impl Iterator<Item = NodeId> {
        self.0.successors(node)
    }
}

impl NodeList for Careless {}

impl Statements for Careless {
    type Variable = Variable;
    type Expression = Op;

    fn describe(&self, node: NodeId, block: &mut Block<Variable, Op>) {
        self.0.describe(node, block);
        match (node.index(), self.1) {
            (1, true) => _ = block.statement().phi_uses([]).defines([9]),
            (1, false) => _ = block.statement(),
            _ => {}
        }
    }
}

impl Edit for Careless {
    type Statement = Instruction;
    const HAS_PARAMETERS: bool = false;

    fn entry(&self) -> NodeId {
        self.0.entry
    }

    fn take_statements(&mut self, block: NodeId) -> impl IntoIterator<Item = Instruction> {
        self.0.take_statements(block)
    }

    fn put_statements(&mut self, block: NodeId, statements: impl Iterator<Item = Instruction>) {
        self.0.put_statements(block, statements);
    }

    fn rename_uses(&mut self, _: &mut Instruction, _: impl Fn(Variable) -> Variable) {
        panic!("an edit has begun");
    }

    fn set_edge(&mut self, _: &mut Instruction, _: usize, _: NodeId, _: &[Variable]) {
        panic!("an edit has begun");
    }

    fn set_phis(
        &mut self,
        _: NodeId,
        _: impl Iterator<Item = (Variable, Vec<(NodeId, Variable)>)>,
    ) {
        panic!("an edit has begun");
    }
}

#[test]
fn a_description_that_disagrees_with_the_ir_is_refused() {
    let program = parse("3 = add 1 2; branch >1 \n return 3");
    for (is_phi, message) in [
        (false, "block 1 describes 2 statements after its phis, but gives 1"),
        (true, "statement 1.1 must come first"),
    ] {
        let mut careless = Careless(program.clone(), is_phi);
        let error = Passes::new().move_code(&mut careless).unwrap_err().to_string();
        assert!(error.starts_with(message), "{error}");
        assert_eq!(careless.0, program);
    }
}
