//! The context from which the passes are called. Each reads, checks, edits a draft and writes it.

use alloc::vec::Vec;
use core::fmt;
use core::hash::Hash;

use elimflow_code::{Code, Statements, VariableId};
use elimflow_graph::{Edge, NodeId};
use elimflow_ssa::CodeSsa;
use hashbrown::HashMap;

use crate::check::{Facts, check_shape};
use crate::draft::Draft;
use crate::names::Names;
use crate::original::Original;
use crate::promote::{Form, Role};
use crate::write::{write_code, write_graph, write_variables};
use crate::{Changes, Edit, EditGraph, EditVariables, Editor, Key, PassError};
use crate::{dead, leave, loops, motion, number, promote, tidy};

/// Runs passes on functions, and keeps its memory from one to the next.
///
/// Each pass reads the function afresh, so you may edit it in between. It takes near-linear time and
/// memory in its input and output, and does not recurse. A pass that fails has changed nothing. Any pass
/// fails on a faulty description, or if a phi does not match its edges.
///
/// The [crate's documentation](crate) has an example.
pub struct Passes<V, E = ()> {
    code: Code<V, E>,
    facts: Facts,
    draft: Draft,
}

impl<V: Clone + Eq + Hash, E: Clone + Eq + Hash> Passes<V, E> {
    /// A context that holds no memory yet.
    pub fn new() -> Self {
        Self::default()
    }

    /// Checks that `ir` is in SSA form. It needs only a description, and suits a debug build.
    ///
    /// Each block's phis come first, and name one variable for each predecessor. A variable has at most
    /// one definition, which dominates its reachable uses. One that a statement
    /// [may define](elimflow_code::Statement::may_define) is exempt, and no phi may name it.
    ///
    /// # Errors
    ///
    /// The first fault, with its statement.
    pub fn verify<F>(&mut self, ir: &F, entry: NodeId) -> Result<(), PassError>
    where
        F: Statements<Variable = V, Expression = E>,
    {
        self.code.read(ir, entry)?;
        let original = Original::of(&self.code);
        check_shape(original, None)?;
        self.facts.fill(original);
        self.facts.check_ssa(original)
    }

    /// Runs a batch of your own edits of the graph, and writes them all or none.
    ///
    /// # Errors
    ///
    /// If `edits` fails, or if a phi's result or operand is not in SSA form.
    pub fn edit<F>(
        &mut self,
        ir: &mut F,
        edits: impl FnOnce(&mut Editor<'_, F>) -> Result<(), PassError>,
    ) -> Result<Changes, PassError>
    where
        F: EditGraph<Variable = V, Expression = E>,
    {
        let (original, facts, draft, names) = self.start(ir)?;
        facts.check_ssa_of_phis(original)?;
        let mut editor = Editor::new(ir, draft, names);
        let outcome = edits(&mut editor);
        editor.finish(outcome)
    }

    /// Turns the variables for which `is_promoted` holds into SSA values, with pruned phis, and removes
    /// the [copies](elimflow_code::Statement::copies) to them and from them.
    ///
    /// It removes unreachable blocks. It splits the entry if that needs phis, and a block whose exits
    /// need different operands for one phi. A variable that a statement
    /// [may define](elimflow_code::Statement::may_define) stays as it is.
    ///
    /// # Errors
    ///
    /// If it would have to split or redirect an edge that cannot be split.
    pub fn promote<F>(
        &mut self,
        ir: &mut F,
        mut is_promoted: impl FnMut(&F, &V) -> bool,
    ) -> Result<Changes, PassError>
    where
        F: EditVariables<Variable = V, Expression = E>,
    {
        let mut changes = Changes::default();
        // A second round finds no obstacle.
        loop {
            let (original, facts, draft, mut names) = self.start(ir)?;
            let code = names.code;
            let roles =
                promote::roles(original, facts, &mut |id| is_promoted(ir, code.variable(id)));
            let is_renamed =
                |it: &V| code.variable_id(it).is_some_and(|id| roles[id] == Role::Renamed);
            let ssa = CodeSsa::only(code, is_renamed);
            let value_on = &|way, id| ssa.value_on(way, code.variable(id));
            let form = Form { ssa: ssa.ssa(), record: ssa.record(), value_on };
            promote::promote(original, facts, draft, &roles, &form, &mut |draft, id| {
                names.id(draft, &ir.initial_value(code.variable(id)))
            });
            let Some(obstacles) = promote::obstacles(original, draft)? else {
                changes += write_variables(ir, draft, names)?;
                return Ok(changes);
            };
            draft.fill(original, facts, F::HAS_PARAMETERS);
            promote::make_room(original, facts, draft, obstacles)?;
            changes += write_graph(ir, draft, Names::new(code))?;
        }
    }

    /// Removes unreachable blocks and redundant phis, folds branches whose arms agree, bypasses empty
    /// blocks where the phis allow, and merges chains. A second run changes nothing.
    ///
    /// It touches only terminators that are described as pure.
    ///
    /// # Errors
    ///
    /// If a phi's result or operand is not in SSA form. Other variables need not be.
    pub fn tidy<F>(&mut self, ir: &mut F) -> Result<Changes, PassError>
    where
        F: EditGraph<Variable = V, Expression = E>,
    {
        let (original, facts, draft, names) = self.start(ir)?;
        facts.check_ssa_of_phis(original)?;
        tidy::tidy(original, draft);
        write_graph(ir, draft, names)
    }

    /// As [`tidy`](Self::tidy), given the edges that control can take, as a propagation finds them.
    ///
    /// A dead edge of a pure branch is led where a live one leads, and so a branch with one live edge
    /// becomes a jump. Other dead edges stay: those of a branch with no live edge, of a computed jump, and
    /// of a statement with effects.
    ///
    /// # Errors
    ///
    /// As [`tidy`](Self::tidy).
    pub fn tidy_with<F>(
        &mut self,
        ir: &mut F,
        mut can_take: impl FnMut(Edge) -> bool,
    ) -> Result<Changes, PassError>
    where
        F: EditGraph<Variable = V, Expression = E>,
    {
        let (original, facts, draft, names) = self.start(ir)?;
        facts.check_ssa_of_phis(original)?;
        tidy::close_dead_edges(original, draft, &mut can_take);
        tidy::tidy(original, draft);
        write_graph(ir, draft, names)
    }

    /// Puts a block on each of the [critical edges](elimflow_ssa::critical_edges) that can be split.
    ///
    /// # Errors
    ///
    /// Only as any pass. It does not need SSA form.
    pub fn split_critical_edges<F>(&mut self, ir: &mut F) -> Result<Changes, PassError>
    where
        F: EditGraph<Variable = V, Expression = E>,
    {
        let (original, _, draft, names) = self.start(ir)?;
        loops::split_critical_edges(original, draft);
        write_graph(ir, draft, names)
    }

    /// Gives each natural loop a preheader, one latch, and exits that only it leads to, wherever the
    /// edges can be split. A cycle with several entries is no natural loop, and stays as it is.
    ///
    /// # Errors
    ///
    /// Only as any pass. It does not need SSA form.
    pub fn canonicalise_loops<F>(&mut self, ir: &mut F) -> Result<Changes, PassError>
    where
        F: EditGraph<Variable = V, Expression = E>,
    {
        let (original, facts, draft, names) = self.start(ir)?;
        loops::canonicalise_loops(original, facts, draft);
        write_graph(ir, draft, names)
    }

    /// Makes each value leave the natural loop that defines it through a phi: loop-closed SSA. After
    /// [`canonicalise_loops`](Self::canonicalise_loops), the phis of each exit read only from one loop.
    ///
    /// # Errors
    ///
    /// If the function is not in [SSA form](Self::verify).
    pub fn close_loops<F>(&mut self, ir: &mut F) -> Result<Changes, PassError>
    where
        F: EditGraph<Variable = V, Expression = E>,
    {
        let (original, facts, draft, names) = self.start_in_ssa(ir)?;
        loops::close_loops(original, facts, draft);
        write_graph(ir, draft, names)
    }

    /// Replaces each pure operation and each phi by an equal one that dominates it, also round loops.
    ///
    /// `key` is asked about each statement that is pure, or pure but may trap, and that
    /// [computes](elimflow_code::Statement::computes) one expression. It gets that expression, and the
    /// statement's uses in their order, each already replaced. It may be asked twice. It may add
    /// constants to the IR, but must not change its code.
    ///
    /// # Errors
    ///
    /// If the function is not in [SSA form](Self::verify).
    pub fn number_values<F, K: Eq + Hash>(
        &mut self,
        ir: &mut F,
        mut key: impl FnMut(&mut F, &E, &[V]) -> Key<K, V>,
    ) -> Result<Changes, PassError>
    where
        F: Edit<Variable = V, Expression = E>,
    {
        let (original, facts, draft, mut names) = self.start_in_ssa(ir)?;
        let (mut operators, mut operands) = (HashMap::new(), Vec::new());
        let mut number = |operator: K| {
            let next = operators.len() as u32;
            *operators.entry(operator).or_insert(next)
        };
        number::number_values(
            original,
            facts,
            draft,
            &mut |draft, computation, ids: &[VariableId]| {
                operands.clear();
                operands.extend(ids.iter().map(|&id| names.variable(id).clone()));
                match key(ir, &names.code.expressions()[computation], &operands) {
                    Key::Operation(operator) => Key::Operation(number(operator)),
                    Key::Commutative(operator) => Key::Commutative(number(operator)),
                    Key::Constant(operator) => Key::Constant(number(operator)),
                    Key::Same(value) => Key::Same(names.id(draft, &value)),
                    Key::Unique => Key::Unique,
                }
            },
        );
        write_code(ir, draft, names)
    }

    /// Removes each statement and phi that no effect needs, dead cycles included, and unreachable blocks.
    /// A pure branch on which nothing depends becomes a jump. Every loop stays, since it may not end.
    ///
    /// # Errors
    ///
    /// If the function is not in [SSA form](Self::verify).
    pub fn remove_dead_code<F>(&mut self, ir: &mut F) -> Result<Changes, PassError>
    where
        F: EditGraph<Variable = V, Expression = E>,
    {
        let (original, facts, draft, names) = self.start_in_ssa(ir)?;
        dead::remove_dead_code(original, facts, draft, false);
        write_graph(ir, draft, names)
    }

    /// As [`remove_dead_code`](Self::remove_dead_code), for a language in which a loop without effects
    /// may be taken to end. Such a loop goes too, unless no edge leaves it.
    ///
    /// # Errors
    ///
    /// If the function is not in [SSA form](Self::verify).
    pub fn remove_dead_code_and_loops<F>(&mut self, ir: &mut F) -> Result<Changes, PassError>
    where
        F: EditGraph<Variable = V, Expression = E>,
    {
        let (original, facts, draft, names) = self.start_in_ssa(ir)?;
        dead::remove_dead_code(original, facts, draft, true);
        write_graph(ir, draft, names)
    }

    /// Moves each pure operation to the legal block in the fewest loops, and among those to the latest.
    /// One that may trap only sinks, and never into a loop. One that keeps its block keeps its place.
    ///
    /// # Errors
    ///
    /// If the function is not in [SSA form](Self::verify).
    pub fn move_code<F>(&mut self, ir: &mut F) -> Result<Changes, PassError>
    where
        F: Edit<Variable = V, Expression = E>,
    {
        let (original, facts, draft, names) = self.start_in_ssa(ir)?;
        motion::move_code(original, facts, draft, None);
        write_code(ir, draft, names)
    }

    /// As [`move_code`](Self::move_code), to the block with the lowest `frequency`. No operation goes to
    /// a hotter block than its own, so none leaves a cold arm of a loop for a preheader that runs more
    /// often. A NaN counts as hottest.
    ///
    /// # Errors
    ///
    /// If the function is not in [SSA form](Self::verify).
    pub fn move_code_with<F>(
        &mut self,
        ir: &mut F,
        mut frequency: impl FnMut(NodeId) -> f64,
    ) -> Result<Changes, PassError>
    where
        F: Edit<Variable = V, Expression = E>,
    {
        let (original, facts, draft, names) = self.start_in_ssa(ir)?;
        motion::move_code(original, facts, draft, Some(&mut frequency));
        write_code(ir, draft, names)
    }

    /// Replaces every phi and parameter by copies, apart from the entry's parameters. It splits the edges
    /// that have no place for their copies, and removes unreachable blocks. It does not coalesce.
    ///
    /// # Errors
    ///
    /// If a phi's result or operand is not in SSA form. It is a [`FixedEdge`](PassError::FixedEdge) if an
    /// edge that cannot be split leaves no place for a copy. That can happen on an edge into or out of
    /// a block that its terminator [opens](elimflow_code::Statement::opens_block), such as LLVM's
    /// `catchswitch`. Keep the variables of those phis in memory.
    pub fn leave_ssa<F>(&mut self, ir: &mut F) -> Result<Changes, PassError>
    where
        F: EditVariables<Variable = V, Expression = E>,
    {
        let (original, facts, draft, names) = self.start(ir)?;
        facts.check_ssa_of_phis(original)?;
        leave::leave_ssa(original, facts, draft)?;
        write_variables(ir, draft, names)
    }

    fn start<F>(&mut self, ir: &F) -> Result<Start<'_, V, E>, PassError>
    where
        F: Edit<Variable = V, Expression = E>,
    {
        self.code.read(ir, ir.entry())?;
        let original = Original::of(&self.code);
        check_shape(original, Some(F::HAS_PARAMETERS))?;
        self.facts.fill(original);
        self.draft.fill(original, &self.facts, F::HAS_PARAMETERS);
        Ok((original, &self.facts, &mut self.draft, Names::new(&self.code)))
    }

    fn start_in_ssa<F>(&mut self, ir: &F) -> Result<Start<'_, V, E>, PassError>
    where
        F: Edit<Variable = V, Expression = E>,
    {
        let (original, facts, draft, names) = self.start(ir)?;
        facts.check_ssa(original)?;
        Ok((original, facts, draft, names))
    }
}

type Start<'a, V, E> = (Original<'a>, &'a Facts, &'a mut Draft, Names<'a, V, E>);

impl<V, E> Default for Passes<V, E> {
    fn default() -> Self {
        Self { code: Code::new(), facts: Facts::default(), draft: Draft::default() }
    }
}

impl<V, E> fmt::Debug for Passes<V, E> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Passes").finish_non_exhaustive()
    }
}
