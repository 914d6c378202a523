//! Table 1 of Scholz and Blieberger, "A new elimination-based data flow analysis framework using
//! annotated decomposition trees" (2007): path expressions for reducible flowgraphs.
//!
//! The paper times the tree and the solving apart. Our solvers build the tree themselves, so a
//! solver's time here includes it, and the paper's two columns are added up to match.

use std::hint::black_box;

use anyhow::Result;
use elimflow::decomp::DecompositionWorkspace;
use elimflow::graph::Flowgraph;
use elimflow::paths::Solver;

use super::measure::{Expressions, Size, counts, reducible_graphs};
use super::plot::{Mark, Plot, Points};
use crate::corpus::Program;
use crate::report::{Report, Table};
use crate::timing::race;

/// One line of the table.
#[derive(Clone, Copy, Default)]
struct Line {
    nodes: u64,
    edges: u64,
    /// The numbers of `*`, `∪` and `·`.
    simple: [u64; 3],
    delayed: [u64; 3],
    /// The numbers of E1, E2a and E2b rules.
    rules: [u64; 3],
    /// Of the tree alone, then of the simple, the delayed and the eager DJ algorithm.
    milliseconds: [f64; 4],
}

/// The paper's totals. It says microseconds, but the figures only make sense as milliseconds.
const SPEC2000: Line = Line {
    nodes: 170_925,
    edges: 259_545,
    simple: [11_949, 83_225, 1_189_171],
    delayed: [11_949, 83_225, 394_784],
    rules: [11_076, 65_825, 137_957],
    milliseconds: [244.50, 244.50 + 235.28, 244.50 + 133.91, 548.15 + 1767.87],
};

impl Line {
    fn count(graph: &Flowgraph) -> Result<Self> {
        let Size { nodes, edges, .. } = Size::of(graph);
        let [simple, delayed] = [Solver::AdtSimple, Solver::AdtDelayed].map(|solver| {
            let operators = Expressions::new(solver).build(graph).counts();
            [operators.stars(), operators.alts(), operators.seqs()].map(|count| count as u64)
        });
        let eager = counts(graph, Solver::DjEager)?;
        let rules = [eager.rule_1(), eager.rule_2a(), eager.rule_2b()];
        Ok(Self { nodes, edges, simple, delayed, rules, ..Self::default() })
    }

    fn plus(self, other: &Self) -> Self {
        fn sum<T: Copy + std::ops::Add<Output = T>, const N: usize>(
            a: [T; N],
            b: [T; N],
        ) -> [T; N] {
            std::array::from_fn(|column| a[column] + b[column])
        }
        Self {
            nodes: self.nodes + other.nodes,
            edges: self.edges + other.edges,
            simple: sum(self.simple, other.simple),
            delayed: sum(self.delayed, other.delayed),
            rules: sum(self.rules, other.rules),
            milliseconds: sum(self.milliseconds, other.milliseconds),
        }
    }

    fn cells(&self, name: &str) -> impl Iterator<Item = String> {
        let figures = [self.nodes, self.edges].into_iter().chain(self.simple);
        let figures = figures.chain([self.delayed[2]]).chain(self.rules);
        let times = self.milliseconds.map(|time| format!("{time:.2}"));
        [name.to_owned()].into_iter().chain(figures.map(|figure| figure.to_string())).chain(times)
    }

    /// Of the simple and of the delayed algorithm.
    fn operators(&self) -> [f64; 2] {
        [self.simple, self.delayed].map(|counts| counts.iter().sum::<u64>() as f64)
    }

    fn findings(&self) -> [(&'static str, f64); 7] {
        let [tree, simple, delayed, eager] = self.milliseconds;
        let ([simple_operators, delayed_operators], nodes) = (self.operators(), self.nodes as f64);
        [
            ("simple's time over delayed's, less the tree", (simple - tree) / (delayed - tree)),
            ("simple's time over delayed's, with the tree", simple / delayed),
            ("eager DJ's time over delayed's, with the tree", eager / delayed),
            ("delayed's operators, in % of simple's", 100.0 * delayed_operators / simple_operators),
            ("simple's operators for a node", simple_operators / nodes),
            ("delayed's operators for a node", delayed_operators / nodes),
            ("E2b rules for a node", self.rules[2] as f64 / nodes),
        ]
    }
}

pub(super) fn study(programs: &[&Program], report: &mut Report) -> Result<()> {
    let columns = [
        "program",
        "n",
        "m",
        "*",
        "∪",
        "· simple",
        "· delayed",
        "E1",
        "E2a",
        "E2b",
        "tree ms",
        "simple ms",
        "delayed ms",
        "eager DJ ms",
    ];
    let title = "Scholz and Blieberger, Table 1, on our reducible functions (not SPEC2000)";
    let mut table = Table::new(title, &columns);
    let graphs = Vec::from_iter(programs.iter().map(|program| reducible_graphs(program).collect()));
    let (mut total, mut functions) = (Line::default(), Vec::new());
    for ((program, graphs), milliseconds) in programs.iter().zip(&graphs).zip(times(&graphs)) {
        let lines = graphs.iter().map(|graph| Line::count(graph)).collect::<Result<Vec<_>>>()?;
        let line = lines.iter().fold(Line { milliseconds, ..Line::default() }, Line::plus);
        table.push(line.cells(&program.name));
        total = total.plus(&line);
        functions.extend(lines);
    }
    table.push(total.cells("total"));
    table.push(SPEC2000.cells("the paper's total"));

    let title = "Scholz and Blieberger's findings";
    let mut findings = Table::new(title, &["figure", "the paper (SPEC2000)", "ours"]);
    for ((name, theirs), (_, ours)) in SPEC2000.findings().into_iter().zip(total.findings()) {
        findings.push([name.to_owned(), format!("{theirs:.2}"), format!("{ours:.2}")]);
    }
    report.tables.extend([table, findings]);
    report.plots.push(("papers-operators.svg".to_owned(), operator_plot(&functions)?));
    Ok(())
}

/// [`Line::milliseconds`] for each program.
fn times(programs: &[Vec<&Flowgraph>]) -> Vec<[f64; 4]> {
    /// Few enough that most pieces end before another process interrupts them.
    const FUNCTIONS_IN_A_PIECE: usize = 16;
    let pieces = programs.iter().enumerate().flat_map(|(program, graphs)| {
        graphs.chunks(FUNCTIONS_IN_A_PIECE).map(move |chunk| (program, chunk))
    });
    let (owners, pieces): (Vec<usize>, Vec<&[&Flowgraph]>) = pieces.unzip();
    let (pieces, mut workspace) = (&pieces, DecompositionWorkspace::new());
    let mut tree = |piece: usize| {
        for &graph in pieces[piece] {
            black_box(workspace.compute(graph, graph.entry()));
        }
    };
    let [mut simple, mut delayed, mut eager] =
        [Solver::AdtSimple, Solver::AdtDelayed, Solver::DjEager].map(|solver| {
            let mut expressions = Expressions::new(solver);
            move |piece: usize| pieces[piece].iter().for_each(|graph| _ = expressions.build(graph))
        });
    let seconds = race(pieces.len(), &mut [&mut tree, &mut simple, &mut delayed, &mut eager]);
    let mut milliseconds = vec![[0.0; 4]; programs.len()];
    for (side, seconds) in seconds.iter().enumerate() {
        for (&program, seconds) in owners.iter().zip(seconds) {
            milliseconds[program][side] += seconds * 1e3;
        }
    }
    milliseconds
}

fn operator_plot(functions: &[Line]) -> Result<String> {
    let dots = |algorithm: usize| -> Points {
        let large = functions.iter().filter(|line| line.nodes >= 10);
        large
            .map(|line| (line.nodes as f64, line.operators()[algorithm] / line.nodes as f64))
            .collect()
    };
    let plot = Plot {
        title: "The size of a function's path expressions",
        x_label: "nodes",
        y_label: "operators for a node",
        y_is_logarithmic: true,
        series: vec![
            ("simple algorithm".to_owned(), Mark::Dots, dots(0)),
            ("delayed algorithm".to_owned(), Mark::Dots, dots(1)),
        ],
    };
    plot.into_svg()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_papers_totals_give_its_stated_findings() {
        let [speedup, _, over_eager, share, ..] = SPEC2000.findings().map(|(_, figure)| figure);
        assert_eq!(format!("{speedup:.1} {over_eager:.0} {share:.1}"), "1.8 6 38.1");
    }
}
