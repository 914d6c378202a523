//! How a run goes through the blocks and their statements.
//!
//! Forwards, a block is opened once a way into it is taken, and runs until a statement does not return.
//! Backwards, every reachable block runs from its bottom to its top. After that first visit, a statement
//! or a way is asked about alone, when something that it has read changes.

use core::hash::Hash;

use elimflow_code::Location;
use elimflow_code::internal::{DefinitionKind, StatementId};
use elimflow_graph::{Direction, Graph, NodeId};

use super::problem::Problem;
use super::run::Run;
use super::tasks::{BlockTasks, Question};
use super::values::Subject;
use crate::VariableId;
use crate::propagation::solver::{Joins, Limits};

impl<'a, V: Eq + Hash, E, T: Clone, L: Joins<T>, P: Problem<V, T>> Run<'a, '_, V, E, T, L, P> {
    pub(super) fn lay_out(&mut self) {
        let (code, cfg) = (self.code, self.code.cfg());
        let count = |&block: &NodeId| (block, BlockTasks::new(code, block, 0).len());
        self.solver.lay_out(
            cfg.node_bound(),
            cfg.reverse_postorder().iter().map(count),
            self.direction,
        );
    }

    /// Solves from scratch. If that takes over `steps`, it returns the block that it visited last.
    pub(super) fn solve(&mut self, steps: u64) -> Result<(), NodeId> {
        let (cfg, count) = (self.code.cfg(), self.code.variables().len());
        self.solver.restart(count, count + cfg.edge_count(), Limits { changes: u64::MAX, steps });
        self.progress.refill(cfg.node_bound(), 0);
        self.known.is_taken.clear();
        self.known.is_taken.resize(cfg.edge_count(), false);
        self.known.refinements = Default::default();
        self.is_way_taken.clear();
        self.is_way_taken.resize(self.solver.agenda.schedule.len(), false);
        match self.direction {
            _ if cfg.reverse_postorder().is_empty() => {}
            Direction::Forward => self.start(),
            Direction::Backward => {
                cfg.reverse_postorder().iter().rev().for_each(|&block| self.run_backwards(block));
                self.solver.agenda.schedule.pass(0);
            }
        }

        let mut block = cfg.entry();
        while let Some(task) = self.solver.next_task().map_err(|_| block)? {
            block = self.solver.agenda.schedule.block_of(task);
            let tasks = self.tasks_of(block);
            match tasks.question(self.code, task) {
                Question::Opening => self.run_from(&tasks, 0),
                Question::Statement(index) => {
                    let is_last_reached = self.progress[block] as usize == index + 1;
                    if self.evaluate(&tasks, index) && is_last_reached {
                        self.run_from(&tasks, index + 1);
                    }
                }
                Question::Way(way) => self.ask(way),
            }
        }
        Ok(())
    }

    #[inline]
    fn tasks_of(&self, block: NodeId) -> BlockTasks<'a> {
        BlockTasks::new(self.code, block, self.solver.agenda.schedule.first_of(block))
    }

    /// Gives a value to each variable that does not get it from one definition, and opens the entry.
    fn start(&mut self) {
        let (code, record, assignments) = (self.code, self.code.record(), self.code.assignments());
        let undefined = assignments.definitions.iter().filter(|(_, first)| first.is_none());
        undefined.for_each(|(variable, _)| self.raise_to_start(variable));
        for phi in code.joins().phis.get(code.cfg().entry()) {
            phi.result.inspect(|&id| self.raise_to_start(record.definitions[id].variable));
        }
        if assignments.repeated.is_some() || !record.may_definitions.is_empty() {
            self.is_reassigned.resize(record.variable_bound, false);
            for (id, at) in &record.definitions {
                if assignments.definitions[at.variable] != Some(id)
                    || at.kind == DefinitionKind::May
                {
                    self.is_reassigned[at.variable.index()] = true;
                    self.solver.raise(at.variable.index(), self.known.fallback.clone());
                }
            }
        }
        self.open(code.cfg().entry());
    }

    #[inline(always)]
    fn raise_to_start(&mut self, variable: VariableId) {
        let value = self.problem.start(self.code.variable(variable));
        self.solver.raise(variable.index(), value.unwrap_or_else(|| self.known.fallback.clone()));
    }

    /// Runs a block's statements from `start` on, and then its edges, as far as control gets.
    #[inline]
    fn run_from(&mut self, tasks: &BlockTasks<'_>, start: usize) {
        self.solver.agenda.schedule.pass(tasks.last());
        for index in start..tasks.statement_count() {
            let returns = self.evaluate(tasks, index);
            if tasks.has_exits() {
                tasks.exits_of(self.code, tasks.statement(index).0).for_each(|way| self.ask(way));
            }
            if !returns {
                self.progress[tasks.block] = index as u32 + 1;
                return;
            }
        }
        self.reach_bottom(tasks);
    }

    #[inline]
    fn reach_bottom(&mut self, tasks: &BlockTasks<'_>) {
        self.progress[tasks.block] = tasks.statement_count() as u32 + 1;
        for slot in 0..tasks.targets.len() {
            tasks.bottom(self.code, slot).inspect(|&way| self.ask(way));
        }
    }

    fn run_backwards(&mut self, block: NodeId) {
        let tasks = self.tasks_of(block);
        self.reach_bottom(&tasks);
        for index in (0..tasks.statement_count()).rev() {
            tasks.exits_of(self.code, tasks.statement(index).0).for_each(|way| self.ask(way));
            self.evaluate(&tasks, index);
        }
    }

    /// Asks about a statement, and tells whether it returns.
    #[inline(always)]
    fn evaluate(&mut self, tasks: &BlockTasks<'_>, index: usize) -> bool {
        let (record, (id, task)) = (self.code.record(), tasks.statement(index));
        let is_first_run = self.solver.agenda.watchers.begin(task);
        let returns = record.statements[id].is_phi
            || self.with_values(
                tasks.block,
                Subject::Statement { is_first_run },
                |user, values| {
                    user.statement(Location::new(tasks.block, index), values);
                    values.returns
                },
            );
        if self.direction == Direction::Forward {
            if is_first_run && returns && !tasks.has_exits() {
                // The usual case of `fill_in`, in which a result that was set has filled its cell.
                for at in &record.definitions.as_slice()[record.statement_spans(id).1] {
                    if self.solver.cells.values[at.variable.index()].is_none() {
                        self.solver.raise(at.variable.index(), self.known.fallback.clone());
                    }
                }
            } else {
                self.fill_in(id, is_first_run, returns);
            }
        }
        while let Some((cell, value)) = self.written.pop() {
            self.solver.raise(cell, value);
        }
        returns
    }

    /// Makes unknown each result that a statement has computed, but has not set in this run.
    fn fill_in(&mut self, statement: StatementId, is_first_run: bool, returns: bool) {
        let record = self.code.record();
        self.written.sort_unstable_by_key(|&(cell, _)| cell);
        for (id, at) in record.definitions_of(statement) {
            let cell = at.variable.index();
            let is_set = match is_first_run {
                true => self.solver.cells.values[cell].is_some(),
                false => {
                    self.written.binary_search_by_key(&cell, |&(cell, _)| cell).is_ok()
                        || record.parameters.binary_search(&id).is_ok()
                }
            };
            let exit = record.parts[at.part].exit().filter(|_| at.kind == DefinitionKind::OnEdge);
            let is_on_exit = exit.is_some_and(|exit| !record.exits[exit].is_at_bottom);
            if !is_set && (returns || is_on_exit) {
                self.solver.raise(cell, self.known.fallback.clone());
            }
        }
    }
}
