//! Analyses of values on small programs whose right answers are known, and the steps of large ones.

use std::cell::{Cell, RefCell};

use elimflow_ssa::code::{Code, Location};
use elimflow_ssa::*;

use crate::intervals::{ALL, Interval, Text, hull, widen};

type Solution<'a, 't> = ValueSolution<'a, &'t str, Interval>;

/// Finds intervals, and lists the rounds in which it has widened. It joins in the first `delay`.
fn ranges<'a, 't>(
    text: &'t Text,
    code: &'a Code<&'t str>,
    delay: usize,
    passes: usize,
) -> (Solution<'a, 't>, Vec<usize>) {
    let rounds = RefCell::new(Vec::new());
    let lattice = Lattice::new(hull).with_widening(|round, old, new| {
        rounds.borrow_mut().push(round);
        if round < delay { *new } else { widen(old, new) }
    });
    let solution = ValueAnalysis::forward(lattice, ALL)
        .on_statement(|at, values| text.evaluate(at, values))
        .on_edge(|edge, values| text.can_take(edge, values))
        .on_constant(|phi, edge| text.constant(phi, edge))
        .with_narrowing(passes)
        .solve(code);
    (solution.unwrap(), rounds.into_inner())
}

fn text(blocks: &[(&str, &[usize])]) -> Text {
    Text::new(blocks)
}

fn node(index: usize) -> NodeId {
    NodeId::new(index)
}

/// `for (i = 0; i < 200; i++) previous = i`, and then a test that `i` is 200.
fn counting_loop() -> Text {
    text(&[
        ("pass 0 0 -1", &[1]),
        ("take i previous; less i 200", &[2, 3]),
        ("add next i 1; pass 0 next i", &[1]),
        ("less i 201", &[4, 5]),
        ("", &[]),
        ("add late 1 1", &[]),
    ])
}

#[test]
fn a_choice_is_not_widened() {
    let text = text(&[("pass 0 1; pass 1 2", &[1, 1]), ("take x", &[])]);
    let code = text.code();
    let (solution, rounds) = ranges(&text, &code, 0, 0);
    assert_eq!((solution.value(&"x"), rounds), (Some(&(1, 2)), vec![]));
}

#[test]
fn a_counter_is_refined_in_the_body_and_narrowed_after_it() {
    let text = counting_loop();
    let code = text.code();
    let (widened, rounds) = ranges(&text, &code, 0, 0);
    assert_eq!(widened.value(&"i"), Some(&(0, ALL.1)));
    assert_eq!(widened.value_in(node(2), &"i"), Some(&(0, 199)));
    // It stands in the header, but closes no cycle.
    assert_eq!((widened.value(&"previous"), rounds), (Some(&(-1, 199)), vec![0]));
    assert!(widened.is_executable(node(5)));

    let (narrowed, _) = ranges(&text, &code, 0, usize::MAX);
    let seen = [1, 2, 3, 5].map(|block| narrowed.value_in(node(block), &"i").copied());
    assert_eq!(seen, [Some((0, 200)), Some((0, 199)), Some((200, 200)), None]);
    assert!(!narrowed.can_take(Edge::new(node(3), 1, node(5))));
    assert_eq!(narrowed.value(&"late"), None);
}

#[test]
fn widening_is_told_the_round() {
    let text = text(&[
        ("pass 0 0", &[1]),
        ("take i; add one i 1; add two i 2; pass 0 one; pass 1 two", &[1, 1]),
    ]);
    // Both edges of a sweep belong to one round.
    assert_eq!(ranges(&text, &text.code(), 2, 0).1, [0, 0, 1, 1, 2]);
}

#[test]
fn a_refinement_reaches_a_phi_on_the_edge_of_a_loop() {
    let text = text(&[
        ("pass 0 0", &[1]),
        ("take i; add next i 1; pass 0 next; less next 10", &[1, 2]),
        ("", &[]),
    ]);
    let code = text.code();
    assert_eq!(ranges(&text, &code, 0, 1).0.value(&"i"), Some(&(0, 9)));
}

#[test]
fn a_refinement_does_not_hold_where_another_way_joins() {
    let text = text(&[("less n 0", &[1, 2]), ("", &[2]), ("", &[])]);
    let code = text.code();
    let (solution, _) = ranges(&text, &code, 0, 0);
    let seen = [0, 1, 2].map(|block| *solution.value_in(node(block), &"n").unwrap());
    assert_eq!(seen, [ALL, (ALL.0, -1), ALL]);
}

#[test]
fn a_variable_with_several_definitions_is_not_refined() {
    let text =
        text(&[("add n 1 1; less n 10", &[1, 2]), ("add n 50 0; add copy n 0", &[]), ("", &[])]);
    let code = text.code();
    let (solution, _) = ranges(&text, &code, 0, 0);
    assert_eq!([solution.value(&"copy"), solution.value_in(node(1), &"n")], [Some(&ALL); 2]);
}

#[test]
fn a_cycle_through_a_refinement_is_widened_too() {
    let text = text(&[
        ("pass 0 1", &[1]),
        ("take bound; less n bound", &[2, 3]),
        ("add more n 2; pass 0 more", &[1]),
        ("", &[]),
    ]);
    let code = text.code();
    assert_eq!(ranges(&text, &code, 0, 0).0.value(&"bound"), Some(&ALL));
}

#[test]
fn a_lattice_that_never_settles_is_an_error() {
    let text = text(&[("pass 0 0", &[1]), ("take i; add next i 1; pass 0 next", &[1])]);
    let mut analysis = ValueAnalysis::forward(Lattice::new(hull), ALL)
        .on_statement(|at, values| text.evaluate(at, values))
        .on_constant(|_, _| (0, 0));
    assert_eq!(analysis.solve(&text.code()).unwrap_err().node, node(1));
    assert_eq!(
        analysis.with_budget(50).solve(&text.code()).unwrap_err().to_string(),
        "the values near node 1 still change after the budget of 50 steps; \
         a lattice of infinite height needs widening"
    );
}

#[test]
fn a_call_can_say_that_it_never_returns_or_never_leaves() {
    let text = text(&[
        ("call a 1; two x y 7; call b 0; add z 1 1; call c 1", &[1, 2]),
        ("", &[]),
        ("", &[]),
    ]);
    let code = text.code();
    for (throwing, is_handler_run) in [(0, true), (2, true), (4, false)] {
        let mut asked = Vec::new();
        let solution = ValueAnalysis::forward(Lattice::new(hull), ALL)
            .on_statement(|at, values| {
                asked.push(at.index());
                text.evaluate(at, values);
            })
            .on_edge(|_, values| values.leaves_at().is_none_or(|at| at.index() == throwing))
            .solve(&code)
            .unwrap();
        assert_eq!(asked, [0, 1, 2]);
        let results = ["a", "x", "y", "b", "z"].map(|name| solution.value(&name).copied());
        assert_eq!(results, [Some(ALL), Some((7, 7)), Some((7, 7)), None, None]);
        assert_eq!([2, 3].map(|at| solution.reaches(Location::new(node(0), at))), [true, false]);
        assert_eq!([1, 2].map(|at| solution.is_executable(node(at))), [is_handler_run, false]);
    }
}

#[test]
fn a_block_goes_on_once_its_call_is_found_to_return() {
    let text = text(&[
        ("pass 0 0", &[1]),
        ("take x; call a x; add after 2 2", &[2, 3]),
        ("pass 0 1", &[1]),
        ("", &[]),
    ]);
    let code = text.code();
    let (solution, _) = ranges(&text, &code, 0, 0);
    assert_eq!(["a", "after"].map(|name| solution.value(&name)), [Some(&ALL), Some(&(4, 4))]);
    assert!(solution.is_executable(node(3)));
}

#[test]
fn an_invoke_passes_its_result_only_once_it_returns() {
    // Both edges lead to block 2, which goes round again if `again` is 1.
    for (again, result, joined) in [(0, None, (-5, -5)), (1, Some((0, 1)), (-5, 1))] {
        let latch = format!("take p; pass 0 {again}");
        let text = text(&[
            ("pass 0 0", &[1]),
            ("take x; call a 1; pass 0 -5; pass 1 r; invoke r x", &[2, 2]),
            (&latch, &[1]),
        ]);
        let code = text.code();
        let (solution, _) = ranges(&text, &code, 0, 0);
        assert_eq!(["r", "p"].map(|name| solution.value(&name).copied()), [result, Some(joined)]);
    }
}

#[test]
fn a_statement_may_ask_about_any_variable_and_edge() {
    let text = text(&[("peek x; peek y", &[1]), ("add late 3 4", &[2]), ("", &[])]);
    let code = text.code();
    let solution = ValueAnalysis::forward(Lattice::new(hull), ALL)
        .on_statement(|at, values| match text.line(at)[1] {
            "x" => values.set(&"x", values.try_get(&"late").copied().unwrap_or((0, 0))),
            "y" => values.set(&"y", (0, values.can_take(Edge::new(node(1), 0, node(2))).into())),
            _ => text.evaluate(at, values),
        })
        .solve(&code)
        .unwrap();
    assert_eq!(["x", "y"].map(|name| solution.value(&name)), [Some(&(0, 7)), Some(&(0, 1))]);
}

#[test]
fn what_is_not_said_is_unknown() {
    let text =
        text(&[("take argument; add twice 1 1; add twice 1 1; pass 0 5", &[1]), ("take x", &[])]);
    let code = text.code();
    let solution = ValueAnalysis::forward(Lattice::new(hull), ALL)
        .on_statement(|at, values| text.evaluate(at, values))
        .on_start(|_| (1, 9))
        .solve(&code)
        .unwrap();
    assert!(solution.values().eq([(&"argument", &(1, 9)), (&"twice", &ALL), (&"x", &ALL)]));
    let empty = Code::<u8>::new();
    let solution = ValueAnalysis::forward(Lattice::new(hull), ALL).solve(&empty).unwrap();
    assert!(!solution.is_executable(node(0)));
}

#[test]
fn a_backward_analysis_widens_round_a_loop() {
    // How much is still to be added to each variable: without end inside the loop.
    let text = counting_loop();
    let code = text.code();
    let lattice = Lattice::new(|a: &u32, b| *a.max(b)).with_widening(|_, _, _| u32::MAX);
    let solution = ValueAnalysis::backward(lattice, 0)
        .on_statement(|at, values| {
            if let ["add", sum, term, _] = text.line(at)[..] {
                values.set(&term, values.get(&sum).saturating_add(1));
            }
        })
        .solve(&code)
        .unwrap();
    assert_eq!(["i", "previous"].map(|name| solution.value(&name)), [Some(&u32::MAX), None]);
}

#[test]
fn a_phi_with_many_operands_and_users_takes_linear_work() {
    const WIDTH: usize = 8000;
    // A loop round a chain of tests. Each reads `state`, and may go back to the top with another.
    let mut blocks = vec![("pass 0 0".to_owned(), vec![1]), ("take state".to_owned(), vec![2])];
    let test = |k| (format!("add x{k} state 0; pass 0 {k}"), vec![1, k + 3]);
    blocks.extend((0..WIDTH).map(test).chain([(String::new(), vec![])]));
    let (text, joins, evaluations) = (Text::new(&blocks), Cell::new(0), Cell::new(0));
    let code = text.code();
    let join = |a: &Interval, b: &Interval| {
        joins.set(joins.get() + 1);
        hull(a, b)
    };
    let solution = ValueAnalysis::forward(Lattice::new(join), ALL)
        .on_statement(|at, values| {
            evaluations.set(evaluations.get() + 1);
            text.evaluate(at, values);
        })
        .on_constant(|phi, edge| text.constant(phi, edge))
        .with_budget(10 * WIDTH as u64)
        .solve(&code)
        .unwrap();
    assert_eq!(solution.value(&"x0"), Some(&(0, WIDTH as i64 - 1)));
    assert!(joins.get() < 5 * WIDTH && evaluations.get() < 5 * WIDTH);
}
