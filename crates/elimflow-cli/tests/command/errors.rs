//! Bad input ends with status 1, and a wrong call with 2.

use insta::assert_snapshot;

use crate::{EXAMPLE, Run, chain, elimflow};

fn transcript(status: i32, calls: &[(&str, &str)]) -> String {
    let run = |(line, input): &(&str, &str)| {
        format!("$ elimflow {line}\n{}\n", elimflow(line).says(status, input))
    };
    calls.iter().map(run).collect()
}

#[test]
fn bad_input() {
    let calls = [
        ("dom", "{\"nodes\": 2,\n \"edges\": [[0, 7]]}"),
        ("dom sort.ll -f serch", ""),
        ("dom sort.ll -f unheard_of", ""),
        ("analyze problem sort.ll", ""),
        ("analyze live sort.ll -f sort --why itme --at entry", ""),
        ("analyze live sort.ll -f sort --why item --at for.cnd", ""),
        ("analyze live sort.ll --why itme --at entry", ""),
        ("analyze problem --why x --at dead", EXAMPLE),
        ("sparse", &chain("plain", 2)),
    ];
    assert_snapshot!(transcript(1, &calls));
}

#[test]
fn a_message_names_its_file() {
    assert!(elimflow("dom sort.ll missing.ll").says(1, "").starts_with("error: missing.ll: "));
    assert!(elimflow("dom sort.c").says(1, "").starts_with("error: sort.c"));
    assert!(elimflow("phis").says(1, EXAMPLE).contains("LLVM"));
}

#[test]
fn wrong_calls() {
    let calls = [
        ("paths missing.ll --format svg", ""),
        ("analyze frequency missing.ll --solver worklist", ""),
        ("analyze frequency --why x --at a", EXAMPLE),
        ("dom - -", EXAMPLE),
    ];
    assert_snapshot!(transcript(2, &calls));
    for line in
        ["", "dom --jobs 0", "dom --solver adt", "paths --solver worklist", "analyze live --why x"]
    {
        assert!(elimflow(line).says(2, EXAMPLE).contains("help"), "{line}");
    }
}

#[test]
fn a_guessed_entry_is_reported() {
    let said = elimflow("dom").says(0, "digraph { b -> c; a -> c }");
    assert!(said.starts_with("warning: <stdin>") && said.contains("--entry"), "{said}");
    elimflow("dom --entry a").prints("digraph { b -> c; a -> c }");
}
