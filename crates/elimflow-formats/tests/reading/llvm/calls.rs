use elimflow_formats::llvm::Callee::{self, Declared, Defined, Indirect};
use elimflow_formats::{ReadOptions, read};

use super::{LOG, each};
use crate::PRINTED;

fn calls(text: &str) -> Vec<Vec<Callee>> {
    each(text, |definition| definition.calls().unwrap())
}

#[test]
fn calls_and_invokes_are_listed_but_intrinsics_and_assembly_are_not() {
    let text = r#"
        define void @"7"() { ret void }
        define void @7() { ret void }
        define void @f(ptr %hook) {
          call void @7()
          call void @llvm.memset.p0.i64(ptr @f, i8 0, i64 1, i1 false)
          call void asm sideeffect "call f", ""()
          musttail call fastcc void @"\66"(ptr @"7")
          call i32 (ptr, ...) @"print\66"(ptr @f)
          call void %hook()
          call void bitcast (void (i8*)* @f to void ()*)()
          invoke void @"7"() to label %a unwind label %a
        a:
          ret void
        }"#;
    let expected =
        [Defined(1), Defined(2), Declared("printf".into()), Indirect, Indirect, Defined(0)];
    assert_eq!(calls(text)[2], expected);
}

#[test]
fn a_joined_module_calls_its_own_functions_and_those_that_others_export() {
    let module = |linkage: &str, name: &str| {
        format!(
            "{PRINTED}define {linkage} void @{name}() {{\n  call void @a()\n  call void @b()\n  ret void\n}}\n"
        )
    };
    let text = [module("internal", "a"), module("internal", "a"), module("", "b")].concat();
    assert_eq!(
        calls(&text),
        [[Defined(0), Defined(2)], [Defined(1), Defined(2)], [Declared("a".into()), Defined(2)]]
    );
}

#[test]
fn in_a_log_a_call_goes_to_the_latest_copy() {
    let all = calls(LOG);
    assert_eq!([&all[0], &all[4]], [&[Defined(1)], &[Defined(3)]]);
}

#[test]
fn other_formats_have_no_calls() {
    let document = read(b"digraph { a }", &ReadOptions::new()).unwrap();
    let error = document.definitions().next().unwrap().calls().unwrap_err();
    assert!(error.message().contains("the input is DOT"), "{error}");
}
