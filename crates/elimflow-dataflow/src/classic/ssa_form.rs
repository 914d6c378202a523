//! SSA form for any IR that implements [`Statements`].

use alloc::vec::Vec;
use core::hash::Hash;

use elimflow_graph::{IdMap, NodeId};
use elimflow_ssa::{Accesses, BlockAccesses, ExitId, Ssa, UseId, ValueId};

use super::code::{Code, EdgeMention, PhiUse, Purpose, VariableId};
use super::numbering::Numbering;
use super::read::Reader;
use super::{AnalysisError, Location, Statements};
use crate::genkill::check_entry;

/// The pruned SSA form of an IR, with each use and value tied to its statement.
///
/// [`ssa`](Self::ssa) has the phis, their operands and each value's users. The other methods
/// translate between its ids and your statements and variables.
///
/// ```
#[doc = include_str!("example_ir.md")]
/// use elimflow_dataflow::classic::{Location, SsaForm};
///
/// let function = Function::new(&[&["i = 0"], &["i = i + 1"], &["r = i"]]);
/// let form = SsaForm::new(&function, NodeId::new(0))?;
/// let [start, step, _] = [0, 1, 2].map(|node| Location::new(NodeId::new(node), 0));
///
/// // The increment reads a phi, whose operands are the two definitions.
/// let phi = form.value_read(step, &"i").unwrap();
/// assert_eq!(form.ssa().phis(step.node()), [phi]);
/// let operands = form.ssa().operands(phi).iter();
/// assert!(operands.map(|&value| form.defined_at(value)).eq([Some(start), Some(step)]));
/// # Ok::<(), elimflow_dataflow::classic::AnalysisError>(())
/// ```
#[derive(Clone, Debug)]
pub struct SsaForm<V> {
    pub(super) ssa: Ssa,
    pub(super) variables: Numbering<V>,
    /// Ascending by statement. Within one, the plain uses come first, ascending by variable.
    pub(super) uses: IdMap<UseId, Access>,
    pub(super) definitions: IdMap<ValueId, Access>,
    /// The keys of `definitions`, ascending by statement.
    by_statement: Vec<ValueId>,
    exits: IdMap<ExitId, Option<Location>>,
}

/// A use or a definition of a variable by a statement.
#[derive(Clone, Copy, Debug)]
pub(super) struct Access {
    pub(super) statement: Location,
    pub(super) variable: VariableId,
    /// Whether this is the use of the old value that a definition which may not happen implies.
    pub(super) is_implied: bool,
    is_plain_use: bool,
}

/// Something that happens in a block. Within a statement, they happen in the order of the variants.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Event<'a> {
    Use(VariableId),
    PhiUse(VariableId, NodeId),
    MayDefine(VariableId),
    Exit(&'a [EdgeMention]),
    Define(VariableId),
}

impl<V: Clone + Eq + Hash> SsaForm<V> {
    /// Builds the form of the blocks that `entry` reaches, in near-linear time.
    ///
    /// # Errors
    ///
    /// If `entry` lies beyond the graph, a phi names a node that is not a predecessor, or a statement
    /// names an edge that its block does not have.
    pub fn new(ir: &impl Statements<Variable = V>, entry: NodeId) -> Result<Self, AnalysisError> {
        let (mut code, mut variables) = (Code::default(), Numbering::default());
        Reader::default().read(
            ir,
            Purpose::Ssa,
            &mut code,
            &mut variables,
            &mut Numbering::default(),
        )?;
        check_entry(ir, entry)?;

        let mut sites = Sites::default();
        let accesses = sites.record(&mut code);
        let ssa = Ssa::new(ir, entry, &accesses).expect("the reader has checked the code");
        let Sites { uses, definitions, exits } = sites;
        let mut by_statement = Vec::from_iter(definitions.keys());
        by_statement.sort_by_key(|&value| definitions[value].statement);
        Ok(Self { ssa, variables, uses, definitions, by_statement, exits })
    }

    /// The value of `variable` that `statement` [uses](super::Statement::uses). `None` if it has no
    /// such use, or the entry does not reach it. O(log n).
    pub fn value_read(&self, statement: Location, variable: &V) -> Option<ValueId> {
        self.ssa.value_of(self.use_of(statement, variable)?)
    }

    /// The [use](super::Statement::uses) of `variable` by `statement`, by which a
    /// [propagation](elimflow_ssa::Propagation) names that operand. O(log n).
    pub fn use_of(&self, statement: Location, variable: &V) -> Option<UseId> {
        let wanted = (statement, false, self.variables.get(variable)?);
        let key = |access: &Access| (access.statement, !access.is_plain_use, access.variable);
        let uses = self.uses.as_slice();
        let index = uses.partition_point(|access| key(access) < wanted);
        uses.get(index).filter(|access| key(access) == wanted)?;
        Some(UseId::new(index))
    }
}

impl<V> SsaForm<V> {
    /// The form itself.
    pub fn ssa(&self) -> &Ssa {
        &self.ssa
    }

    /// The variable of which `value` is a version.
    pub fn variable(&self, value: ValueId) -> &V {
        &self.variables.values()[VariableId::new(self.ssa.variable(value).index())]
    }

    /// The uses of `statement`: its operands, a phi's too, and the old value of each variable that it
    /// may define. A repeated operand comes once, and the order is not that of your calls, so find an
    /// operand by [`use_of`](Self::use_of). O(log n) to start.
    pub fn uses(&self, statement: Location) -> impl ExactSizeIterator<Item = UseId> + use<V> {
        let uses = self.uses.as_slice();
        let start = uses.partition_point(|access| access.statement < statement);
        (start..uses.partition_point(|access| access.statement <= statement)).map(UseId::new)
    }

    /// The values that `statement` defines, or may define, those on its edges included. O(log n).
    pub fn definitions(&self, statement: Location) -> &[ValueId] {
        let at = |value: &ValueId| self.definitions[*value].statement;
        let from =
            &self.by_statement[self.by_statement.partition_point(|value| at(value) < statement)..];
        &from[..from.partition_point(|value| at(value) == statement)]
    }

    /// The statement that defines `value`. `None` for a new phi and for an undefined value.
    pub fn defined_at(&self, value: ValueId) -> Option<Location> {
        self.definitions.get(value).map(|access| access.statement)
    }

    /// The statement that makes a use. It panics on a use that is not from this form.
    pub fn used_at(&self, id: UseId) -> Location {
        self.uses[id].statement
    }

    /// The statement that [leaves by](super::Statement::leaves_by) an exit. `None` if the exit is at
    /// the bottom of its block, and only carries definitions.
    pub fn leaves_at(&self, exit: ExitId) -> Option<Location> {
        *self.exits.get(exit)?
    }
}

/// The statement behind each id that [`Accesses`] gives out.
#[derive(Default)]
struct Sites {
    uses: IdMap<UseId, Access>,
    definitions: IdMap<ValueId, Access>,
    exits: IdMap<ExitId, Option<Location>>,
}

impl Sites {
    /// Replays the blocks by ascending id, each in the order in which things happen.
    fn record(&mut self, code: &mut Code) -> Accesses {
        code.phi_uses.sort_unstable_by_key(|used| used.block);
        let (mut phi_uses, mut mentions) =
            (code.phi_uses.as_slice(), code.edge_mentions.as_slice());
        let (mut accesses, mut events) = (Accesses::new(), Vec::new());
        for node in code.segments.keys() {
            let (own_phi_uses, own_mentions);
            (own_phi_uses, phi_uses) =
                phi_uses.split_at(phi_uses.iter().take_while(|at| at.block == node).count());
            (own_mentions, mentions) =
                mentions.split_at(mentions.iter().take_while(|at| at.block == node).count());
            list_events(code, node, own_phi_uses, own_mentions, &mut events);
            if !events.is_empty() {
                let block = &mut accesses.block(node);
                events
                    .drain(..)
                    .for_each(|(at, event)| self.add(block, Location::new(node, at), event));
            }
        }
        accesses
    }

    fn add(&mut self, block: &mut BlockAccesses<'_>, statement: Location, event: Event<'_>) {
        let id = |variable: VariableId| elimflow_ssa::VariableId::new(variable.index());
        let access =
            |variable| Access { statement, variable, is_implied: false, is_plain_use: false };
        match event {
            Event::Use(variable) => {
                block.uses(id(variable));
                self.uses.push(Access { is_plain_use: true, ..access(variable) });
            }
            Event::PhiUse(variable, predecessor) => {
                block.phi_uses(predecessor, id(variable));
                self.uses.push(access(variable));
            }
            Event::MayDefine(variable) => {
                block.may_define(id(variable));
                self.uses.push(Access { is_implied: true, ..access(variable) });
                self.definitions.push(access(variable));
            }
            Event::Exit(mentions) => {
                let mut exit = block.leaves(mentions[0].slot);
                self.exits
                    .push((mentions[0].leaves_at != EdgeMention::BOTTOM).then_some(statement));
                for mention in mentions {
                    let Some(variable) = mention.defined else { continue };
                    let statement = Location::new(mention.block, mention.statement as usize);
                    exit.defines(id(variable));
                    self.definitions.push(Access { statement, ..access(variable) });
                }
            }
            Event::Define(variable) => {
                block.defines(id(variable));
                self.definitions.push(access(variable));
            }
        }
    }
}

/// Lists a block's events in order, each with its statement, and each once.
fn list_events<'a>(
    code: &Code,
    node: NodeId,
    phi_uses: &[PhiUse],
    mentions: &'a [EdgeMention],
    events: &mut Vec<(usize, Event<'a>)>,
) {
    let (reads, writes) = code.steps(node);
    events.extend(reads.iter().map(|step| (step.statement(), Event::Use(step.id))));
    events.extend(writes.iter().map(|step| {
        (
            step.statement(),
            if step.is_late() { Event::Define(step.id) } else { Event::MayDefine(step.id) },
        )
    }));
    events.extend(
        phi_uses.iter().map(|at| (at.statement as usize, Event::PhiUse(at.variable, at.source))),
    );
    let exits = mentions.chunk_by(EdgeMention::is_same_exit);
    events.extend(exits.map(|exit| (exit[0].leaves_at as usize, Event::Exit(exit))));
    events.sort_unstable();
    events.dedup();
}
