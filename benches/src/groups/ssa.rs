//! SSA construction against `cranelift-frontend`, and sparse against dense constant propagation.

mod constants;
#[cfg(feature = "cranelift")]
mod cranelift;

use anyhow::Result;

use super::Group;
use crate::corpus::Corpus;
use crate::report::Report;

pub(super) const GROUP: Group = Group { name: "ssa", contests: None, studies: Some(studies) };

#[cfg_attr(not(feature = "cranelift"), expect(unused_variables))]
fn studies(corpus: &Corpus, report: &mut Report) -> Result<()> {
    #[cfg(feature = "cranelift")]
    cranelift::study(corpus, report)?;
    constants::study(report)
}
