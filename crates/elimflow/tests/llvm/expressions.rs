use elimflow::dataflow::classic::Analysis;
use elimflow::formats::llvm::Body;
use elimflow::graph::{DepthFirst, Flowgraph, Graph, NodeList, NodeMap};
use elimflow::llvm::Code;
use elimflow_testkit::{Rng, definitions, random, rng};

use crate::enumeration::{Facts, Oracle};
use crate::for_each_body;

const PROGRAMS: &str = include_str!("expressions.ll");

fn assert_agrees_with_enumeration(body: &Body<'_>, text: &str) {
    let tops = |analysis: Analysis<String>| -> NodeMap<Option<Facts>> {
        let top = |node| {
            Some(analysis.top(node)?.iter().map(|fact| fact.replace(['(', ')'], "")).collect())
        };
        body.function().graph().nodes().map(top).collect()
    };
    let (code, options) = (Code::new(body), Default::default());
    assert_eq!(
        tops(code.available_expressions(&options).unwrap()),
        Oracle(body).available(),
        "{text}"
    );
    assert_eq!(tops(code.very_busy_expressions(&options).unwrap()), Oracle(body).busy(), "{text}");
}

fn facts(body: &Body<'_>) -> Vec<String> {
    Code::new(body).available_expressions(&Default::default()).unwrap().facts().as_slice().to_vec()
}

#[test]
fn c_programs_agree_with_enumeration() {
    for_each_body(PROGRAMS, |body| {
        let name = body.function().name().unwrap();
        if name != "spelling" {
            assert_agrees_with_enumeration(body, name);
        }
    });
}

#[test]
fn facts_read_as_the_source_does() {
    let mut listing = String::new();
    for_each_body(PROGRAMS, |body| {
        listing +=
            &format!("{}\n    {}\n", body.function().name().unwrap(), facts(body).join("\n    "));
    });
    insta::assert_snapshot!(listing);
}

/// Loads, stores and sums, whose operands come from the same block or from one that dominates it.
fn random_function(rng: &mut Rng, graph: &Flowgraph) -> String {
    let dominators = definitions::dominators(graph, graph.entry());
    let (mut blocks, mut results) =
        (NodeMap::filled(graph.node_count(), String::new()), Vec::new());
    for node in DepthFirst::new(graph, graph.entry()).reverse_postorder() {
        let mut text = format!("b{node}:\n");
        for index in 0..rng.usize(..6) {
            let visible =
                Vec::from_iter(results.iter().filter(|(home, _)| dominators[node].contains(home)));
            let [left, right] =
                [(); 2].map(|()| rng.choice(&visible).map_or("1", |(_, name): &&(_, String)| name));
            let (result, variable) =
                (format!("%t{node}.{index}"), ["%a", "%b", "%c"][rng.usize(..3)]);
            let operation = match rng.u8(..5) {
                0 => {
                    text += &format!("  store i32 {left}, ptr {variable}\n");
                    continue;
                }
                1 | 2 => format!("load i32, ptr {variable}"),
                3 => format!("add i32 {left}, {}", 1 + left.len() % 2),
                _ => format!("mul i32 {left}, {right}"),
            };
            text += &format!("  {result} = {operation}\n");
            if !operation.starts_with("mul") {
                results.push((node, result));
            }
        }
        let targets =
            Vec::from_iter(graph.successors(node).map(|target| format!("label %b{target}")));
        blocks[node] = format!("{text}  indirectbr ptr null, [{}]\n", targets.join(", "));
    }
    let (entry, blocks) = (graph.entry(), blocks.as_slice().concat());
    format!(
        "define void @f() {{\n  %a = alloca i32 %b = alloca i32 %c = alloca i32 br label %b{entry}\n{blocks}}}"
    )
}

#[test]
fn random_programs_agree_with_enumeration() {
    let mut rng = rng();
    for size in (2..7).cycle().take(1000) {
        let graph = random::arbitrary(&mut rng, size);
        let text = random_function(&mut rng, &graph);
        for_each_body(&text, |body| assert_agrees_with_enumeration(body, &text));
    }
}

#[test]
fn variables_keep_their_sigil_where_a_short_name_would_mislead() {
    let text = "define void @f() {
        %a = alloca i8  %a.addr = alloca i8  %1 = alloca i8  %true = alloca i8
        %w = load i8, ptr %a  %x = load i8, ptr %a.addr  %y = load i8, ptr %1  %z = load i8, ptr %true
        add i8 %w, %x  add i8 %y, 1  add i8 %z, 1  add nsw i8 %z, 1  ret void }";
    for_each_body(text, |body| assert_eq!(facts(body), ["%a + %a.addr", "%1 + 1", "%true + 1"]));
}

#[test]
fn repeated_squaring_does_not_blow_up_the_labels() {
    let squares = String::from_iter((2..200).map(|last| format!("mul i8 %{last}, %{last}\n")));
    let text = format!("define void @f() {{ alloca i8  load i8, ptr %1  {squares} ret void }}");
    for_each_body(&text, |body| assert_eq!(facts(body).len(), 7));
}

#[test]
fn other_spellings_of_types_and_constants_make_no_other_expression() {
    let text = "
        %byte = type i8
        define void @f() {
          %n = alloca i8
          %v = load i8, ptr %n
          add i8 %v, -1
          add %byte %v, u0xFF
          sub i8 %v, 001
          ret void
        }";
    for_each_body(text, |body| assert_eq!(facts(body), ["n - 1"]));
}
