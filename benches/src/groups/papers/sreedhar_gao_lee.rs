//! Tables IV and V of Sreedhar, Gao and Lee, "A new framework for elimination-based data flow
//! analysis using DJ graphs" (1998). As there, a ratio is the mean of the functions' ratios.

use std::hint::black_box;
use std::ops::RangeInclusive;

use anyhow::{Result, ensure};
use elimflow::dataflow::genkill::{self, Problem, SolutionWorkspace};
use elimflow::decomp::Decomposition;
use elimflow::graph::{Flowgraph, NodeList, Reversed};
use elimflow::paths::{Counts, Solver};

use super::fit::{mean, mean_ratio};
use super::measure::{Expressions, Size, counts, rules};
use super::plot::{Mark, Plot};
use crate::corpus::{Corpus, Program};
use crate::report::{Report, Table};
use crate::timing::race;

/// The nodes of the smallest and of the largest of their 40 Fortran procedures.
const THEIR_SIZES: RangeInclusive<usize> = 69..=406;

struct Measured<'a> {
    graph: &'a Flowgraph,
    size: Size,
    eager: Counts,
    delayed: Counts,
}

type Figure = fn(&Measured<'_>) -> u64;

const NODES: Figure = |function| function.size.nodes;
const EDGES: Figure = |function| function.size.edges;
const FRONTIERS: Figure = |function| function.size.frontiers;
const E_RULES: Figure = |function| rules(&function.eager);
const D_RULES: Figure = |function| rules(&function.delayed);
const UNCOMPRESSED: Figure = |function| function.delayed.uncompressed_length();
const COMPRESSED: Figure = |function| function.delayed.compressed_length();

const COLUMNS: [(&str, Figure); 11] = [
    ("N", NODES),
    ("E", EDGES),
    ("R1", |function| function.eager.rule_1()),
    ("R2a", |function| function.eager.rule_2a()),
    ("E2b", |function| function.eager.rule_2b()),
    ("nE", E_RULES),
    ("D2b", |function| function.delayed.rule_2b()),
    ("nD", D_RULES),
    ("C′", UNCOMPRESSED),
    ("C", COMPRESSED),
    ("DF", FRONTIERS),
];

/// Each ratio with the paper's value.
const RATIOS: [(&str, &str, Figure, Figure); 4] = [
    ("frontier size over edges, DF/E", "1.1", FRONTIERS, EDGES),
    ("E rules over frontier size, nE/DF", "0.76", E_RULES, FRONTIERS),
    ("D rules over edges, nD/E", "0.52", D_RULES, EDGES),
    ("paths without and with compression, C′/C", "1.3", UNCOMPRESSED, COMPRESSED),
];

fn measure(graph: &Flowgraph) -> Result<Measured<'_>> {
    let (eager, delayed) = (counts(graph, Solver::DjEager)?, counts(graph, Solver::DjDelayed)?);
    let function = Measured { graph, size: Size::of(graph), eager, delayed };
    ensure!(E_RULES(&function) <= FRONTIERS(&function), "Claim 9.1 fails on {graph:?}");
    ensure!(COMPRESSED(&function) <= FRONTIERS(&function), "Claim 9.2 fails on {graph:?}");
    Ok(function)
}

pub(super) fn study(corpus: &Corpus, programs: &[&Program], report: &mut Report) -> Result<()> {
    let columns = Vec::from_iter(["program"].into_iter().chain(COLUMNS.map(|column| column.0)));
    let title = "Sreedhar, Gao and Lee, Table IV, summed over each of our programs";
    let (mut table, mut functions) = (Table::new(title, &columns), Vec::new());
    for program in programs {
        let measured = program.functions.iter().map(|function| measure(&function.graph));
        let measured = measured.collect::<Result<Vec<_>>>()?;
        let sums = COLUMNS.map(|(_, figure)| measured.iter().map(figure).sum::<u64>().to_string());
        table.push([program.name.clone()].into_iter().chain(sums));
        functions.extend(measured);
    }
    report.tables.extend([table, findings(corpus, &functions)?, irreducible_groups(&functions)]);
    report.plots.push(("papers-dj-rules.svg".to_owned(), rule_plot(&functions)?));
    Ok(())
}

fn findings(corpus: &Corpus, functions: &[Measured<'_>]) -> Result<Table> {
    let their_sizes = format!("ours, {} to {} nodes", THEIR_SIZES.start(), THEIR_SIZES.end());
    let columns = ["figure", "the paper (40 Fortran procedures)", &their_sizes, "ours, all sizes"];
    let mut table = Table::new("Sreedhar, Gao and Lee's findings", &columns);
    let mut push = |name: &str, theirs: &str, ours: &dyn Fn(RangeInclusive<usize>) -> f64| {
        let ours = [THEIR_SIZES, 0..=usize::MAX].map(|sizes| format!("{:.2}", ours(sizes)));
        table.push([name, theirs].map(String::from).into_iter().chain(ours));
    };
    for (name, theirs, over, under) in RATIOS {
        push(name, theirs, &|sizes| {
            let chosen =
                functions.iter().filter(|function| sizes.contains(&function.graph.node_count()));
            mean_ratio(chosen.map(|function| (over(function), under(function))))
        });
    }
    let speedups = [
        ("eager's time over delayed's, gen/kill", "1.15", gen_kill_speedups(corpus)?),
        ("eager's time over delayed's, path expressions", "", expression_speedups(functions)),
    ];
    for (name, theirs, speedups) in speedups {
        push(name, theirs, &|sizes| {
            mean(speedups.iter().filter(|(nodes, _)| sizes.contains(nodes)).map(|pair| pair.1))
        });
    }
    Ok(table)
}

/// For each graph, its number of nodes and the eager side's time over the delayed side's.
fn speedups<'a>(
    graphs: impl ExactSizeIterator<Item = &'a Flowgraph>,
    [mut eager, mut delayed]: [impl FnMut(usize); 2],
) -> Vec<(usize, f64)> {
    let seconds = race(graphs.len(), &mut [&mut eager, &mut delayed]);
    let speedup = |piece: usize| seconds[0][piece] / seconds[1][piece];
    graphs.enumerate().map(|(piece, graph)| (graph.node_count(), speedup(piece))).collect()
}

fn expression_speedups(functions: &[Measured<'_>]) -> Vec<(usize, f64)> {
    let sides = [Solver::DjEager, Solver::DjDelayed].map(|solver| {
        let mut expressions = Expressions::new(solver);
        move |piece: usize| _ = expressions.build(functions[piece].graph)
    });
    speedups(functions.iter().map(|function| function.graph), sides)
}

/// The paper solves reaching definitions. We solve each problem of the corpus.
fn gen_kill_speedups(corpus: &Corpus) -> Result<Vec<(usize, f64)>> {
    let problems = corpus.functions().filter_map(|it| Some((&it.graph, it.problem.as_ref()?)));
    let problems: &[(&Flowgraph, &Problem)] = &Vec::from_iter(problems);
    let options = [genkill::Solver::DjEager, genkill::Solver::DjDelayed]
        .map(|solver| genkill::Options::default().with_solver(solver));
    for &(graph, problem) in problems {
        let eager = genkill::solve(graph, graph.entry(), problem, &options[0])?;
        let delayed = genkill::solve(graph, graph.entry(), problem, &options[1])?;
        let agree = |at| eager.top(at) == delayed.top(at) && eager.bottom(at) == delayed.bottom(at);
        ensure!(graph.nodes().all(agree), "eager and delayed elimination differ on {graph:?}");
    }
    let sides = options.map(|options| {
        let mut workspace = SolutionWorkspace::new();
        move |piece: usize| {
            let (graph, problem) = problems[piece];
            let solution = workspace.solve(graph, graph.entry(), problem, &options);
            black_box(solution.expect("the same work has succeeded before"));
        }
    });
    Ok(speedups(problems.iter().map(|&(graph, _)| graph), sides))
}

/// The paper finds five irreducible procedures, whose largest groups have these sizes.
const THEIR_LARGEST_GROUPS: [usize; 5] = [2, 2, 3, 3, 4];

fn irreducible_groups(functions: &[Measured<'_>]) -> Table {
    let largest = |parts: Decomposition| parts.groups().map(<[_]>::len).max().unwrap_or(1);
    let graphs = functions.iter().map(|function| function.graph);
    let forward = graphs.clone().map(|graph| largest(Decomposition::new(graph, graph.entry())));
    let backward = (graphs.map(Reversed::new))
        .map(|reversed| largest(Decomposition::new(&reversed, reversed.virtual_exit())));
    let lines: [(&str, Vec<usize>); 3] = [
        ("the paper", THEIR_LARGEST_GROUPS.into_iter().chain([1; 35]).collect()),
        ("ours", forward.collect()),
        ("ours, reversed", backward.collect()),
    ];
    let columns = ["graphs", "reducible", "2", "3 to 4", "5 to 16", "17 to 64", "more", "largest"];
    let title = "Sreedhar, Gao and Lee: functions by the size of their largest irreducible group";
    let mut table = Table::new(title, &columns);
    for (name, sizes) in lines {
        let counts = [1..=1, 2..=2, 3..=4, 5..=16, 17..=64, 65..=usize::MAX]
            .map(|range| sizes.iter().filter(|size| range.contains(size)).count());
        let figures = counts.into_iter().chain([sizes.iter().copied().max().unwrap_or(0)]);
        table.push([name.to_owned()].into_iter().chain(figures.map(|figure| figure.to_string())));
    }
    table
}

fn rule_plot(functions: &[Measured<'_>]) -> Result<String> {
    let dots =
        |rules: Figure| functions.iter().map(move |it| (FRONTIERS(it) as f64, rules(it) as f64));
    let largest = functions.iter().map(FRONTIERS).max().unwrap_or(1) as f64;
    let plot = Plot {
        title: "Rules applied to each function's DJ graph",
        x_label: "size of the dominance frontiers, in edges",
        y_label: "rules",
        y_is_logarithmic: true,
        series: vec![
            ("eager".to_owned(), Mark::Dots, dots(E_RULES).collect()),
            ("delayed".to_owned(), Mark::Dots, dots(D_RULES).collect()),
            ("the bound".to_owned(), Mark::Line, vec![(1.0, 1.0), (largest, largest)]),
        ],
    };
    plot.into_svg()
}
