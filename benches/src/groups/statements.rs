//! The classic analyses as whole jobs: from a compiler's own IR until every block's top has been
//! read, against what its author would write by hand.

pub(super) mod by_hand;
pub(super) mod ir;
pub(super) mod ours;
mod questions;

use anyhow::Result;

use self::ours::Ours;
use super::Group;
use crate::corpus::Corpus;
use crate::timing::{Referee, whole_jobs};

pub(super) const GROUP: Group =
    Group { name: "statements", contests: Some(contests), studies: None };

fn contests(corpus: &Corpus, referee: &mut dyn Referee) -> Result<()> {
    let mut functions = Vec::new();
    for file in corpus.llvm_files()? {
        functions.extend(ir::read(&file)?);
    }
    if functions.is_empty() {
        eprintln!("The corpus has no *.ll file, so the statements group has no rows.");
        return Ok(());
    }
    let mut ours = Ours::default();
    whole_jobs(referee, "live/matrix", Some(1.0), &functions, |it| ours.live(it), by_hand::live)?;
    whole_jobs(
        referee,
        "analyses/matrix",
        Some(1.3),
        &functions,
        |it| ours.three(it),
        |it| [by_hand::live(it), by_hand::reaching(it), by_hand::available(it)],
    )?;
    questions::contest(&functions, referee)
}
