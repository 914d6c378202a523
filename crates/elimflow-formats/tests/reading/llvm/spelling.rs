//! Aliases, escapes and numbers. What is expected is what `llvm-as` and `llvm-dis` make of them.

use super::each;
use crate::{PRINTED, functions, sketches};

const ALIASES: &str =
    "%int = type i32\n%\"two ints\" = type <2 x %int>\n%pair = type { %int, i8 }\n";

/// A typed constant as LLVM would print it.
fn canonical(constant: &str) -> String {
    let text = format!(
        "{PRINTED}{ALIASES}define void @f() {{\n  store {constant}, ptr null\n  ret void\n}}"
    );
    let mut all = each(&text, |definition| {
        let body = definition.body().unwrap();
        let stored = &body.instructions(body.function().graph().entry())[0].operands()[0];
        format!("{} {}", body.canonical_type(stored), body.canonical_constant(stored))
    });
    all.remove(0)
}

#[test]
fn every_spelling_of_a_constant_gives_the_printed_one() {
    let cases: &[(&str, &[&str])] = &[
        ("i32 16", &["i32 016", "i32 u0x10", "%int 16", "i032 16", "%\"\\69nt\" 16"]),
        ("i8 -1", &["i8 255", "i8 u0xFf", "i8 s0x7F", "i8 s0x0001", "i8-1"]),
        ("i64 0", &["i64 -0", "i64 zeroinitializer", "i64 s0x0"]),
        ("i128 -1", &["i128 340282366920938463463374607431768211455"]),
        ("i1 true", &["i1 1", "i1 -1", "i1true"]),
        (
            "double 1.000000e+00",
            &["double 1.", "double+1.0", "double 10.e-1", "double 0x3ff0000000000000"],
        ),
        ("double -0.000000e+00", &["double -0.0", "double 0x8000000000000000"]),
        ("double 0x3FF3C0C9539B8887", &["double 1.234567"]),
        ("float 0x7FF0000000000000", &["float 0x7ff0000000000000"]),
        ("half 0xHBE00", &["half -1.5", "half 0xHbe00"]),
        ("half 0xH0001", &["half 0x3E70000000000000"]),
        ("bfloat 0xR3FC0", &["bfloat 1.5"]),
        ("ptr null", &["ptr zeroinitializer"]),
        ("ptr @g", &["ptr @\"g\"", "ptr @\"\\67\""]),
        ("ptr @\"\\FF\\\\\"", &["ptr @\"\\ff\\5C\""]),
        (
            "<2 x i32> <i32 1, i32 -1>",
            &["%\"two ints\"<%int u0x1,i32 4294967295>", "<2x i32 ; c\n> < i32 1 , i32 -1 >"],
        ),
        ("%pair { i32 1, i8 2 }", &["%\"pair\" {%int 1,i8 2}"]),
        ("[1 x i8] c\"\\0A\"", &["[u0x1 x i8] c\"\\0a\""]),
        (
            "ptr addrspace(1) getelementptr (i8, ptr @g, i64 1)",
            &["ptr addrspace ( 1 ) getelementptr(i8,ptr@g,i64 01)"],
        ),
    ];
    for (printed, others) in cases {
        for spelling in others.iter().chain([printed]) {
            assert_eq!(canonical(spelling), *printed, "{spelling}");
        }
    }
}

#[test]
fn aliases_that_double_in_size_are_not_all_expanded() {
    let aliases = (1..100).map(|next| format!("%t{next} = type [1 x {{%t{0}, %t{0}}}] ", next - 1));
    let text = format!(
        "%t0 = type i8 {} define void @f() {{ alloca %t99 ret void }}",
        String::from_iter(aliases)
    );
    let lengths = each(&text, |definition| {
        let body = definition.body().unwrap();
        body.canonical_type(&body.instructions(body.function().graph().entry())[0].operands()[0])
            .len()
    });
    assert!(lengths[0] <= 1024);
}

#[test]
fn an_alias_may_stand_wherever_a_type_does() {
    let text = r#"
        %bool = type i1
        %block = type label
        %action = type void (i32)
        %maker = type %action* ()
        define void @f(%bool %bool) {
          call %action @g(i32 1)
          call %maker @make()
          call void (i32)* () @make()
          br %bool %bool, label %3, %block %4
          switch %bool 0, %block %4 [ %bool 1, label %3 ]
          ret void
        }"#;
    for header in ["", PRINTED] {
        assert_eq!(sketches(&format!("{header}{text}")), ["f: *0→3,4 3→4,3 4"]);
    }
}

#[test]
fn names_are_compared_by_their_bytes() {
    let text = r#"define void @f(i1 %"") {
          br i1 %00, label %"\ff", label %"\5CFF"
        "\FF": br label %2
        "\\FF": br label %2
        "": br label %3, !my\20note !{}
        003: ret void
        }"#;
    assert_eq!(sketches(text), [r"f: *1→\FF,\FF \FF→2 \FF→2 2→3 3"]);
}

#[test]
fn weights_may_be_spelt_in_any_way() {
    for (attachment, node) in [
        ("!prof !1", r#"!1 = !{!"branch_weights", %int u0x1, i64 03}"#),
        (r"!pro\66 ! 01", r#"! 1=distinct ! { ! "branch\5fweights", !"expected", i8 85, i8 -1 }"#),
        ("!prof !9, !prof !1", r#"!1 = metadata !{metadata !"branch_weights", i32 1, i32 3}"#),
    ] {
        let text = format!(
            "{PRINTED}{ALIASES}define void @f(i1 %c) {{\na:\n  br i1 %c, label %a, label %a, {attachment}\n}}\n{node}\n"
        );
        assert_eq!(functions(&text)[0].probabilities().unwrap().as_slice(), [0.25, 0.75], "{text}");
    }
}
