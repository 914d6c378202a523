//! Live variables: Hecht and Ullman, "Analysis of a simple algorithm for global data flow problems"
//! (1973), section V, with phis added.
//!
//! A phi's operand belongs to the bottom of a predecessor, where no gen set can put it. So the
//! solver sees it as a use after that block's last statement, which gives every top its right
//! value, and each view of a bottom adds the operands back.

use super::code::Purpose;
use super::numbering::Numbering;
use super::pipeline::Pipeline;
use super::{Analysis, AnalysisError, Statements};
use crate::genkill::Options;

/// Finds the variables whose value may still be read. Every block gets an answer, reachable or not.
/// Nothing is live after an exit, so a return should use its result. A function without blocks
/// gives an analysis without sets.
///
/// It takes time linear in the IR, and one [gen/kill solve](crate::genkill::solve) over the variables
/// that are live at the top of some block.
///
/// ```
#[doc = include_str!("example_ir.md")]
/// use elimflow_dataflow::classic::{self, Location};
///
/// let function = Function::new(&[&["i = n"], &["t = i + 1", "i = t"], &["r = n"]]);
/// let live = classic::live_variables(&function, &Default::default())?;
///
/// let body = NodeId::new(1);
/// assert!(live.top(body).unwrap().iter().eq(&["n", "i"]));
/// let mut cursor = live.cursor();
/// let between = cursor.after(Location::new(body, 0)).unwrap();
/// assert!(between.contains(&"t") && !between.contains(&"i"));
/// # Ok::<(), classic::AnalysisError>(())
/// ```
///
/// # Errors
///
/// If a phi names a node that is not a predecessor, a statement names an edge that its block does not
/// have, or the solver passes a limit of `options`.
pub fn live_variables<I: Statements>(
    ir: &I,
    options: &Options,
) -> Result<Analysis<I::Variable>, AnalysisError> {
    Pipeline::run_once(|pipeline, analysis| solve(ir, options, pipeline, analysis))
}

pub(super) fn solve<I: Statements>(
    ir: &I,
    options: &Options,
    pipeline: &mut Pipeline,
    Analysis { facts, solved }: &mut Analysis<I::Variable>,
) -> Result<(), AnalysisError> {
    pipeline.read(ir, Purpose::Live, solved, facts, &mut Numbering::default())?;
    solved.dependences.set_identity(facts.len());
    pipeline.solve(ir, None, facts.len(), options, solved)
}
