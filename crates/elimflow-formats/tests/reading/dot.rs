use elimflow_formats::{Limit, ReadOptions, Warning, read};
use elimflow_testkit::on_small_stack;

use crate::{DRAWINGS, assert_refused, sketch, sketches, try_read};

#[test]
fn drawings_by_hand_and_by_compilers() {
    assert_eq!(
        sketches(DRAWINGS),
        [
            "handmade: dead→c c→say \"bye\",-1.5,head *Entry→head head→i < n,c i < n→say \"bye\",-1.5 say \"bye\" -1.5",
            "-: *x→y y→x",
            "area: bb 2→bb 2 *ENTRY→bb 2 EXIT",
            "area: *ENTRY→EXIT EXIT",
            "<impl at (a).rs>::go: bb1→bb0 *bb0",
            "main: *2→for.cond for.cond→for.cond",
        ]
    );
}

#[test]
fn statements_draw_what_graphviz_draws() {
    for (body, expected) in [
        ("a -> b a -> b", "*a→b,b b"),
        ("a -> {b -> c} -> d", "*a→b,c b→c,d c→d d"),
        ("subgraph s {b} a -> subgraph s {c}", "b *a→b,c c"),
        ("a -> {} -> b", "*a b"),
        ("a -> b [dir=back] b -> c [dir=both]", "a *b→a,c c→b"),
        ("{edge [style=invis] a -> b} a -> c", "*a→c b c"),
        (
            r#""a\\" -> "line \
break" -> <html>"#,
            r"*a\\→line break line break→html html",
        ),
        ("for.cond->0x10->-2 // all ids", "*for.cond→0x10 0x10→-2 -2"),
        (r#"node [label="\N!"] a -> b"#, "*a!→b! b!"),
        (r#"a [label=same] b [label=same] c [label="x = 1\ny = 2"] a -> b -> c"#, "*a→b b→c c"),
        ("a [label=same] b [label=same] c [label=a] a -> b -> c", "*a→b b→c c"),
        ("subgraph cluster_0 {a -> b}", "*a→b b"),
        ("subgraph cluster_0 {a} subgraph cluster_1 {b} a -> b", "*a→b b"),
    ] {
        assert_eq!(sketches(&format!("digraph g {{{body}\n}}")), [format!("g: {expected}")]);
    }
}

#[test]
fn separate_clusters_are_functions() {
    let text = "digraph { subgraph cluster_0 { label=f a -> b } subgraph cluster_g { c } b -> c [style=invis] }";
    assert_eq!(sketches(text), ["f: *a→b b", "g: *c"]);
}

#[test]
fn only_a_real_guess_at_the_entry_is_reported() {
    for (body, entry, is_guess) in [
        ("b -> c a -> b legend", "a", false),
        ("a -> start -> a dead -> x", "start", false),
        ("start -> b init -> start", "init", false),
        ("lonely", "lonely", false),
        ("a -> b -> a", "a", true),
        ("c a -> c b -> c", "a", true),
    ] {
        let text = format!("digraph {{ {body} }}");
        let document = read(text.as_bytes(), &ReadOptions::new()).unwrap();
        let definition = document.definitions().next().unwrap();
        let function = definition.function().unwrap();
        assert_eq!(function.label(function.graph().entry()), entry);
        assert_eq!(
            matches!(definition.warnings(), [Warning::GuessedEntry { label, .. }] if label == entry),
            is_guess
        );
    }
}

#[test]
fn the_entry_can_be_named_by_label_id_or_index() {
    let text = b"digraph { a -> b -> a b [label=second] }";
    for entry in ["second", "b", "1"] {
        let document = read(text, &ReadOptions::new().with_entry(entry)).unwrap();
        assert_eq!(sketch(&document.functions().unwrap()[0]), "-: a→second *second→a");
        assert!(document.definitions().all(|definition| definition.warnings().is_empty()));
    }
    let error = try_read(text, &ReadOptions::new().with_entry("secnod")).unwrap_err();
    assert!(error.message().contains("did you mean `second`"), "{error}");
}

#[test]
fn a_bad_statement_is_refused_on_its_line() {
    for (rest, words) in [
        ("a -- b }", "undirected"),
        ("a -> }", "a node after `->`"),
        ("a -> node }", "keyword"),
        ("node -> a }", "needs quotes"),
        ("a -> bb-1 }", "hyphen"),
        ("a [label] }", "`=`"),
        ("a -> \"b }\n\n", "never closed"),
        ("a [label=<<b>] }", "never closed"),
        ("a /* }", "never closed"),
        ("a -> b\n", "end of the input"),
        ("a } }", "`digraph`"),
    ] {
        assert_refused(&format!("digraph {{\n{rest}"), 2, words);
    }
    assert_refused("graph { a -- b }", 1, "undirected");
    assert_refused("digraph { a }\ndigraph { }", 2, "no nodes");
}

#[test]
fn nesting_needs_no_stack() {
    let text = format!("digraph {{ a -> {}b{} }}", "{".repeat(200_000), "}".repeat(200_000));
    on_small_stack(|| {
        assert_eq!(try_read(&text, &ReadOptions::new()).unwrap_err().limit(), Some(Limit::Nesting));
        let functions = try_read(&text, &ReadOptions::new().with_limit(Limit::Nesting, 200_000));
        assert_eq!(sketch(&functions.unwrap()[0]), "-: *a→b b");
    });
}

#[test]
fn long_tokens_need_no_stack() {
    let long = "é*\\\\".repeat(100_000);
    let text = format!("digraph {{ /*{long}*/ a [label=\"{long}\"] }}");
    on_small_stack(|| assert_eq!(sketches(&text), ["-: *a"]));
}

#[test]
fn a_product_of_subgraphs_is_refused_before_it_is_drawn() {
    let nodes = String::from_iter((0..20_000).map(|node| format!("{node} ")));
    let error = try_read(format!("digraph {{ {{{nodes}}} -> {{{nodes}}} }}"), &ReadOptions::new());
    assert_eq!(error.unwrap_err().limit(), Some(Limit::Edges));
}
