//! The groups that `cargo xtask bench` can run.

mod command;
mod dominators;
mod genkill;
mod heap;
mod incremental;
mod lattice;
mod papers;
mod paths;
mod scaling;
mod sparse;
mod ssa;
mod statements;

use anyhow::Result;

use crate::corpus::Corpus;
use crate::report::Report;
use crate::timing::Referee;

type Contests = fn(&Corpus, &mut dyn Referee) -> Result<()>;
type Studies = fn(&Corpus, &mut Report) -> Result<()>;

/// A group's measurements. Each fails if the two sides of a comparison disagree.
pub struct Group {
    /// The name on the command line.
    pub name: &'static str,
    /// The head-to-head comparisons, which criterion can time too.
    pub contests: Option<Contests>,
    /// Everything else: tables, plots, and rows that are not sums.
    pub studies: Option<Studies>,
}

/// Every group, in the order of a full run.
pub const GROUPS: [Group; 12] = [
    dominators::GROUP,
    paths::GROUP,
    statements::GROUP,
    genkill::GROUP,
    lattice::GROUP,
    ssa::GROUP,
    incremental::GROUP,
    sparse::GROUP,
    command::GROUP,
    papers::GROUP,
    scaling::GROUP,
    heap::GROUP,
];
