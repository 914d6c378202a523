//! The `lattice` group: the monotone solver against a plain worklist, in time and in memory, with a
//! value of one word and with one of 200 intervals.

mod problems;
mod worklist;

use std::hint::black_box;

use anyhow::{Result, ensure};
use elimflow::dataflow::monotone::{self, Options, Solution, SolutionWorkspace};
use elimflow::graph::{Flowgraph, NodeList};

use self::problems::{Digest, Intervals, Word};
use super::Group;
use crate::corpus::Corpus;
use crate::memory;
use crate::report::{Report, Table};
use crate::timing::{Contest, Referee};

pub(super) const GROUP: Group =
    Group { name: "lattice", contests: Some(contests), studies: Some(studies) };

/// The functions in one timed piece of work.
const PIECE: usize = 64;

/// Solves a function, and reads out the top of each block.
type Solver<'a> = &'a mut dyn FnMut(&Flowgraph) -> u64;

fn read_out<P: Digest>(graph: &Flowgraph, solution: &Solution<P::Value>) -> u64 {
    P::digest(graph.nodes().filter_map(|node| solution.top(node)))
}

fn by_solve<P: Digest>(graph: &Flowgraph) -> u64 {
    let solution = monotone::solve(graph, graph.entry(), &mut P::default(), &Options::new());
    read_out::<P>(graph, &solution.expect("the lattice is finite"))
}

fn by_workspace<P: Digest>(workspace: &mut SolutionWorkspace<P::Value>, graph: &Flowgraph) -> u64 {
    let solution = workspace.solve(graph, graph.entry(), &mut P::default(), &Options::new());
    read_out::<P>(graph, solution.expect("the lattice is finite"))
}

fn by_worklist<P: Digest>(graph: &Flowgraph) -> u64 {
    P::digest(worklist::tops(graph, &mut P::default()).iter().flatten())
}

fn contests(corpus: &Corpus, referee: &mut dyn Referee) -> Result<()> {
    let graphs = Vec::from_iter(corpus.functions().map(|function| &function.graph));
    race::<Word>("lattice-word", &graphs, referee)?;
    race::<Intervals>("lattice-intervals", &graphs, referee)
}

fn race<P: Digest>(name: &str, graphs: &[&Flowgraph], referee: &mut dyn Referee) -> Result<()> {
    let pieces = Vec::from_iter(graphs.chunks(PIECE));
    let run = |solver: Solver<'_>, piece: usize| {
        pieces[piece].iter().for_each(|graph| _ = black_box(solver(graph)));
    };
    let mut workspace = SolutionWorkspace::new();
    let rows: [(&str, Solver<'_>); 2] = [
        ("", &mut by_solve::<P>),
        ("-workspace", &mut |graph| by_workspace::<P>(&mut workspace, graph)),
    ];
    for (suffix, solver) in rows {
        let case = &format!("{name}{suffix}/worklist");
        let agree = graphs.iter().all(|graph| solver(graph) == by_worklist::<P>(graph));
        ensure!(agree, "the two sides of {case} differ");
        referee.judge(Contest {
            case,
            target: None,
            pieces: pieces.len(),
            ours: &mut |piece| run(solver, piece),
            other: &mut |piece| run(&mut by_worklist::<P>, piece),
        });
    }
    Ok(())
}

fn studies(corpus: &Corpus, report: &mut Report) -> Result<()> {
    let title = "Peak bytes for each block. The worklist keeps the tops; we keep the bottoms too";
    let mut table = Table::new(title, &["value", "ours", "worklist", "ours over the worklist"]);
    table.push(peak_memory::<Word>("one word", corpus));
    table.push(peak_memory::<Intervals>("200 intervals", corpus));
    report.tables.push(table);
    Ok(())
}

fn peak_memory<P: Digest>(name: &str, corpus: &Corpus) -> [String; 4] {
    let graphs = corpus.functions().map(|function| &function.graph);
    let block_count: usize = graphs.clone().map(Flowgraph::node_count).sum();
    let [ours, other] = [by_solve::<P>, by_worklist::<P>].map(|solver| {
        let peaks = graphs.clone().map(|graph| memory::peak(|| solver(graph)).0);
        peaks.sum::<usize>() as f64 / block_count as f64
    });
    [name.to_owned(), format!("{ours:.0}"), format!("{other:.0}"), format!("{:.2}", ours / other)]
}
