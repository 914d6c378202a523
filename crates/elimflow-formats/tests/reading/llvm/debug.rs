use elimflow_formats::Definition;
use elimflow_formats::llvm::ValueId;
use elimflow_graph::NodeList;
use elimflow_testkit::on_small_stack;

use super::{DEBUG, each};

/// The lines of each block, and the name of each value that has one.
fn listing(definition: Definition<'_>) -> String {
    let body = definition.body().unwrap();
    assert_eq!(definition.has_debug_info(), body.debug_info().is_some());
    let Some(info) = body.debug_info() else { return "none".into() };
    let lines = body.function().graph().nodes().map(|node| match info.lines(node) {
        Some(lines) => format!("{}-{}", lines.start(), lines.end()),
        None => "?".into(),
    });
    let names = (0..body.value_count())
        .map(ValueId::new)
        .filter_map(|value| Some(format!("{}={}", body.value_label(value), info.name(value)?)));
    format!(
        "{} {}: {}",
        info.file(),
        Vec::from_iter(lines).join(" "),
        Vec::from_iter(names).join(" ")
    )
}

/// The listing of a function with this body, whose scope is `!1`, in a module with these nodes.
fn listed(body: &str, nodes: &str) -> String {
    let text = format!(
        "define void @f(i32 %a, i32 %b, ptr %p) !dbg !1 {{\n{body}\nret void }}\n\
         !0 = !DIFile(filename: \"src/f.c\")\n\
         !1 = distinct !DISubprogram(name: \"f\", file: !0)\n\
         !2 = !DILocation(line: 5, scope: !1)\n\
         !3 = !DILocalVariable(name: \"x\", scope: !1, line: 5)\n{nodes}"
    );
    each(&text, listing).remove(0)
}

#[test]
fn clang_and_rustc_give_names_and_lines() {
    insta::assert_snapshot!(each(DEBUG, listing).join("\n"));
}

#[test]
fn shadowed_and_inlined_variables_are_told_apart() {
    let variables = each(DEBUG, |definition| {
        let info = definition.body().unwrap().debug_info().unwrap();
        let all = info.variables().iter();
        Vec::from_iter(all.map(|it| format!("{} {} {}", it.name(), it.line().unwrap(), it.label())))
    });
    assert_eq!(
        variables[0],
        ["n 5 n", "sum 6 sum:6", "x 6 square::x:6", "i 7 i", "sum 8 sum:8", "x 9 square::x:9"]
    );
    let body =
        "#dbg_value(i32 %a, !3, !DIExpression(), !2) #dbg_value(i32 %b, !4, !DIExpression(), !2)";
    let twin = "!4 = !DILocalVariable(name: \"\\78\", scope: !1, line: 5)";
    assert_eq!(listed(body, twin), "src/f.c ?: %a=x:5#1 %b=x:5#2");
}

#[test]
fn only_a_value_that_is_the_variable_gets_its_name() {
    for (record, names) in [
        ("value(i32 %a, !3, !DIExpression(), !2)", "%a=x"),
        ("value(i32 %a, !3, !DIExpression(DW_OP_LLVM_fragment, 0, 32), !2)", "%a=x(%a)"),
        ("value(ptr %p, !3, !DIExpression(DW_OP_deref), !2)", "%p=x"),
        ("assign(i1 poison, !3, !DIExpression(), !9, ptr %p, !DIExpression(), !2)", "%p=x"),
        ("value(i32 %a, !3, !DIExpression(DW_OP_plus_uconst, 1, DW_OP_stack_value), !2)", ""),
        ("value(!DIArgList(i32 %a, i32 %b), !3, !DIExpression(), !2)", ""),
        ("declare(ptr %p, !3, !DIExpression(DW_OP_deref), !2)", ""),
        ("value(i32 %a, !99, !DIExpression(), !2)", ""),
        ("label(!3, !2)", ""),
    ] {
        assert_eq!(
            listed(&format!("#dbg_{record}"), ""),
            format!("src/f.c ?: {names}"),
            "{record}"
        );
    }
    let with_offset =
        "call void @llvm.dbg.value(metadata i32 %a, i64 0, metadata !3, metadata !4), !dbg !2";
    assert_eq!(listed(with_offset, "!4 = !DIExpression()"), "src/f.c ?: %a=x");
}

#[test]
fn lines_of_other_files_and_line_zero_are_left_out() {
    let body = "fence acquire, !dbg !2 fence acquire, !dbg !4 fence acquire, !dbg !5 fence acquire, !dbg !6";
    let scope =
        |file| format!("!DILexicalBlockFile(scope: !1, file: !DIFile(filename: \"{file}\"))");
    let nodes = format!(
        "!4 = !DILocation(line: 0, scope: !1) !5 = !DILocation(line: 900, scope: {}) \
         !6 = !DILocation(line: 7, scope: {})",
        scope("macros.h"),
        scope("/home/src/f.c")
    );
    assert_eq!(listed(body, &nodes), "src/f.c 5-7: ");
}

#[test]
fn a_function_without_its_metadata_has_no_debug_info() {
    assert_eq!(each("define void @f() !dbg !1 { ret void, !dbg !2 }", listing), ["none"]);
    assert_eq!(each("define void @f() !dbg !1 { ret void } !1 = !{}", listing), ["none"]);
}

#[test]
fn cycles_and_long_chains_of_inlining_end_without_a_stack() {
    let cycle = "!4 = !DILocation(line: 1, scope: !1, inlinedAt: !4)";
    assert_eq!(listed("fence acquire, !dbg !4", cycle), "src/f.c ?: ");

    let numbers = || 4..20_000;
    let body =
        String::from_iter(numbers().rev().map(|node| format!("fence acquire, !dbg !{node}\n")));
    let caller = |node| if node == 4 { 2 } else { node - 1 };
    let chain = String::from_iter(numbers().map(|node| {
        format!("!{node} = !DILocation(line: 1, scope: !1, inlinedAt: !{})\n", caller(node))
    }));
    let nest = format!(
        "!4 = {}!2{}",
        "!DILocation(line: 1, inlinedAt: ".repeat(20_000),
        ")".repeat(20_000)
    );
    on_small_stack(|| {
        assert_eq!(listed(&body, &chain), "src/f.c 5-5: ");
        assert_eq!(listed("fence acquire, !dbg !4", &nest), "src/f.c 5-5: ");
    });
}
