//! The four analyses with buffers that are kept from one function to the next.

use elimflow_graph::NodeId;

use super::code::Purpose;
use super::numbering::Numbering;
use super::pipeline::Pipeline;
use super::{Analysis, AnalysisError, Definition, Statements, expressions, live, reaching};
use crate::genkill::Options;

/// The buffers of the four analyses, for IRs with variables `V` and expressions `E`.
///
/// Each method gives what the function of its name does, and lends the result. Once the buffers
/// have grown to fit, it allocates nothing, unless cloning a `V` does.
///
/// ```
#[doc = include_str!("example_ir.md")]
/// use elimflow_dataflow::classic::AnalysisWorkspace;
///
/// let functions = [
///     Function::new(&[&["i = n"], &["i = i + 1"], &[]]),
///     Function::new(&[&[], &["s = s + x"], &["r = s"]]),
/// ];
/// let (mut workspace, mut parameter_counts) = (AnalysisWorkspace::new(), Vec::new());
/// for function in &functions {
///     let live = workspace.live_variables(function, &Default::default())?;
///     parameter_counts.push(live.top(NodeId::new(0)).unwrap().len());
/// }
/// assert_eq!(parameter_counts, [1, 2]);
/// # Ok::<(), elimflow_dataflow::classic::AnalysisError>(())
/// ```
#[derive(Clone, Debug)]
pub struct AnalysisWorkspace<V, E = ()> {
    pipeline: Pipeline,
    /// The variables, where they are not the facts.
    variables: Numbering<V>,
    live: Analysis<V>,
    reaching: Analysis<Definition<V>>,
    expressions: Analysis<E>,
}

impl<V, E> AnalysisWorkspace<V, E> {
    /// Empty buffers.
    pub fn new() -> Self {
        Self {
            pipeline: Pipeline::default(),
            variables: Numbering::default(),
            live: Analysis::empty(),
            reaching: Analysis::empty(),
            expressions: Analysis::empty(),
        }
    }

    /// As [`live_variables`](super::live_variables).
    ///
    /// # Errors
    ///
    /// As that function.
    pub fn live_variables(
        &mut self,
        ir: &impl Statements<Variable = V, Expression = E>,
        options: &Options,
    ) -> Result<&Analysis<V>, AnalysisError> {
        live::solve(ir, options, &mut self.pipeline, &mut self.live)?;
        Ok(&self.live)
    }

    /// As [`reaching_definitions`](super::reaching_definitions).
    ///
    /// # Errors
    ///
    /// As that function.
    pub fn reaching_definitions(
        &mut self,
        ir: &impl Statements<Variable = V, Expression = E>,
        entry: NodeId,
        options: &Options,
    ) -> Result<&Analysis<Definition<V>>, AnalysisError> {
        let Self { pipeline, variables, reaching, .. } = self;
        reaching::solve(ir, entry, options, pipeline, variables, reaching)?;
        Ok(reaching)
    }

    /// As [`available_expressions`](super::available_expressions).
    ///
    /// # Errors
    ///
    /// As that function.
    pub fn available_expressions(
        &mut self,
        ir: &impl Statements<Variable = V, Expression = E>,
        entry: NodeId,
        options: &Options,
    ) -> Result<&Analysis<E>, AnalysisError> {
        let Self { pipeline, variables, expressions: analysis, .. } = self;
        expressions::solve(
            ir,
            Purpose::Available,
            Some(entry),
            options,
            pipeline,
            variables,
            analysis,
        )?;
        Ok(analysis)
    }

    /// As [`very_busy_expressions`](super::very_busy_expressions).
    ///
    /// # Errors
    ///
    /// As that function.
    pub fn very_busy_expressions(
        &mut self,
        ir: &impl Statements<Variable = V, Expression = E>,
        options: &Options,
    ) -> Result<&Analysis<E>, AnalysisError> {
        let Self { pipeline, variables, expressions: analysis, .. } = self;
        expressions::solve(ir, Purpose::Busy, None, options, pipeline, variables, analysis)?;
        Ok(analysis)
    }
}

impl<V, E> Default for AnalysisWorkspace<V, E> {
    fn default() -> Self {
        Self::new()
    }
}
