//! Pass logs, and warnings about LLVM IR.

use serde_json::json;

use crate::{Run, elimflow, json};

const JUMPS: &str =
    "define void @f() {\n  br label %next\nnext:\n  call void @g()\n  ret void\n}\n";
const RETURNS: &str = "define void @f() {\n  ret void\n}\n";

fn log(dumps: &[(&str, &str)]) -> String {
    dumps
        .iter()
        .map(|(pass, text)| format!("; *** IR Dump After {pass} on f ***\n{text}"))
        .collect()
}

fn passes() -> String {
    log(&[
        ("PromotePass", JUMPS),
        ("SimplifyCFGPass", JUMPS),
        ("EarlyCSEPass", JUMPS),
        ("SimplifyCFGPass", RETURNS),
    ])
}

#[test]
fn each_answer_names_its_pass() {
    let text = elimflow("dom").prints(&passes());
    assert!(text.contains("\nf after EarlyCSEPass (dump 2): dominator tree"), "{text}");
    assert!(elimflow("loops --format svg").prints(&passes()).contains("after EarlyCSEPass"));
    let last = json!({"name": "f", "idom": [null], "pass": "SimplifyCFGPass", "moment": "after", "dump": 3});
    assert_eq!(json("dom", &passes())[3], last);

    let converted = elimflow("convert --format json").prints(&passes());
    assert_eq!(json("dom", &converted).len(), 4);
}

#[test]
fn a_pass_is_chosen_by_name_or_by_dump() {
    let cases: [(&str, &[u64]); 6] = [
        ("SimplifyCFGPass", &[1, 3]),
        ("simplifycfg", &[1, 3]),
        ("early-cse", &[2]),
        ("mem2reg", &[0]),
        ("3", &[3]),
        ("2 --pass promote -f f", &[0, 2]),
    ];
    for (wanted, dumps) in cases {
        let answers = json(&format!("dom --pass {wanted}"), &passes());
        assert!(answers.iter().map(|answer| &answer["dump"]).eq(dumps), "{wanted}");
    }
    assert!(elimflow("dom --pass simplify").says(1, &passes()).contains("mean `SimplifyCFG`"));
    assert!(elimflow("dom sort.ll --pass sroa").says(1, "").contains("-print-after-all"));
}

#[test]
fn calls_are_those_of_the_last_chosen_dump() {
    assert_eq!(json("calls", &passes())[0]["external"], json!([[]]));
    assert_eq!(json("calls --pass early-cse", &passes())[0]["external"], json!([["g"]]));
}

#[test]
fn a_warning_appears_once_and_only_where_it_matters() {
    let function = "define void @f(i1 %c) {\n  call i32 @setjmp(ptr null) returns_twice\n  \
                    br i1 %c, label %a, label %a, !prof !7\na:\n  ret void\n}\n";
    let input = log(&[("SROAPass", function), ("GVNPass", function)]);
    let cases =
        [("dom", 0, 0), ("analyze frequency", 1, 0), ("analyze live", 0, 1), ("phis", 0, 1)];
    for (line, weights, returns) in cases {
        let said = elimflow(line).says(0, &input);
        let counts =
            ["!7", "setjmp"].map(|word| said.lines().filter(|it| it.contains(word)).count());
        assert_eq!(counts, [weights, returns], "{line}: {said}");
    }
}
