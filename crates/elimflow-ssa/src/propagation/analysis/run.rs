//! The state of the solver's run on [`Code`], and how control passes from one block to the next.
//!
//! Each variable is a cell, and each statement and way is a task. A way that is taken makes the cells of
//! its refinements, and connects the phis of its target. Backwards, the wires point the other way.

use alloc::collections::btree_map::Entry;
use alloc::vec::Vec;
use core::cell::RefCell;
use core::hash::Hash;
use core::mem;

use elimflow_code::Code;
use elimflow_code::internal::Phi;
use elimflow_graph::{Direction, NodeId, NodeMap};

use super::cycles::Cycles;
use super::problem::Problem;
use super::tasks::Departure;
use super::values::{Known, Subject, Values};
use crate::propagation::solver::{Cell, Joins, Solver, Wire};

pub(super) struct Run<'a, 's, V, E, T, L, P> {
    pub(super) code: &'a Code<V, E>,
    pub(super) problem: &'s mut P,
    pub(super) direction: Direction,
    pub(super) needs_widening: bool,
    pub(super) solver: Solver<'s, T, L>,
    pub(super) known: Known<'s, V, T>,
    /// As in a solution.
    pub(super) progress: NodeMap<u32>,
    /// By task: whether it is a way, and is taken.
    pub(super) is_way_taken: &'s mut Vec<bool>,
    pub(super) written: Vec<(Cell, T)>,
    /// By variable: whether it has several definitions, or one that may not happen. Empty if none has.
    pub(super) is_reassigned: Vec<bool>,
    /// They are found when a retreating edge first needs them.
    pub(super) cycles: Option<Cycles>,
}

impl<V: Eq + Hash, E, T: Clone, L: Joins<T>, P: Problem<V, T>> Run<'_, '_, V, E, T, L, P> {
    #[inline(always)]
    pub(super) fn open(&mut self, block: NodeId) {
        if self.progress[block] == 0 {
            self.progress[block] = 1;
            let schedule = &mut self.solver.agenda.schedule;
            schedule.queue(schedule.first_of(block));
        }
    }

    /// Lets `ask` see the values from `block`, and tells whether control gets past.
    #[inline(always)]
    pub(super) fn with_values(
        &mut self,
        block: NodeId,
        subject: Subject,
        ask: impl FnOnce(&mut P, &mut Values<'_, V, T>) -> bool,
    ) -> bool {
        let (agenda, cells) =
            (RefCell::new(&mut *self.solver.agenda), &mut self.solver.cells.values);
        let (known, written) = (&self.known, &mut self.written);
        ask(
            self.problem,
            &mut Values { known, agenda, cells, written, block, subject, returns: true },
        )
    }

    /// Asks whether a way can be taken, and what it refines.
    #[inline]
    pub(super) fn ask(&mut self, way: Departure) {
        let leaves_at = way.exit.and_then(|exit| self.code.record().leaves_at(exit));
        self.solver.agenda.watchers.begin(way.task);
        let subject = Subject::Way { leaves_at };
        let can_take = self
            .with_values(way.edge.source(), subject, |user, values| user.edge(way.edge, values));
        if !can_take || self.direction == Direction::Backward {
            self.written.clear();
        }
        if self.is_way_taken[way.task] {
            self.raise_refinements(way);
        } else if can_take {
            self.take(way);
        }
    }

    #[inline]
    fn take(&mut self, way: Departure) {
        let (code, target) = (self.code, way.edge.target());
        self.is_way_taken[way.task] = true;
        let id = code.cfg().edge_range(way.edge.source()).start + way.edge.slot();
        if !mem::replace(&mut self.known.is_taken[id], true) {
            self.solver.agenda.mark_changed(code.variables().len() + id);
        }
        if !self.written.is_empty() {
            self.add_refinements(way);
        }
        let phis = code.joins().phis.get(target);
        if !phis.is_empty() {
            let place = way.place(code);
            phis.iter().for_each(|phi| self.connect(phi, way, place));
        }
        if self.direction == Direction::Forward {
            self.open(target);
        }
    }

    /// Connects `phi` with its operand on `way`, which has this `place` among the ways into its block.
    #[inline]
    fn connect(&mut self, phi: &Phi, way: Departure, place: usize) {
        let (code, record, edge) = (self.code, self.code.record(), way.edge);
        let Some(result) = phi.result.map(|id| record.definitions[id].variable) else { return };
        let Some(operand) = code.joins().operands(phi)[place] else {
            if self.direction == Direction::Forward {
                let value = self.problem.constant(code.variable(result), edge);
                self.solver
                    .raise(result.index(), value.unwrap_or_else(|| self.known.fallback.clone()));
            }
            return;
        };
        let (result, operand) = (result.index(), record.uses[operand].variable.index());
        let mut wire = Wire::Joins;
        if self.needs_widening && self.solver.agenda.schedule.retreats(edge.source(), edge.target())
        {
            wire = self.cycles.get_or_insert_with(|| Cycles::new(code)).wire(result, operand);
        }
        let operand = self.known.refinements.cell_on(code.cfg(), way.task, edge.source(), operand);
        match self.direction {
            Direction::Forward => self.solver.connect(operand, result, wire),
            Direction::Backward => self.solver.connect(result, operand, wire),
        }
    }

    /// Makes a cell for each variable that a way refines as it is first taken.
    fn add_refinements(&mut self, way: Departure) {
        // Outside SSA form, a block that the way dominates may give the variable another value.
        self.written.retain(|&(variable, _)| self.is_reassigned.get(variable) != Some(&true));
        let (cfg, target) = (self.code.cfg(), way.edge.target());
        // The way dominates its target if every other way in has been through the target before.
        let mut entrances = self.code.ways_in(target).iter().map(|way| way.edge().source());
        let mut is_entrance =
            |source| cfg.is_reachable(source) && !cfg.dominators().dominates(target, source);
        let dominates = is_entrance(way.edge.source())
            && entrances.any(&mut is_entrance)
            && !entrances.any(&mut is_entrance);
        let refinements = &mut self.known.refinements;
        while let Some((variable, value)) = self.written.pop() {
            if let Entry::Vacant(entry) = refinements.by_way.entry((way.task, variable)) {
                let cell = self.solver.add_cell(value);
                entry.insert((cell, true));
                if dominates {
                    refinements.add(cfg, target, variable, cell);
                }
            }
        }
    }

    /// Raises the refinements of a way that was taken before. One that is left out follows its variable
    /// from then on.
    fn raise_refinements(&mut self, way: Departure) {
        let mut from = 0;
        while let Some((&(_, variable), &(cell, is_set))) =
            self.known.refinements.by_way.range((way.task, from)..(way.task + 1, 0)).next()
        {
            from = variable + 1;
            if let Some(index) = self.written.iter().rposition(|&(cell, _)| cell == variable) {
                self.solver.raise(cell, self.written.remove(index).1);
            } else if is_set {
                let refinements = &mut self.known.refinements;
                refinements.by_way.insert((way.task, variable), (cell, false));
                let plain = refinements.cell_in(self.code.cfg(), way.edge.source(), variable);
                self.solver.connect(plain, cell, Wire::Joins);
            }
        }
        self.written.clear();
    }
}
