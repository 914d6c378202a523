//! Reaching definitions: Allen and Cocke, "A program data flow analysis procedure" (1976).
//!
//! Invariant: the definitions of one variable have consecutive ids, so a store kills one run.

use alloc::vec::Vec;
use core::hash::Hash;

use elimflow_graph::{Direction, IdMap, NodeId, NodeList};

use super::code::{Code, VariableId};
use super::transfers::{Dependences, Step, Transfers};
use super::{Analysis, AnalysisError, Location, Statements, statements};
use crate::genkill::{FactId, Meet, Options};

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
/// Beside one [gen/kill solve](crate::genkill::solve), it takes time linear in the IR and in the
/// definitions that each block kills. Where a variable has many, those are only the ones from the
/// first to the last that reach the block.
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
    let code = statements::read(ir)?;
    solve(ir, entry, &code, &definitions(&code), options)
}

/// Each variable with each statement that writes it, ascending, once.
pub(super) fn definitions<V, E>(code: &Code<V, E>) -> IdMap<FactId, (VariableId, Location)> {
    let writes = code.effects.iter().filter_map(|(at, effect)| Some((effect.written()?, at)));
    let mut writes = Vec::from_iter(writes);
    writes.sort_unstable();
    writes.dedup();
    writes.into()
}

pub(super) fn solve<V: Clone + Eq + Hash, E>(
    graph: &impl NodeList,
    entry: NodeId,
    code: &Code<V, E>,
    definitions: &IdMap<FactId, (VariableId, Location)>,
    options: &Options,
) -> Result<Analysis<Definition<V>>, AnalysisError> {
    let fact = |site| FactId::new(definitions.as_slice().partition_point(|&other| other < site));
    let steps = code.effects.map(|location, effects, steps| {
        steps.extend(effects.iter().filter_map(|effect| effect.overwritten().map(Step::Kill)));
        let written = effects.iter().filter_map(|effect| effect.written());
        steps.extend(written.map(|variable| Step::Generate(fact((variable, location)))));
    });
    let variables = code.variables.values();
    let pairs = definitions.iter().map(|(fact, &(variable, _))| (variable, fact));
    let dependences = Dependences::new(variables.len(), definitions.len(), pairs.collect());
    let transfers = Transfers::new(Direction::Forward, Meet::Union, steps, dependences);
    let facts = definitions.iter().map(|(_, &(id, at))| Definition::new(variables[id].clone(), at));
    Analysis::solve(graph, entry, facts.collect(), transfers, options)
}
