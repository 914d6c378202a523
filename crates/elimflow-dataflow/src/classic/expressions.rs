//! Available and very busy expressions: Cocke, "Global common subexpression elimination" (1970), in
//! the form of Hecht and Ullman, "Analysis of a simple algorithm for global data flow problems"
//! (1973), section V. One is the other, read backwards.

use elimflow_graph::{Direction, NodeId};

use super::analysis::any_node;
use super::code::Effect;
use super::transfers::{Dependences, Step, Transfers};
use super::{Analysis, AnalysisError, Statements, statements};
use crate::genkill::{Meet, Options};

/// Finds the expressions that every path from `entry` has computed since their operands last
/// changed. To compute one of them again is redundant.
///
/// Beside one [gen/kill solve](crate::genkill::solve), it takes time linear in the IR and in the
/// expressions that each block kills, which are cut down as for
/// [`reaching_definitions`](super::reaching_definitions).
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
    solve(ir, entry, Direction::Forward, options)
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
    solve(ir, any_node(ir), Direction::Backward, options)
}

fn solve<I: Statements>(
    ir: &I,
    entry: NodeId,
    direction: Direction,
    options: &Options,
) -> Result<Analysis<I::Expression>, AnalysisError> {
    let code = statements::read(ir)?;
    let steps = code.effects.map(|_, effects, steps| {
        let written = effects.iter().filter_map(|effect| effect.written().map(Step::Kill));
        let computed = effects.iter().filter_map(|effect| match *effect {
            Effect::Compute(expression) => Some(Step::Generate(expression)),
            _ => None,
        });
        match direction {
            Direction::Forward => steps.extend(computed.chain(written)),
            Direction::Backward => steps.extend(written.chain(computed)),
        }
    });
    let dependences = Dependences::new(code.variables.len(), code.expressions.len(), code.operands);
    let transfers = Transfers::new(direction, Meet::Intersection, steps, dependences);
    Analysis::solve(ir, entry, code.expressions, transfers, options)
}
