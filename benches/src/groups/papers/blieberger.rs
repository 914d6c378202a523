//! Blieberger, "Average case analysis of some elimination-based data-flow analysis algorithms"
//! (2008): the exact averages, and the exponents on random and on real programs.
//!
//! His measure U is the path length of the decomposition tree: the simple algorithm's updates, and one
//! more for each leaf. Every figure here counts the leaves, as he does.

mod programs;
mod recurrences;

use anyhow::Result;
use elimflow::graph::Flowgraph;
use elimflow::paths::Solver;
use elimflow_testkit::Rng;

use self::programs::{ALL_STATEMENTS, Grammar, NESTED_REPEATS, SEQUENCED_REPEATS, generate};
use self::recurrences::{Recurrences, WeightedTrees, worst_path_length};
use super::fit::{exponent, mean};
use super::measure::{Size, counts, reducible_graphs};
use super::plot::{Mark, Plot, Points};
use crate::corpus::Program;
use crate::report::{Report, Table};

const SEED: u64 = 1;

/// The sizes of random programs in statements, and of random trees in compositions.
const SIZES: [usize; 6] = [64, 128, 256, 512, 1024, 2048];
const DRAWS_OF_EACH_SIZE: usize = 24;

/// Below this many nodes, `ln U / ln n` says more about the constant than about the exponent.
const SMALLEST_FUNCTION: u64 = 10;

/// An index, drawn with these weights, which sum to `total`.
fn draw(weights: impl Iterator<Item = f64>, total: f64, rng: &mut Rng) -> usize {
    let (mut rest, mut chosen) = (rng.f64() * total, 0);
    for (index, weight) in weights.enumerate() {
        (chosen, rest) = (index, rest - weight);
        if rest < 0.0 {
            break;
        }
    }
    chosen
}

pub(super) fn study(programs: &[&Program], report: &mut Report) -> Result<()> {
    let mut rng = Rng::with_seed(SEED);
    let goto_free = Growth::measure(ALL_STATEMENTS, &mut rng)?;
    let nested = Growth::measure(NESTED_REPEATS, &mut rng)?;
    let sequenced = Growth::measure(SEQUENCED_REPEATS, &mut rng)?;
    let weighted = weighted_path_lengths(&mut rng);
    let real = real_path_lengths(programs)?;

    // His exponent 1.5 for E2b rules holds for a grammar with restricted if-statements, which the paper
    // does not show. None of ours is that grammar, so the rows without `if` stand alone.
    let fitted = [
        ("simple's updates with the leaves, goto-free programs", "1.5", &goto_free.path_lengths),
        ("simple's updates with the leaves, real functions", "", &real),
        ("path length of trees drawn by his weights, with no solver run", "2", &weighted),
        ("E2b rules, goto-free programs", "1", &goto_free.rules),
        ("frontier size, goto-free programs", "1", &goto_free.frontiers),
        ("E2b rules, only nested repeat-until loops", "2", &nested.rules),
        ("frontier size, only nested repeat-until loops", "2", &nested.frontiers),
        ("E2b rules, repeat-until loops also in sequence", "", &sequenced.rules),
        ("frontier size, repeat-until loops also in sequence", "", &sequenced.frontiers),
    ];
    let title = format!("Blieberger: the exponent of n, by least squares (seed {SEED})");
    let mut table = Table::new(&title, &["figure", "the paper", "ours"]);
    for (name, theirs, points) in fitted {
        table.push([name.to_owned(), theirs.to_owned(), format!("{:.2}", exponent(points))]);
    }
    let real_exponents = Vec::from_iter(real.iter().map(|&(n, length)| (n, length.log(n))));
    table.push([
        format!("mean of ln U / ln n, real functions of {SMALLEST_FUNCTION} nodes or more"),
        "1.61 (SPEC2000)".to_owned(),
        format!("{:.2}", mean(real_exponents.iter().map(|point| point.1))),
    ]);
    report.tables.extend([exact_averages(), table]);

    let path_lengths = [
        ("trees drawn by Blieberger's weights", &weighted),
        ("the simple algorithm on goto-free programs", &goto_free.path_lengths),
    ];
    let rules = [
        ("only nested repeat-until loops", &nested.rules),
        ("repeat-until loops also in sequence", &sequenced.rules),
        ("all goto-free statements", &goto_free.rules),
    ];
    let plots = [
        (
            "papers-updates.svg",
            growth_plot(
                "Path length of decomposition trees",
                "updates, and one for each leaf",
                &path_lengths,
            )?,
        ),
        (
            "papers-e2b.svg",
            growth_plot("Eager elimination on random programs", "E2b rules", &rules)?,
        ),
        ("papers-exponents.svg", exponent_plot(real_exponents)?),
    ];
    report.plots.extend(plots.map(|(name, svg)| (name.to_owned(), svg)));
    Ok(())
}

fn exact_averages() -> Table {
    /// Enough for every digit shown: the error is about `n²/2ⁿ`.
    const LIMIT: usize = 100;
    const DIGITS: u32 = 20;
    let exact = Recurrences::up_to(LIMIT);
    let columns = ["nodes", "r, scaled", "mean path length, s/r", "worst", "worst less mean"];
    let mut table = Table::new("Blieberger: the recurrences, computed exactly", &columns);
    for n in [1, 2, 4, 9, 19, 49, LIMIT - 1] {
        table.push([
            (n + 1).to_string(),
            exact.beta(n, DIGITS),
            exact.mean_path_length(n, 3),
            worst_path_length(n).to_string(),
            exact.gap(n, DIGITS),
        ]);
    }
    let limits = ["his limits", "0.71533743361486974094", "", "", "0.83856407133825712989"];
    table.push(limits.map(String::from));
    table
}

/// Mean figures against the mean number of nodes, at each size.
struct Growth {
    path_lengths: Points,
    rules: Points,
    frontiers: Points,
}

impl Growth {
    fn measure(grammar: Grammar, rng: &mut Rng) -> Result<Self> {
        let mut growth =
            Self { path_lengths: Vec::new(), rules: Vec::new(), frontiers: Vec::new() };
        for statements in SIZES {
            let draws =
                (0..DRAWS_OF_EACH_SIZE).map(|_| figures(&generate(grammar, statements, rng)));
            let draws = draws.collect::<Result<Vec<_>>>()?;
            let [nodes, path_length, rules, frontiers] =
                std::array::from_fn(|figure| mean(draws.iter().map(|draw| draw[figure] as f64)));
            growth.path_lengths.push((nodes, path_length));
            growth.rules.push((nodes, rules));
            growth.frontiers.push((nodes, frontiers));
        }
        Ok(growth)
    }
}

/// The nodes, the path length, the E2b rules and the size of the frontiers.
fn figures(graph: &Flowgraph) -> Result<[u64; 4]> {
    let Size { nodes, frontiers, .. } = Size::of(graph);
    let path_length = counts(graph, Solver::AdtSimple)?.updates() + nodes;
    Ok([nodes, path_length, counts(graph, Solver::DjEager)?.rule_2b(), frontiers])
}

fn weighted_path_lengths(rng: &mut Rng) -> Points {
    let trees = WeightedTrees::up_to(SIZES[SIZES.len() - 1]);
    let point = |compositions: usize| {
        let draws =
            (0..DRAWS_OF_EACH_SIZE).map(|_| trees.draw_path_length(compositions, rng) as f64);
        ((compositions + 1) as f64, mean(draws))
    };
    SIZES.map(point).into()
}

fn real_path_lengths(programs: &[&Program]) -> Result<Points> {
    let mut points = Points::new();
    for graph in programs.iter().flat_map(|program| reducible_graphs(program)) {
        let [nodes, path_length, ..] = figures(graph)?;
        if nodes >= SMALLEST_FUNCTION {
            points.push((nodes as f64, path_length as f64));
        }
    }
    Ok(points)
}

fn growth_plot(title: &str, y_label: &str, lines: &[(&str, &Points)]) -> Result<String> {
    let line = |&(name, points): &(&str, &Points)| {
        (format!("{name}: exponent {:.2}", exponent(points)), Mark::Line, points.clone())
    };
    let series = lines.iter().map(line).collect();
    Plot { title, x_label: "nodes", y_label, y_is_logarithmic: true, series }.into_svg()
}

/// His Figure 7.
fn exponent_plot(mut functions: Points) -> Result<String> {
    functions.sort_by(|left, right| left.0.total_cmp(&right.0));
    let worst = |&(n, _): &(f64, f64)| (n, (worst_path_length(n as usize - 1) as f64).log(n));
    let mut worst = Vec::from_iter(functions.iter().map(worst));
    worst.dedup();
    let plot = Plot {
        title: "Path length U of real functions' decomposition trees",
        x_label: "nodes n",
        y_label: "ln U / ln n",
        y_is_logarithmic: false,
        series: vec![
            ("a function".to_owned(), Mark::Dots, functions),
            ("the worst case".to_owned(), Mark::Line, worst),
        ],
    };
    plot.into_svg()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_path_length_of_a_chain_is_his_worst_case() {
        for nodes in 1..10 {
            let [_, path_length, ..] = figures(&elimflow_testkit::shapes::chain(nodes)).unwrap();
            assert_eq!(path_length, worst_path_length(nodes - 1) as u64);
        }
    }
}
