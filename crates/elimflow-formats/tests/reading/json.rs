use elimflow_formats::{Function, Limit, ReadOptions, read};
use elimflow_graph::{Direction, Meet, NodeId, NodeList};
use elimflow_testkit::{on_small_stack, samples};

use crate::{RELEASE, SAMPLES, assert_refused, functions, sketches, to_json, try_read};

/// The file uses every key. It must open in every later release, so never edit it.
#[test]
fn a_file_of_the_first_release_opens() {
    assert_eq!(
        sketches(RELEASE),
        ["count: done *start→loop loop→loop,done,done", "-: *0", "-: *0→1 1"]
    );
    let all = functions(RELEASE);
    assert_eq!(all[0].probabilities().unwrap().as_slice(), [1.0, 0.9, 0.075, 0.025]);
    assert_eq!(all[0].modifying().unwrap(), [1, 2].map(NodeId::new));

    let problem = all[0].problem().unwrap();
    assert_eq!((problem.direction(), problem.meet()), (Direction::Backward, Meet::Union));
    assert!(problem.facts().iter().eq(["i", "n"]) && problem.boundary().eq([0]));
    let nodes = || all[0].graph().nodes();
    assert!(nodes().map(|node| Vec::from_iter(problem.generated(node))).eq([
        vec![],
        vec![],
        vec![0, 1]
    ]));
    assert!(nodes().map(|node| Vec::from_iter(problem.killed(node))).eq([
        vec![],
        vec![0],
        vec![0]
    ]));

    let problem = all[2].problem().unwrap();
    assert_eq!((problem.direction(), problem.meet()), (Direction::Forward, Meet::Intersection));
    assert_eq!((problem.facts().len(), problem.boundary().len()), (3, 0));
}

#[test]
fn conversion_loses_nothing() {
    let mut all = Vec::from_iter(SAMPLES.iter().flat_map(functions));
    all.extend(samples(100).map(Function::new));
    assert_eq!(functions(to_json(&all)), all);
}

/// The first release refuses any key that it does not know, so never add to these.
#[test]
fn what_is_written_has_only_keys_of_the_first_release() {
    let keys = "name nodes entry edges probabilities modifying problem";
    let problem_keys = "direction meet facts boundary gen kill";
    let written = to_json(&Vec::from_iter(SAMPLES.iter().flat_map(functions)));
    for line in written.lines() {
        let function: serde_json::Value = serde_json::from_str(line).unwrap();
        for (object, known) in [(&function, keys), (&function["problem"], problem_keys)] {
            for key in object.as_object().into_iter().flat_map(|object| object.keys()) {
                assert!(known.split(' ').any(|it| it == key), "{key}");
            }
        }
    }
}

#[test]
fn keys_come_in_any_order_and_case() {
    let text = r#"{"Edges": [["b", "\u0061"]], "ENTRY": 1.0, "nodes": ["a", "b"]}"#;
    assert_eq!(sketches(text), ["-: a *b→a"]);
}

#[test]
fn a_later_version_is_recognised_before_its_keys() {
    assert_refused("{\"blocks\": [],\n\"version\": 2}", 2, "newer elimflow");
}

#[test]
fn a_bad_value_is_refused_on_its_line() {
    for (rest, words) in [
        (r#""egdes": []"#, "did you mean `edges`"),
        (r#""edges": [], "edges": []"#, "twice"),
        (r#""edges": [[0, 77]]"#, "no node 77"),
        (r#""edges": [[0, -1]]"#, "`-1`"),
        (r#""edges": [[0, 0.5]]"#, "`0.5`"),
        (r#""edges": [[0]]"#, "an edge such as"),
        (r#""edges": [[0, 1, 0]]"#, "an edge such as"),
        (r#""edges": [[0, "strat"]]"#, "did you mean `start`"),
        (r#""edges": [[0, "1"]]"#, "an index takes no quotes"),
        (r#""edges": [[0, NaN]]"#, "no NaN"),
        (r#"'edges': []"#, "double quotes"),
        (r#""edges": [[0, "twin"]]"#, "several nodes"),
        (r#""edges": [[0, 1],]"#, "a comma comes before"),
        (r#""edges": [] // none"#, "no comments"),
        (r#""edges": [], "entry": 3"#, "no node 3"),
        (r#""edges": [[0, 1]], "probabilities": [1.5]"#, "from 0 to 1"),
        (r#""edges": [[0, 1]], "probabilities": []"#, "0 probabilities for 1 edges"),
        (r#""edges": [], "problem": {"direction": "up"}"#, "forward, backward"),
    ] {
        assert_refused(
            &format!("{{\"nodes\": [\"start\", \"twin\", \"twin\"],\n{rest}}}"),
            2,
            words,
        );
    }
    assert_refused(r#"{"nodes": 0, "edges": []}"#, 1, "no nodes");
    assert_refused("{\"nodes\": 1, \"edges\": []}\n{\"nodes\": 1}", 2, "lacks the key `edges`");
    assert_refused("[]", 1, "no function");
    on_small_stack(|| assert_refused(&"[".repeat(200_000), 1, "end of the input"));
}

#[test]
fn an_object_with_a_bad_key_does_not_hide_the_others() {
    let text = br#"{"egdes": [], "name": "f"} {"name": "g", "nodes": 1, "edges": []}"#;
    let document = read(text, &ReadOptions::new()).unwrap();
    let outcomes = document.definitions().map(|it| (it.name(), it.function().is_ok()));
    assert!(outcomes.eq([(Some("f"), false), (Some("g"), true)]));
}

fn problem(nodes: u64, facts: u64, generated: &str) -> String {
    format!(
        r#"{{"nodes": {nodes}, "edges": [], "problem":
        {{"direction": "forward", "meet": "union", "facts": {facts}, "gen": {generated}, "kill": [[]]}}}}"#
    )
}

#[test]
fn sets_must_fit_the_graph_and_the_facts() {
    assert_refused(&problem(1, 3, "[[3]]"), 2, "no fact 3");
    assert_refused(&problem(1, 3, "[]"), 2, "`gen` has 0 sets for 1 nodes");
    assert_refused(&problem(1, 3, "[[], []]"), 2, "`gen` has 2 sets");
}

#[test]
fn limits_refuse_before_allocating_and_can_be_raised() {
    let passed = |text: &str, options| try_read(text, &options).unwrap_err().limit();
    let default = ReadOptions::new;
    assert_eq!(passed(&problem(4_000_000_000, 1, "[]"), default()), Some(Limit::Nodes));
    assert_eq!(passed(&problem(1, 1 << 40, "[[]]"), default()), Some(Limit::Facts));
    assert_eq!(passed(&problem(40_000_000, 40_000_000, "[]"), default()), Some(Limit::Cells));
    assert_eq!(passed(RELEASE, default().with_limit(Limit::Edges, 3)), Some(Limit::Edges));

    let raised = default().with_limit(Limit::Facts, u64::MAX);
    assert!(try_read(problem(1, 1 << 30, "[[]]"), &raised).is_ok());
    assert_eq!(passed(&problem(1, 1 << 32, "[[]]"), raised), Some(Limit::Facts));
}

#[test]
fn a_count_beyond_32_bits_has_no_limit_to_raise() {
    let refusal = |nodes| try_read(problem(nodes, 1, "[]"), &ReadOptions::new()).unwrap_err();
    assert_eq!(refusal(4_000_000_000).raisable_limit(), Some(Limit::Nodes));
    let beyond = refusal(5_000_000_000);
    assert_eq!((beyond.limit(), beyond.raisable_limit()), (Some(Limit::Nodes), None));
    assert!(beyond.message().contains("cannot be raised"), "{beyond}");
}
