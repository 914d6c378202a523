//! Live variables: Hecht and Ullman, "Analysis of a simple algorithm for global data flow problems"
//! (1973), section V, with phis added.
//!
//! A phi's operand belongs to the bottom of a predecessor, where no gen set can put it. So the
//! solver sees it as a use after that block's last statement, which gives every top its right
//! value, and each view of a bottom adds the operands back.

use alloc::vec::Vec;

use elimflow_graph::Direction;

use super::analysis::any_node;
use super::code::{Effect, VariableId};
use super::transfers::{Dependences, Step, Transfers};
use super::{Analysis, AnalysisError, Statements, statements};
use crate::genkill::{FactId, Meet, Options};

/// Finds the variables whose value may still be read. Every block gets an answer, reachable or not.
/// Nothing is live after an exit, so a return should use its result. A function without blocks
/// gives an analysis without sets.
///
/// It takes time linear in the IR, and one [gen/kill solve](crate::genkill::solve).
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
/// If a phi names a node that is not a predecessor, or the solver passes a limit of `options`.
pub fn live_variables<I: Statements>(
    ir: &I,
    options: &Options,
) -> Result<Analysis<I::Variable>, AnalysisError> {
    let code = statements::read(ir)?;
    let steps = code.effects.map(|_, effects, steps| {
        steps.extend(effects.iter().filter_map(|effect| effect.overwritten().map(Step::Kill)));
        steps.extend(effects.iter().filter_map(|effect| match *effect {
            Effect::Use(variable) => Some(Step::Generate(as_fact(variable))),
            _ => None,
        }));
    });
    let count = code.variables.len();
    let pairs = code.variables.values().keys().map(|variable| (variable, as_fact(variable)));
    let dependences = Dependences::new(count, count, pairs.collect());
    let operands = code.effects.phi_uses();
    let operands = operands.map(|(phi, predecessor, used)| (predecessor, (as_fact(used), phi)));
    let transfers = Transfers::new(Direction::Backward, Meet::Union, steps, dependences)
        .with_phi_operands(Vec::from_iter(operands));
    Analysis::solve(ir, any_node(ir), code.variables.rekeyed(), transfers, options)
}

fn as_fact(variable: VariableId) -> FactId {
    FactId::new(variable.index())
}
