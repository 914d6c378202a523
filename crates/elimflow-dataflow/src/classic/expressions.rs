//! Available and very busy expressions: Cocke, "Global common subexpression elimination" (1970), in
//! the form of Hecht and Ullman, "Analysis of a simple algorithm for global data flow problems"
//! (1973), section V. One is the other, read backwards.

use elimflow_graph::NodeId;

use super::code::Purpose;
use super::numbering::Numbering;
use super::pipeline::Pipeline;
use super::{Analysis, AnalysisError, Statements};
use crate::genkill::Options;

/// Finds the expressions that every path from `entry` has computed since their operands last
/// changed. To compute one of them again is redundant.
///
/// Beside one [gen/kill solve](crate::genkill::solve), it takes O(s log s) for an IR of size s.
///
/// ```
#[doc = include_str!("example_ir.md")]
/// use elimflow_dataflow::classic;
///
/// let function = Function::new(&[&["x = a + b", "y = i * 2"], &["i = i + 1"], &[]]);
/// let available = classic::available_expressions(&function, NodeId::new(0), &Default::default())?;
/// assert!(available.top(NodeId::new(1)).unwrap().iter().eq(&["a + b"]));
/// # Ok::<(), classic::AnalysisError>(())
/// ```
///
/// # Errors
///
/// As [`live_variables`](super::live_variables).
pub fn available_expressions<I: Statements>(
    ir: &I,
    entry: NodeId,
    options: &Options,
) -> Result<Analysis<I::Expression>, AnalysisError> {
    solve_once(ir, Purpose::Available, Some(entry), options)
}

/// Finds the expressions that every path computes before their operands change. One of them can be
/// hoisted to where it is very busy.
///
/// A path that loops for ever and never changes an operand does not count against an expression.
/// The cost is that of [`available_expressions`].
///
/// ```
#[doc = include_str!("example_ir.md")]
/// use elimflow_dataflow::classic;
///
/// let function = Function::new(&[&[], &["i = n"], &["x = a + b", "y = i * 2"]]);
/// let busy = classic::very_busy_expressions(&function, &Default::default())?;
/// assert!(busy.top(NodeId::new(0)).unwrap().iter().eq(&["a + b"]));
/// # Ok::<(), classic::AnalysisError>(())
/// ```
///
/// # Errors
///
/// As [`live_variables`](super::live_variables).
pub fn very_busy_expressions<I: Statements>(
    ir: &I,
    options: &Options,
) -> Result<Analysis<I::Expression>, AnalysisError> {
    solve_once(ir, Purpose::Busy, None, options)
}

#[inline]
fn solve_once<I: Statements>(
    ir: &I,
    purpose: Purpose,
    entry: Option<NodeId>,
    options: &Options,
) -> Result<Analysis<I::Expression>, AnalysisError> {
    Pipeline::run_once(|pipeline, analysis| {
        solve(ir, purpose, entry, options, pipeline, &mut Numbering::default(), analysis)
    })
}

pub(super) fn solve<I: Statements>(
    ir: &I,
    purpose: Purpose,
    entry: Option<NodeId>,
    options: &Options,
    pipeline: &mut Pipeline,
    variables: &mut Numbering<I::Variable>,
    Analysis { facts, solved }: &mut Analysis<I::Expression>,
) -> Result<(), AnalysisError> {
    pipeline.read(ir, purpose, solved, variables, facts)?;
    solved.dependences.set_pairs(facts.len(), variables.len(), &mut pipeline.reader.operands);
    pipeline.solve(ir, entry, facts.len(), options, solved)
}
