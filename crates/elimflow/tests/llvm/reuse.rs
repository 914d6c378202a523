//! One `Code` answers any series of questions as a fresh one answers each.

use std::hash::Hash;
use std::panic::{RefUnwindSafe, UnwindSafe};

use elimflow::dataflow::classic::{Analysis, AnalysisError};
use elimflow::graph::{NodeId, NodeList};
use elimflow::llvm::Code;
use elimflow_testkit::rng;

use crate::for_each_body;

/// It has a phi, and a temporary that feeds an expression in another block.
const LOOP: &str = "
define i32 @f(i32 %n) {
entry:
  %sum = alloca i32
  store i32 0, ptr %sum
  %first = load i32, ptr %sum
  br label %head
head:
  %i = phi i32 [ %n, %entry ], [ %less, %head ]
  %stale = add i32 %first, 1
  store i32 %stale, ptr %sum
  %old = load i32, ptr %sum
  %twice = mul i32 %old, 2
  %less = sub i32 %i, 1
  br i1 undef, label %head, label %end
end:
  ret i32 %twice
}";

const QUESTIONS: [fn(&Code<'_>) -> String; 6] = [
    |code| sets(code, code.live_variables(&Default::default())),
    |code| sets(code, code.reaching_definitions(&Default::default())),
    |code| sets(code, code.available_expressions(&Default::default())),
    |code| sets(code, code.very_busy_expressions(&Default::default())),
    |code| format!("{:?}", code.phis()),
    |code| {
        let form = code.ssa();
        let link = |id| (form.load(id), form.ssa().value_of(id).map(|it| (it, form.store(it))));
        format!("{:?}", Vec::from_iter(form.ssa().uses().map(link)))
    },
];

fn sets<F: Eq + Hash + std::fmt::Debug>(
    code: &Code<'_>,
    analysis: Result<Analysis<F>, AnalysisError>,
) -> String {
    let listed = analysis.map(|analysis| {
        let ends = |node: NodeId| [analysis.top(node), analysis.bottom(node)];
        let sets = code.nodes().flat_map(ends).map(|set| set.map(Vec::from_iter));
        format!("{:?} {:?}", analysis.facts(), Vec::from_iter(sets))
    });
    format!("{listed:?}")
}

#[test]
fn an_answer_does_not_depend_on_the_questions_before_it() {
    let (mut rng, faulty) = (rng(), LOOP.replace("%n, %entry", "%n, %end"));
    for text in [LOOP, &faulty, include_str!("expressions.ll")] {
        for_each_body(text, |body| {
            let fresh = QUESTIONS.map(|ask| ask(&Code::new(body)));
            assert_eq!(fresh[0].starts_with("Err"), text == faulty);
            for _ in 0..30 {
                let code = Code::new(body);
                for index in (0..8).map(|_| rng.usize(..QUESTIONS.len())) {
                    assert_eq!(QUESTIONS[index](&code), fresh[index], "question {index}");
                }
            }
        });
    }
}

#[test]
fn threads_share_one_code() {
    fn shared<T: Send + Sync + Unpin + UnwindSafe + RefUnwindSafe>(value: &T) -> &T {
        value
    }
    for_each_body(LOOP, |body| {
        let code = Code::new(body);
        std::thread::scope(|scope| {
            for ask in QUESTIONS {
                let (code, fresh) = (shared(&code), ask(&code.clone()));
                scope.spawn(move || (0..200).for_each(|_| assert_eq!(ask(code), fresh)));
            }
        });
    });
}
