//! Analyses that read the user's IR themselves, and solve on its own graph.
//!
//! The released workspace is `Sync`, which a [`Code`](super::Code) is not, and a backward analysis has no
//! entry to give one. So these use the context's reader without the context.

use alloc::boxed::Box;
use alloc::vec::Vec;
use core::mem::take;

use elimflow_code::VariableId;
use elimflow_code::internal::{Names, Numbering, Reader, Reading, unshared};
use elimflow_graph::NodeId;

use super::rules::Coverage;
use super::solve::{Buffers, Job};
use super::{Analysis, AnalysisError, Definition, Statements};
use crate::genkill::{FactId, Options, check_entry};

/// The buffers that no result keeps.
#[derive(Clone, Debug)]
pub(super) struct Direct<V, E> {
    names: Names<V, E>,
    pub(super) untyped: Box<Untyped>,
}

/// Those of the buffers that hold no type of the user's.
#[derive(Clone, Debug, Default)]
pub(super) struct Untyped {
    reader: Reader,
    pub(super) buffers: Buffers,
}

/// When the table is made in which a result looks its facts up.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Lookup {
    OnDemand,
    /// At once, so that a warm workspace's result allocates nothing either.
    Prepared,
}

pub(super) fn live<I: Statements>(
    ir: &I,
    options: &Options,
    direct: &mut Direct<I::Variable, I::Expression>,
    analysis: &mut Analysis<I::Variable>,
    lookup: Lookup,
) -> Result<(), AnalysisError> {
    analyse(ir, None, options, direct, analysis, |job, variables, _, facts| {
        if lookup == Lookup::Prepared {
            facts.list(variables.values().as_slice().iter().cloned());
            facts.hash_now();
        } else {
            facts.list_from(variables);
        }
        job.summarise_liveness(facts.len());
    })
}

pub(super) fn reaching<I: Statements>(
    ir: &I,
    entry: NodeId,
    options: &Options,
    direct: &mut Direct<I::Variable, I::Expression>,
    analysis: &mut Analysis<Definition<I::Variable>>,
    lookup: Lookup,
) -> Result<(), AnalysisError> {
    analyse(ir, Some(entry), options, direct, analysis, |job, variables, _, facts| {
        job.summarise_reaching(variables.values(), facts);
        if lookup == Lookup::Prepared {
            facts.hash_now();
        }
    })
}

/// Available expressions from an entry, or very busy ones without.
pub(super) fn expressions<I: Statements>(
    ir: &I,
    entry: Option<NodeId>,
    options: &Options,
    direct: &mut Direct<I::Variable, I::Expression>,
    analysis: &mut Analysis<I::Expression>,
) -> Result<(), AnalysisError> {
    analyse(ir, entry, options, direct, analysis, |job, _, computed, facts| {
        job.summarise_expressions(entry.is_none(), computed.drain(..), facts);
    })
}

#[inline]
fn analyse<I: Statements, F>(
    ir: &I,
    entry: Option<NodeId>,
    options: &Options,
    Direct { names, untyped }: &mut Direct<I::Variable, I::Expression>,
    Analysis { facts, reading, solved }: &mut Analysis<F>,
    summarise: impl FnOnce(
        &mut Job<'_>,
        &mut Numbering<VariableId, I::Variable>,
        &mut Vec<I::Expression>,
        &mut Numbering<FactId, F>,
    ),
) -> Result<(), AnalysisError> {
    let (Untyped { reader, buffers }, reading) = (&mut **untyped, unshared(reading));
    let solved = unshared(solved);
    reader.read(ir, ir, reading, names)?;
    let (variables, expressions) = names.tables_mut();
    // Backwards, the entry affects no answer, so any node will do.
    let entry = entry.or_else(|| ir.nodes().next());
    if let Some(entry) = entry {
        check_entry(ir, entry)?;
        solved.entry = entry;
    }
    let mut job = Job { reading, coverage: &Coverage::ALL, buffers, solved };
    summarise(&mut job, variables, expressions, facts);
    let segments = &reading.segments;
    Ok(job.solve(|engine, sets, solution| match entry {
        Some(entry) if segments.is_cut() => engine.solve(segments, entry, sets, options, solution),
        Some(entry) => engine.solve(ir, entry, sets, options, solution),
        None => {
            solution.clear();
            Ok(())
        }
    })?)
}

/// Reads `ir` into new buffers, and checks `entry`.
pub(super) fn read_for_ssa<I: Statements>(
    ir: &I,
    entry: NodeId,
) -> Result<(Reading, Numbering<VariableId, I::Variable>), AnalysisError> {
    let (mut reading, mut names) = (Reading::default(), Names::default());
    Reader::default().read(ir, ir, &mut reading, &mut names)?;
    check_entry(ir, entry)?;
    Ok((reading, take(names.tables_mut().0)))
}

impl<V, E> Direct<V, E> {
    #[inline]
    pub(super) fn new(untyped: Box<Untyped>) -> Self {
        Self { names: Names::default(), untyped }
    }
}
