//! The `papers` group: the papers' experiments, with our figures beside theirs.

mod blieberger;
mod fit;
mod hecht_ullman;
mod measure;
mod plot;
mod scholz_blieberger;
mod sreedhar_gao_lee;

use anyhow::Result;

use super::Group;
use crate::corpus::{Corpus, Program};
use crate::report::Report;

pub(super) const GROUP: Group = Group { name: "papers", contests: None, studies: Some(studies) };

fn studies(corpus: &Corpus, report: &mut Report) -> Result<()> {
    let programs = distinct_programs(corpus);
    scholz_blieberger::study(&programs, report)?;
    sreedhar_gao_lee::study(corpus, &programs, report)?;
    blieberger::study(&programs, report)?;
    hecht_ullman::study(corpus, report)
}

/// A corpus may hold one program under several problems. For the shape of graphs it counts once.
fn distinct_programs(corpus: &Corpus) -> Vec<&Program> {
    let mut distinct: Vec<&Program> = Vec::new();
    for program in &corpus.programs {
        let graphs = program.functions.iter().map(|function| &function.graph);
        let is_same = |seen: &&Program| graphs.clone().eq(seen.functions.iter().map(|f| &f.graph));
        if !distinct.iter().any(is_same) {
            distinct.push(program);
        }
    }
    distinct
}
