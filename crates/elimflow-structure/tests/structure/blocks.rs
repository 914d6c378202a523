use std::collections::BTreeSet;

use elimflow_structure::{BlockStep, Blocks, Cfg, Flowgraph, Options, StructureError};
use elimflow_testkit::shapes;

use crate::machine::Machine;
use crate::{for_each_trial, graphs};

fn blocks(graph: &Flowgraph) -> Blocks {
    Blocks::new(graph, graph.entry(), Options::new()).unwrap()
}

/// The steps in a short notation.
fn outline(node_count: usize, edges: &[(usize, usize)]) -> String {
    let word = |step: &BlockStep| match step {
        BlockStep::Node(node) => node.to_string(),
        BlockStep::Block(_) => "block".into(),
        BlockStep::Loop(_) => "loop".into(),
        BlockStep::If(..) => "if".into(),
        BlockStep::Else => "else".into(),
        BlockStep::End(_) => "end".into(),
        BlockStep::Br(jump) => format!("br:{}", jump.depth()),
        BlockStep::BrIf(_, jump) => format!("br_if:{}", jump.depth()),
        other => format!("{other:?}"),
    };
    let code = blocks(&shapes::graph(node_count, edges.iter().copied()));
    code.steps().iter().map(word).collect::<Vec<_>>().join(" ")
}

fn depth(graph: &Flowgraph) -> i32 {
    let code = blocks(graph);
    let depths = code.steps().iter().scan(0, |depth, step| {
        match step {
            BlockStep::Block(_) | BlockStep::Loop(_) | BlockStep::If(..) => *depth += 1,
            BlockStep::End(_) => *depth -= 1,
            _ => {}
        }
        Some(*depth)
    });
    depths.max().unwrap()
}

#[test]
fn every_edge_leads_to_its_target_through_its_code() {
    for_each_trial(|trial| {
        let code = Blocks::new(trial.graph, trial.graph.entry(), trial.options).unwrap();
        let added = trial.check(&Machine::of_blocks(&code)) + code.variable_count();
        assert_eq!(trial.is_reducible, added == 0, "{:?}", trial.graph);
    });
}

#[test]
fn no_step_is_idle() {
    for graph in graphs() {
        let code = blocks(&graph);
        let jumps = code.steps().iter().flat_map(|step| match step {
            BlockStep::Br(jump) | BlockStep::BrIf(_, jump) => std::slice::from_ref(jump),
            BlockStep::BrTable(_, jumps) => jumps,
            _ => &[],
        });
        let used: BTreeSet<_> = jumps.map(|jump| jump.label()).collect();
        for (at, step) in code.steps().iter().enumerate() {
            let mut ends = code.steps()[at + 1..].iter().map_while(|step| match step {
                BlockStep::End(label) => Some(*label),
                _ => None,
            });
            match step {
                BlockStep::Block(label) | BlockStep::Loop(label) => assert!(used.contains(label)),
                BlockStep::If(..) | BlockStep::Else => {
                    assert_eq!(ends.next(), None, "an empty arm");
                }
                BlockStep::Br(jump) | BlockStep::BrIf(_, jump) if !jump.repeats() => {
                    assert!(ends.all(|label| label != jump.label()), "a jump that could fall");
                }
                _ => {}
            }
        }
    }
}

#[test]
fn common_statements_are_tight() {
    assert_eq!(outline(4, &[(0, 1), (0, 2), (1, 3), (2, 3)]), "0 if 1 else 2 end 3");
    assert_eq!(outline(4, &[(0, 1), (0, 3), (1, 2), (1, 3), (2, 3)]), "0 if 1 br_if:0 2 end 3");
    assert_eq!(outline(4, &[(0, 1), (0, 3), (1, 2)]), "0 if 3 end 1 2");
    assert_eq!(outline(3, &[(0, 1), (0, 2), (1, 0)]), "loop 0 if 1 br:1 end end 2");
    assert_eq!(outline(3, &[(0, 1), (1, 0), (1, 2)]), "loop 0 1 br_if:0 end 2");
    assert_eq!(outline(2, &[(0, 1), (0, 1), (0, 1)]), "0 1");
}

#[test]
fn rows_of_statements_do_not_nest() {
    // Each statement has four nodes, and node 4 starts the next. Node 5 is the function's exit.
    let statements: [&[(usize, usize)]; 7] = [
        &[(0, 1), (0, 4), (1, 2), (2, 3), (3, 0)],
        &[(0, 1), (1, 2), (1, 4), (2, 3), (3, 0)],
        &[(0, 1), (0, 2), (1, 0), (1, 4), (2, 3)],
        &[(0, 1), (0, 4), (1, 2), (2, 3), (3, 5)],
        &[(0, 1), (0, 5), (1, 2), (1, 5), (2, 3), (3, 4)],
        &[(0, 1), (0, 4), (0, 2), (1, 3), (2, 3)],
        &[(0, 1), (0, 2), (1, 3), (1, 4), (2, 3), (2, 4)],
    ];
    for statement in statements {
        for is_mirrored in [false, true] {
            let row = |count: usize| {
                let name = |at, node| if node == 5 { 4 * count } else { 4 * at + node };
                let place =
                    |at| statement.iter().map(move |&(from, to)| (name(at, from), name(at, to)));
                let mut edges: Vec<_> = (0..count).flat_map(place).collect();
                if is_mirrored {
                    edges.reverse();
                }
                shapes::graph(4 * count + 1, edges)
            };
            assert_eq!(depth(&row(300)), depth(&row(30)), "{statement:?}");
        }
    }
    assert_eq!(depth(&shapes::early_exits(300)), 1);
}

#[test]
fn refilled_code_is_the_same_as_fresh() {
    let (mut cfg, mut code) = (Cfg::new(), Blocks::default());
    for graph in graphs() {
        cfg.read(&graph, graph.entry()).unwrap();
        code.refill(&cfg, Options::new()).unwrap();
        assert_eq!(code.steps(), blocks(&graph).steps());
    }
    let error = code.refill(&Cfg::new(), Options::new());
    assert!(matches!(error, Err(StructureError::NoSuchEntry { .. })));
    assert_eq!((code.steps(), code.label_count()), (&[][..], 0));
}
