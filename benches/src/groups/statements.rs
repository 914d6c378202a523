//! The classic analyses as whole jobs: from a compiler's own IR until every block's top has been
//! read, against what its author would write by hand.

mod by_hand;
mod ir;

use std::hint::black_box;

use anyhow::{Result, ensure};
use elimflow::dataflow::classic::{self, Analysis, AnalysisWorkspace};
use elimflow::dataflow::genkill::Options;
use elimflow::graph::NodeList;

use self::ir::{ENTRY, Function, Memory};
use super::Group;
use crate::corpus::Corpus;
use crate::timing::{Contest, Referee, race};

pub(super) const GROUP: Group =
    Group { name: "statements", contests: Some(contests), studies: None };

/// A whole job. Its result is a digest of all the sets at the tops of the blocks.
type Job<'a> = &'a mut dyn FnMut(&Function) -> usize;

fn contests(corpus: &Corpus, referee: &mut dyn Referee) -> Result<()> {
    let programs =
        corpus.llvm_files()?.iter().map(|file| ir::read(file)).collect::<Result<Vec<_>>>()?;
    if programs.is_empty() {
        eprintln!("The corpus has no *.ll file, so the statements group has no rows.");
        return Ok(());
    }
    let options = &Options::default();
    let mut judge = |case, target, ours: Job<'_>, other: Job<'_>| {
        for function in programs.iter().flatten() {
            ensure!(
                ours(function) == other(function),
                "{case}: the answers differ on {}",
                function.name
            );
        }
        let (ours, other) = (&mut side(&programs, ours), &mut side(&programs, other));
        referee.judge(Contest { case, target, pieces: programs.len(), ours, other });
        Ok(())
    };

    let mut live_by_hand = faster_liveness(&programs)?;
    let mut workspace = AnalysisWorkspace::new();
    let mut live_dense = |function: &Function| {
        workspace
            .live_variables(function, options)
            .map_or(usize::MAX, |live| members(function, live))
    };
    judge("live-dense/by-hand", Some(2.0), &mut live_dense, &mut live_by_hand)?;

    let mut live = |function: &Function| {
        classic::live_variables(function, options)
            .map_or(usize::MAX, |live| members(function, &live))
    };
    judge("live/by-hand", None, &mut live, &mut live_by_hand)?;

    let mut reaching = |function: &Function| {
        let stores = Memory { function, has_expressions: false };
        classic::reaching_definitions(&stores, ENTRY, options)
            .map_or(usize::MAX, |at| sizes(function, &at))
    };
    judge("reaching/by-hand", None, &mut reaching, &mut by_hand::reaching)?;

    let mut available = |function: &Function| {
        let stores = Memory { function, has_expressions: true };
        classic::available_expressions(&stores, ENTRY, options)
            .map_or(usize::MAX, |at| sizes(function, &at))
    };
    judge("available/by-hand", None, &mut available, &mut by_hand::available)
}

fn side<'a>(programs: &'a [Vec<Function>], job: Job<'a>) -> impl FnMut(usize) + 'a {
    |program| programs[program].iter().for_each(|function| _ = black_box(job(function)))
}

/// Whichever of the two hand-written methods takes less time on the whole corpus.
fn faster_liveness(programs: &[Vec<Function>]) -> Result<fn(&Function) -> usize> {
    let (mut worklist, mut walk) = (by_hand::live_by_worklist, by_hand::live_by_walking);
    let agree = programs.iter().flatten().all(|function| worklist(function) == walk(function));
    ensure!(agree, "the two hand-written methods for liveness differ");
    let times = race(
        programs.len(),
        &mut [&mut side(programs, &mut worklist), &mut side(programs, &mut walk)],
    );
    let is_worklist_faster = times[0].iter().sum::<f64>() < times[1].iter().sum();
    Ok(if is_worklist_faster { worklist } else { walk })
}

fn members(function: &Function, live: &Analysis<u32>) -> usize {
    let tops = function.nodes().filter_map(|block| Some((block.index(), live.top(block)?)));
    tops.map(|(block, top)| by_hand::digest(block, top.iter().map(|&value| value as usize))).sum()
}

fn sizes<F>(function: &Function, analysis: &Analysis<F>) -> usize {
    let tops = function.nodes().filter_map(|block| Some((block.index(), analysis.top(block)?)));
    tops.map(|(block, top)| (block + 1) * top.len()).sum()
}
