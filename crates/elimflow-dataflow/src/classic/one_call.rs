//! The four analyses as single calls.

mod spare;

use elimflow_graph::NodeId;

use super::direct::{self, Direct, Lookup};
use super::{Analysis, AnalysisError, Definition, Statements};
use crate::genkill::Options;

/// Reads `ir`, and finds its [live variables](super::Analyser::live_variables). A function without blocks
/// gives an analysis without sets.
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
    once(|buffers, analysis| direct::live(ir, options, buffers, analysis, Lookup::OnDemand))
}

/// Reads `ir`, and finds its [reaching definitions](super::Analyser::reaching_definitions).
///
/// ```
#[doc = include_str!("example_ir.md")]
/// use elimflow_dataflow::classic::{self, Definition, Location};
///
/// let function = Function::new(&[&["i = 0"], &["i = i + 1"], &[]]);
/// let [entry, body, exit] = [0, 1, 2].map(NodeId::new);
/// let reaching = classic::reaching_definitions(&function, entry, &Default::default())?;
///
/// assert_eq!(reaching.top(body).unwrap().len(), 2);
/// let increment = Definition::new("i", Location::new(body, 0));
/// assert!(reaching.top(exit).unwrap().iter().eq([&increment]));
/// # Ok::<(), classic::AnalysisError>(())
/// ```
///
/// # Errors
///
/// As [`live_variables`].
pub fn reaching_definitions<I: Statements>(
    ir: &I,
    entry: NodeId,
    options: &Options,
) -> Result<Analysis<Definition<I::Variable>>, AnalysisError> {
    once(|buffers, analysis| {
        direct::reaching(ir, entry, options, buffers, analysis, Lookup::OnDemand)
    })
}

/// Reads `ir`, and finds its [available expressions](super::Analyser::available_expressions).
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
/// As [`live_variables`].
pub fn available_expressions<I: Statements>(
    ir: &I,
    entry: NodeId,
    options: &Options,
) -> Result<Analysis<I::Expression>, AnalysisError> {
    once(|buffers, analysis| direct::expressions(ir, Some(entry), options, buffers, analysis))
}

/// Reads `ir`, and finds its [very busy expressions](super::Analyser::very_busy_expressions).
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
/// As [`live_variables`].
pub fn very_busy_expressions<I: Statements>(
    ir: &I,
    options: &Options,
) -> Result<Analysis<I::Expression>, AnalysisError> {
    once(|buffers, analysis| direct::expressions(ir, None, options, buffers, analysis))
}

#[inline]
fn once<V, E, F>(
    analyse: impl FnOnce(&mut Direct<V, E>, &mut Analysis<F>) -> Result<(), AnalysisError>,
) -> Result<Analysis<F>, AnalysisError> {
    let (untyped, mut analysis) = spare::take();
    let mut direct = Direct::new(untyped);
    analyse(&mut direct, &mut analysis)?;
    spare::offer(direct.untyped, &analysis);
    Ok(analysis)
}
