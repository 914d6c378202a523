//! The rows against `def_var` and `use_var`, on the variables of the unoptimised programs.
//!
//! Every side emits the same blocks and instructions through a `FunctionBuilder`, and keeps its
//! buffers from one function to the next. The time of a fourth side, which has no variables, is taken
//! off the other three.

mod check;
mod emit;
mod sides;
mod subject;

use std::fs;
use std::hint::black_box;

use anyhow::{Context, Result, ensure};
use elimflow::dataflow::classic::Location;
use elimflow::formats::{ReadOptions, read};
use elimflow::llvm::Code;

use self::emit::{Emitter, Side};
use self::sides::{Frontend, NoVariables, OnTheFly, WholeFunction};
use self::subject::{Access, Subject};
use crate::corpus::Corpus;
use crate::report::{Report, Row};
use crate::{memory, timing};

// Subtracting times magnifies their noise. Short pieces and several races give steadier minima.
const FUNCTIONS_IN_A_PIECE: usize = 100;
const RACES: usize = 5;

pub(super) fn study(corpus: &Corpus, report: &mut Report) -> Result<()> {
    let subjects = subjects(corpus)?;
    if subjects.is_empty() {
        eprintln!(
            "The corpus has no unoptimised LLVM IR, so the rows against Cranelift are left out."
        );
        return Ok(());
    }
    let theirs = checked::<Frontend>(&subjects).context("cranelift-frontend")?;
    let whole = checked::<WholeFunction>(&subjects).context("the whole-function construction")?;
    let on_the_fly = checked::<OnTheFly>(&subjects).context("the builder")?;
    ensure!(whole.loads == theirs.loads && on_the_fly.loads == theirs.loads, "the loads differ");

    let [base, other, at_once, building] = seconds(&subjects);
    ensure!(
        base < other.min(at_once).min(building),
        "a side took no longer than the one without variables: the machine is too noisy"
    );
    for (seconds, case, target, ours) in [
        (at_once, "ssa/cranelift", 1.5, whole),
        (building, "ssa-builder/cranelift", 1.2, on_the_fly),
    ] {
        report.rows.push(Row {
            case: case.to_owned(),
            ours: seconds - base,
            other: other - base,
            target: Some(target),
            details: vec![
                ("without_variables_ms", base * 1e3),
                ("ours_peak_mb", ours.peak_bytes as f64 / 1e6),
                ("other_peak_mb", theirs.peak_bytes as f64 / 1e6),
                ("other_phis_over_ours", theirs.phis as f64 / ours.phis as f64),
            ],
        });
    }
    Ok(())
}

/// The time of each side: without variables, Cranelift's, and our two.
fn seconds(subjects: &[Subject]) -> [f64; 4] {
    let pieces = Vec::from_iter(subjects.chunks(FUNCTIONS_IN_A_PIECE));
    let sides: &mut [timing::Side<'_>] = &mut [
        &mut side::<NoVariables>(&pieces),
        &mut side::<Frontend>(&pieces),
        &mut side::<WholeFunction>(&pieces),
        &mut side::<OnTheFly>(&pieces),
    ];
    let races = [(); RACES].map(|()| timing::race(pieces.len(), sides));
    let fastest = |side: usize, piece: usize| {
        races.iter().map(|times| times[side][piece]).fold(f64::INFINITY, f64::min)
    };
    [0, 1, 2, 3].map(|side| (0..pieces.len()).map(|piece| fastest(side, piece)).sum())
}

fn side<S: Side>(pieces: &[&[Subject]]) -> impl FnMut(usize) {
    let mut emitter = Emitter::<S>::default();
    move |piece| pieces[piece].iter().for_each(|subject| _ = black_box(emitter.emit(subject)))
}

/// What one side made of all the functions.
#[derive(Default)]
struct Outcome {
    /// For each load, a fingerprint of the stores that reach it.
    loads: Vec<u128>,
    phis: usize,
    /// The most that one function takes from cold, beyond what it takes without variables.
    peak_bytes: usize,
}

fn checked<S: Side>(subjects: &[Subject]) -> Result<Outcome> {
    let (mut emitter, mut outcome) = (Emitter::<S>::default(), Outcome::default());
    for subject in subjects {
        let function = emitter.emit(subject);
        check::verify(function)?;
        outcome.loads.extend(check::reaching_stores(function));
        outcome.phis += check::phi_count(function);
        let extra = peak_bytes::<S>(subject).saturating_sub(peak_bytes::<NoVariables>(subject));
        outcome.peak_bytes = outcome.peak_bytes.max(extra);
    }
    Ok(outcome)
}

fn peak_bytes<S: Side>(subject: &Subject) -> usize {
    memory::peak(|| _ = Emitter::<S>::default().emit(subject)).0
}

fn subjects(corpus: &Corpus) -> Result<Vec<Subject>> {
    let is_unoptimised =
        |name: &str| ["-O0", "-debug", "-dev"].iter().any(|end| name.ends_with(end));
    let mut subjects = Vec::new();
    for program in corpus.programs.iter().filter(|program| is_unoptimised(&program.name)) {
        let file = corpus.folder.join(format!("{}.ll", program.name));
        if !file.exists() {
            continue;
        }
        let bytes = fs::read(&file).with_context(|| format!("cannot read {}", file.display()))?;
        for definition in read(&bytes, &ReadOptions::new())?.definitions() {
            let body = definition.body()?;
            let accesses = accesses(&Code::new(&body)).into_iter();
            let accesses = Vec::from_iter(accesses.map(|(at, access)| (at.node(), access)));
            subjects.push(Subject::new(body.function().graph(), &accesses)?);
        }
    }
    Ok(subjects)
}

/// The loads and stores of variables, in the order of the text.
fn accesses(code: &Code<'_>) -> Vec<(Location, Access)> {
    let ssa = code.ssa();
    let form = ssa.ssa();
    let loads = form
        .uses()
        .filter_map(|id| Some((ssa.load(id), Access::Load(form.variable(form.value_of(id)?)))));
    let stores =
        form.values().filter_map(|id| Some((ssa.store(id)?, Access::Store(form.variable(id)))));
    let mut accesses = Vec::from_iter(loads.chain(stores));
    accesses.sort_by_key(|&(at, _)| at);
    accesses
}
