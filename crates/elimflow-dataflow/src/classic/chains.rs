//! Use-def and def-use chains, read off the reaching definitions.

use alloc::vec::Vec;
use core::hash::Hash;

use elimflow_graph::{IdLists, IdMap, NodeId, define_id};

use super::code::{Effect, Listing, Numbering, VariableId};
use super::{AnalysisError, Location, Statements, reaching, statements};
use crate::genkill::{FactId, Options};

define_id! {
    /// A statement with a variable that it reads.
    struct UseId;
}

/// The links between each use of a variable and the definitions that reach it.
///
/// A phi is linked to the definitions that reach the bottom of its operand's predecessor.
/// Statements that the entry does not reach have no links.
///
/// ```
#[doc = include_str!("example_ir.md")]
/// use elimflow_dataflow::classic::{Chains, Location};
///
/// let function = Function::new(&[&["i = 0"], &["i = i + 1"], &["r = i"]]);
/// let chains = Chains::new(&function, NodeId::new(0), &Default::default())?;
///
/// let [start, step, end] = [0, 1, 2].map(|node| Location::new(NodeId::new(node), 0));
/// assert!(chains.definitions(step, &"i").eq([start, step]));
/// assert!(chains.uses(step, &"i").eq([step, end]));
/// # Ok::<(), elimflow_dataflow::classic::AnalysisError>(())
/// ```
#[derive(Clone, Debug)]
pub struct Chains<V> {
    variables: Numbering<VariableId, V>,
    /// Ascending.
    definitions: IdMap<FactId, (VariableId, Location)>,
    /// Ascending.
    uses: IdMap<UseId, (VariableId, Location)>,
    use_def: IdLists<UseId, FactId>,
    def_use: IdLists<FactId, UseId>,
}

/// A read of `variable` by `statement`, which happens after `passed` statements of `node`.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Read {
    node: NodeId,
    passed: usize,
    variable: VariableId,
    statement: Location,
}

impl<V: Clone + Eq + Hash> Chains<V> {
    /// Links the uses and definitions of `ir`. It costs
    /// [`reaching_definitions`](super::reaching_definitions), and eight bytes for each link.
    ///
    /// # Errors
    ///
    /// As [`live_variables`](super::live_variables).
    pub fn new(
        ir: &impl Statements<Variable = V>,
        entry: NodeId,
        options: &Options,
    ) -> Result<Self, AnalysisError> {
        let code = statements::read(ir)?;
        let definitions = reaching::definitions(&code);
        let reaching = reaching::solve(ir, entry, &code, &definitions, options)?;

        let reads = reads(&code.effects);
        let mut uses = Vec::from_iter(reads.iter().map(|read| (read.variable, read.statement)));
        uses.sort_unstable();
        uses.dedup();

        let (mut cursor, mut links) = (reaching.cursor(), Vec::new());
        for read in reads {
            let id = UseId::new(uses.partition_point(|&at| at < (read.variable, read.statement)));
            let Some(bits) = cursor.advance(read.node, read.passed) else { continue };
            for run in reaching.transfers.dependences().runs(read.variable) {
                let first = run.start;
                links.extend(bits[run].iter_ones().map(|at| (id, FactId::new(first + at))));
            }
        }
        // Only a phi that names a variable more than once repeats a link.
        links.sort_unstable();
        links.dedup();

        Ok(Self {
            use_def: IdLists::grouped(uses.len(), links.iter().copied()),
            def_use: IdLists::grouped(definitions.len(), links.iter().map(|&(a, b)| (b, a))),
            variables: code.variables,
            definitions,
            uses: uses.into(),
        })
    }

    /// The statements whose definition of `variable` reaches its use by `statement`, ascending.
    /// There are none if `statement` does not use it. O(log n) to start.
    pub fn definitions(
        &self,
        statement: Location,
        variable: &V,
    ) -> impl ExactSizeIterator<Item = Location> + use<'_, V> {
        let id = self.find(self.uses.as_slice(), statement, variable).map(UseId::new);
        id.map_or(&[][..], |id| self.use_def.get(id)).iter().map(|&id| self.definitions[id].1)
    }

    /// The statements whose use of `variable` its definition by `statement` reaches, ascending.
    /// There are none if `statement` does not define it. O(log n) to start.
    pub fn uses(
        &self,
        statement: Location,
        variable: &V,
    ) -> impl ExactSizeIterator<Item = Location> + use<'_, V> {
        let id = self.find(self.definitions.as_slice(), statement, variable).map(FactId::new);
        id.map_or(&[][..], |id| self.def_use.get(id)).iter().map(|&id| self.uses[id].1)
    }

    fn find(&self, sites: &[(VariableId, Location)], at: Location, variable: &V) -> Option<usize> {
        sites.binary_search(&(self.variables.get(variable)?, at)).ok()
    }
}

/// Every read, in the order in which a cursor passes them.
fn reads(effects: &Listing<Effect>) -> Vec<Read> {
    let reads = effects.iter().filter_map(|(statement, effect)| {
        let (node, passed, variable) = match *effect {
            Effect::Use(variable) => (statement.node(), statement.index(), variable),
            Effect::PhiUse { variable, predecessor } => {
                (predecessor, effects.statement_count(predecessor), variable)
            }
            _ => return None,
        };
        Some(Read { node, passed, variable, statement })
    });
    let mut reads = Vec::from_iter(reads);
    reads.sort_unstable();
    reads
}
