//! The `incremental` group: one edit against the fastest solve from scratch.
//!
//! Each large function gets a script of random edits, each followed by the one that undoes it. Both
//! count. A row sets the functions' median edits, summed, against their solves, summed; its details
//! give the same ratio for the mean and the 99th percentile.

mod scripts;

use std::hint::black_box;

use anyhow::{Result, ensure};
use elimflow::dataflow::genkill::{self, Options, Problem, Side, SolutionWorkspace, Solver};
use elimflow::dataflow::incremental::IncrementalSolution;
use elimflow::dominance::dynamic::DynamicDominators;
use elimflow::dominance::{DominatorWorkspace, ImmediateDominators};
use elimflow::graph::{Flowgraph, NodeList};

use self::scripts::{EdgeEdit, TransferEdit};
use super::Group;
use crate::corpus::{Corpus, Function};
use crate::report::{Report, Row, Table, duration};
use crate::timing::time;

pub(super) const GROUP: Group = Group { name: "incremental", contests: None, studies: Some(run) };

const LEAST_NODES: usize = 1000;
/// Each edit and each solve counts at its fastest of this many rounds.
const ROUNDS: usize = 5;
/// A solve runs this often in a row in each round, so that its tables are as warm as they can be.
const SOLVES_PER_ROUND: usize = 4;
/// Whole gen/kill solutions are compared after one edit in so many. Odd, to meet both kinds.
const CHECK_EVERY: usize = 199;

/// The row's name and its target.
const CASES: [(&str, f64); 3] = [
    ("incremental-facts/scratch", 20.0),
    ("incremental-edges/scratch", 5.0),
    ("dominator-updates/scratch", 5.0),
];

/// Seconds, on one function.
#[derive(Clone, Copy)]
struct Times {
    scratch: f64,
    median: f64,
    mean: f64,
    p99: f64,
}

fn run(corpus: &Corpus, report: &mut Report) -> Result<()> {
    let columns =
        ["function", "nodes", "solve", "transfer edit", "edge edit", "dominators", "edit"];
    let mut table = Table::new("Edits: median / mean / 99th percentile", &columns);
    let mut measured = CASES.map(|_| Vec::new());
    let is_large = |function: &&Function| {
        function.graph.node_count() >= LEAST_NODES && function.graph.edge_count() > 0
    };
    for program in &corpus.programs {
        for function in program.functions.iter().filter(is_large) {
            let (graph, problem) = (&function.graph, function.problem.as_ref());
            let transfers = problem.map(|problem| transfer_edits(graph, problem)).transpose()?;
            let edges = problem.map(|problem| edge_edits(graph, problem)).transpose()?;
            let all = [transfers.flatten(), edges, Some(dominator_edits(graph)?)];
            measured.iter_mut().zip(all).for_each(|(list, times)| list.extend(times));

            let scratch = |times: Option<Times>| times.map(|times| duration(times.scratch));
            let [transfers, edges, dominators] = all.map(|times| times.map(Times::spread));
            let name = format!("{} {}", program.name, function.name);
            let cells = [scratch(all[1]), transfers, edges, scratch(all[2]), dominators];
            let cells = cells.map(Option::unwrap_or_default);
            table.push([name, graph.node_count().to_string()].into_iter().chain(cells));
        }
    }
    report.tables.push(table);
    let filled = CASES.into_iter().zip(measured).filter(|(_, times)| !times.is_empty());
    report.rows.extend(filled.map(|((case, target), times)| row(case, target, &times)));
    Ok(())
}

fn row(case: &str, target: f64, times: &[Times]) -> Row {
    let sum = |part: fn(&Times) -> f64| times.iter().map(part).sum::<f64>();
    let other = sum(|times| times.scratch);
    let details = vec![
        ("mean_ratio", other / sum(|times| times.mean)),
        ("p99_ratio", other / sum(|times| times.p99)),
    ];
    let ours = sum(|times| times.median);
    Row { case: case.to_owned(), ours, other, target: Some(target), details }
}

impl Times {
    fn spread(self) -> String {
        [self.median, self.mean, self.p99].map(duration).join(" / ")
    }
}

/// `None` if no node generates a fact.
fn transfer_edits(graph: &Flowgraph, problem: &Problem) -> Result<Option<Times>> {
    let script = scripts::transfer_edits(graph, problem);
    let edit = |solution: &mut IncrementalSolution, edit: &TransferEdit| {
        let [generated, killed] = [&edit.generated, &edit.killed].map(|set| set.iter().copied());
        Ok(solution.set_transfer(edit.node, generated, killed)?)
    };
    (!script.is_empty()).then(|| solution_edits(graph, problem, &script, edit)).transpose()
}

fn edge_edits(graph: &Flowgraph, problem: &Problem) -> Result<Times> {
    solution_edits(graph, problem, &scripts::edge_edits(graph), |solution, &edit| {
        match edit {
            EdgeEdit::Delete(source, target) => _ = solution.delete_edge((source, target))?,
            EdgeEdit::Insert(source, target) => _ = solution.insert_edge(source, target)?,
        }
        Ok(())
    })
}

fn solution_edits<E>(
    graph: &Flowgraph,
    problem: &Problem,
    script: &[E],
    edit: impl Fn(&mut IncrementalSolution, &E) -> Result<()>,
) -> Result<Times> {
    let (entry, options) = (graph.entry(), Options::default());
    let mut solution = IncrementalSolution::new(graph, entry, problem.clone(), &options)?;
    for (index, step) in script.iter().enumerate() {
        edit(&mut solution, step)?;
        if index % CHECK_EVERY == 0 {
            let fresh = genkill::solve(solution.graph(), entry, solution.problem(), &options)?;
            let agrees = |node, side| match (solution.at(node, side), fresh.at(node, side)) {
                (Some(ours), Some(other)) => ours.eq(other),
                (ours, other) => ours.is_none() && other.is_none(),
            };
            let right = graph.nodes().all(|at| agrees(at, Side::Top) && agrees(at, Side::Bottom));
            ensure!(right, "the sets differ from a fresh solve after edit {index}");
        }
    }

    let mut workspace = SolutionWorkspace::new();
    let solvers = [Solver::Auto, Solver::Worklist, Solver::RoundRobin, Solver::Adt];
    let scratch = || {
        solvers.iter().try_fold(f64::INFINITY, |best, &solver| {
            let options = Options::default().with_solver(solver);
            let mut solve =
                || workspace.solve(graph, entry, problem, &options).map(|it| _ = black_box(it));
            solve()?;
            Ok(best.min(fastest(solve)))
        })
    };
    measure(script, |step| edit(&mut solution, step), scratch)
}

fn dominator_edits(graph: &Flowgraph) -> Result<Times> {
    let (entry, script) = (graph.entry(), scripts::edge_edits(graph));
    let mut dynamic = DynamicDominators::new(graph, entry);
    let edit = |dynamic: &mut DynamicDominators, &edit: &EdgeEdit| {
        match edit {
            EdgeEdit::Delete(source, target) => _ = dynamic.delete_edge((source, target))?,
            EdgeEdit::Insert(source, target) => _ = dynamic.insert_edge(source, target)?,
        }
        Ok(())
    };
    for (index, step) in script.iter().enumerate() {
        edit(&mut dynamic, step)?;
        let fresh = ImmediateDominators::new(dynamic.graph(), entry);
        let right = graph.nodes().all(|node| dynamic.idom(node) == fresh.idom(node));
        ensure!(right, "the dominators differ from fresh ones after edit {index}");
    }

    let mut workspace = DominatorWorkspace::new();
    let scratch = || Ok(fastest(|| _ = black_box(workspace.compute_immediate(graph, entry))));
    measure(&script, |step| edit(&mut dynamic, step), scratch)
}

fn fastest<T>(mut work: impl FnMut() -> T) -> f64 {
    (0..SOLVES_PER_ROUND).map(|_| time(&mut work).0).fold(f64::INFINITY, f64::min)
}

/// Times each step of `script`, taking turns with `scratch`, which gives its own seconds.
fn measure<E>(
    script: &[E],
    mut edit: impl FnMut(&E) -> Result<()>,
    mut scratch: impl FnMut() -> Result<f64>,
) -> Result<Times> {
    let (mut edits, mut solve) = (vec![f64::INFINITY; script.len()], f64::INFINITY);
    for _ in 0..ROUNDS {
        solve = solve.min(scratch()?);
        for (step, best) in script.iter().zip(&mut edits) {
            let (seconds, outcome) = time(|| edit(step));
            outcome?;
            *best = best.min(seconds);
        }
    }
    edits.sort_by(f64::total_cmp);
    let percentile = |share: usize| edits[edits.len() * share / 100];
    let mean = edits.iter().sum::<f64>() / edits.len() as f64;
    Ok(Times { scratch: solve, median: percentile(50), mean, p99: percentile(99) })
}
