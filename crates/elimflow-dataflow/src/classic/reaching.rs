//! Reaching definitions: Allen and Cocke, "A program data flow analysis procedure" (1976).

use elimflow_graph::NodeId;

use super::analysis::Solved;
use super::code::{Purpose, VariableId};
use super::numbering::Numbering;
use super::pipeline::Pipeline;
use super::{Analysis, AnalysisError, Location, Statements};
use crate::genkill::{FactId, Options};

/// A statement that writes a variable, or may do so.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Definition<V> {
    variable: V,
    location: Location,
}

impl<V> Definition<V> {
    /// The definition of `variable` by the statement at `location`.
    pub const fn new(variable: V, location: Location) -> Self {
        Self { variable, location }
    }

    /// The variable that is written.
    pub const fn variable(&self) -> &V {
        &self.variable
    }

    /// The statement that writes it.
    pub const fn location(&self) -> Location {
        self.location
    }
}

/// Finds the definitions whose value a variable may still have.
///
/// The facts are ordered by variable, then by location. None reaches the entry from outside: to
/// follow parameters or uninitialised values, let a first statement of the entry define them.
///
/// Beside one [gen/kill solve](crate::genkill::solve), it takes O(s log s) for an IR of size s, however
/// many definitions a variable has.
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
/// As [`live_variables`](super::live_variables).
pub fn reaching_definitions<I: Statements>(
    ir: &I,
    entry: NodeId,
    options: &Options,
) -> Result<Analysis<Definition<I::Variable>>, AnalysisError> {
    Pipeline::run_once(|pipeline, analysis| {
        solve(ir, entry, options, pipeline, &mut Numbering::default(), analysis)
    })
}

/// A step that writes a variable, as one integer, which sorts fastest. From the top, its four
/// quarters are the variable, the block, the statement, and the step's index.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Site(u128);

impl Site {
    #[inline]
    fn new(variable: VariableId, location: Location, step: usize) -> Self {
        let quarters = [variable.index(), location.node().index(), location.index(), step];
        Self(quarters.iter().fold(0, |site, &quarter| site << 32 | quarter as u128))
    }

    #[inline]
    fn quarter(self, index: u32) -> usize {
        (self.0 >> (96 - 32 * index)) as u32 as usize
    }

    #[inline]
    fn variable(self) -> VariableId {
        VariableId::new(self.quarter(0))
    }

    #[inline]
    fn location(self) -> Location {
        Location::new(NodeId::new(self.quarter(1)), self.quarter(2))
    }

    fn step(self) -> usize {
        self.quarter(3)
    }

    fn is_same_definition(&self, other: &Self) -> bool {
        self.0 >> 32 == other.0 >> 32
    }
}

pub(super) fn solve<I: Statements>(
    ir: &I,
    entry: NodeId,
    options: &Options,
    pipeline: &mut Pipeline,
    variables: &mut Numbering<I::Variable>,
    Analysis { facts, solved }: &mut Analysis<Definition<I::Variable>>,
) -> Result<(), AnalysisError> {
    pipeline.read(ir, Purpose::Reaching, solved, variables, &mut Numbering::default())?;
    number_definitions(solved, variables.len(), pipeline);
    facts.reset(0);
    facts.extend_distinct(
        pipeline.sites.iter().map(|site| {
            Definition::new(variables.values()[site.variable()].clone(), site.location())
        }),
    );
    pipeline.solve(ir, Some(entry), facts.len(), options, solved)
}

/// Lists each definition once in the pipeline's `sites`, and lets the steps name it in place of its variable.
fn number_definitions(solved: &mut Solved, variable_count: usize, pipeline: &mut Pipeline) {
    let (sites, operands) = (&mut pipeline.sites, &mut pipeline.reader.operands);
    let Solved { code, cuts, dependences, .. } = solved;
    sites.clear();
    let steps = code.generates.iter().enumerate();
    sites.extend(steps.map(|(index, step)| Site::new(step.id, cuts.location(step), index)));
    sites.sort_unstable();

    for (index, same) in sites.chunk_by(Site::is_same_definition).enumerate() {
        same.iter().for_each(|site| code.generates[site.step()].id = FactId::new(index));
        operands.push((FactId::new(index), same[0].variable()));
    }
    sites.dedup_by(|next, first| next.is_same_definition(first));
    dependences.set_pairs(sites.len(), variable_count, operands);
}
