use super::{LOG, each};
use crate::{assert_refused, functions, sketches};

#[test]
fn each_function_of_a_log_is_read_with_its_pass() {
    assert_eq!(
        sketches(LOG),
        ["f: *0→1,1 1", "g: *0", "f: *0→1,1 1→1", "g: *0", "f: *0", "f: *0→1,1 1"]
    );
    let passes = each(LOG, |definition| {
        let pass = definition.pass().unwrap();
        format!("{} {pass} {:?}", pass.dump(), pass.argument())
    });
    assert_eq!(
        passes,
        [
            "0 at the start None",
            "0 at the start None",
            "1 after SimplifyCFGPass None",
            "2 before InlinerPass None",
            r#"3 after Function Integration/Inlining Some("inline")"#,
            r#"4 after Expand memcmp() to load/stores Some("expand-memcmp")"#,
        ]
    );
}

#[test]
fn a_dump_does_not_borrow_the_metadata_of_another() {
    let all = functions(LOG);
    let first_share = |index: usize| all[index].probabilities().map(|shares| shares.as_slice()[0]);
    assert_eq!([0, 2, 5].map(first_share), [Some(0.25), None, Some(0.5)]);
}

#[test]
fn a_banner_in_a_string_makes_no_log() {
    let text =
        "@s = constant [22 x i8] c\"*** IR Dump After X ***\"\ndefine void @f() { ret void }";
    assert_eq!(each(text, |definition| definition.pass().is_some()), [false]);
}

#[test]
fn a_log_without_whole_functions_says_how_to_get_them() {
    let banner = "*** IR Dump After LICMPass on loop %a in function f ***\n";
    assert_refused(&format!("{banner}a:\n  br label %a\n"), 3, "-print-module-scope");
    assert_refused(&format!("{banner} entry:\n-  br label %a\n+  ret void\n"), 3, "differences");
}

#[test]
fn a_function_that_the_next_banner_cuts_short_is_refused() {
    let banner = "; *** IR Dump After P on f ***\n";
    let text = format!("{banner}define void @f() {{\n  br label %a\n{banner}a:\n  ret void\n}}\n");
    assert_refused(&text, 4, "end of the input");
}
