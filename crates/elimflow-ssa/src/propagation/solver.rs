//! The worklists of sparse conditional propagation.
//!
//! One list has the parts that have just become executable, whose definitions and branches are then
//! evaluated in order. Another has the cells that have changed. A change flows into each phi whose
//! edge can be taken, and queues the questions that have read the cell. A phi joins only the operand
//! that changed, so a wide phi costs no more than its operands.
//!
//! Invariant: whenever the lists are empty, each executable definition covers its evaluation, and each
//! phi covers the operands of its executable edges.

use alloc::collections::VecDeque;
use alloc::vec::Vec;
use core::mem;

use elimflow_graph::{Edge, IdMap, NodeMap};

use super::operands::{Operands, Task, Watchers};
use super::wiring::{ArrivalId, Cell, Wire, Wiring, cell_count};
use super::{Evaluator, HeightError, Propagation};
use crate::layout::Position;
use crate::{ExitId, Origin, Ssa, ValueId};

/// The buffers of [`Propagation::new`]. Once they are warm, a run allocates only what the lattice's
/// own values do.
#[derive(Clone, Debug)]
pub struct PropagationWorkspace<V> {
    pub(super) result: Propagation<V>,
    wiring: Wiring,
    state: State,
}

#[derive(Clone, Debug, Default)]
struct State {
    watchers: Watchers,
    is_executable: IdMap<Position, bool>,
    edges: IdMap<ArrivalId, EdgeState>,
    cells: IdMap<Cell, CellState>,
    reached: VecDeque<Position>,
    changed: Vec<Cell>,
    questions: VecDeque<Task>,
}

#[derive(Clone, Copy, Debug, Default)]
struct EdgeState {
    is_taken: bool,
    /// Whether this edge is a gate, and one of its edges is taken.
    is_open: bool,
    is_in_questions: bool,
}

#[derive(Clone, Copy, Debug, Default)]
struct CellState {
    is_in_changed: bool,
    is_in_questions: bool,
}

impl<V: Clone> PropagationWorkspace<V> {
    /// Empty buffers.
    pub fn new() -> Self {
        let result =
            Propagation { values: IdMap::new(), blocks: NodeMap::new(), edges: Vec::new() };
        Self { result, wiring: Wiring::default(), state: State::default() }
    }

    /// As [`Propagation::new`].
    ///
    /// # Errors
    ///
    /// As [`Propagation::new`].
    pub fn compute(
        &mut self,
        ssa: &Ssa,
        evaluator: &mut impl Evaluator<Value = V>,
    ) -> Result<&Propagation<V>, HeightError> {
        let Self { result, wiring, state } = self;
        wiring.fill(ssa);
        state.reset(ssa);
        let least = evaluator.least();
        result.values.refill(cell_count(ssa), least.clone());
        for value in ssa.values().filter(|&value| ssa.origin(value) == Origin::Undefined) {
            result.values[value] = evaluator.undefined(ssa.variable(value));
        }
        Run { ssa, wiring, evaluator, least, cells: &mut result.values, state }.solve()?;

        let mut values = Vec::from(mem::take(&mut result.values));
        values.truncate(ssa.values.len());
        result.values = values.into();
        result.blocks.clear();
        let blocks = ssa.layout.blocks.as_slice().iter();
        result.blocks.extend(blocks.map(|part| part.is_some_and(|part| state.is_executable[part])));
        let taken = state.edges.iter().filter(|(_, edge)| edge.is_taken);
        result.edges.clear();
        result.edges.extend(taken.filter_map(|(id, _)| Some(users_edge(ssa, wiring, id)?.0)));
        result.edges.sort_unstable();
        result.edges.dedup();
        Ok(result)
    }
}

impl<V: Clone> Default for PropagationWorkspace<V> {
    fn default() -> Self {
        Self::new()
    }
}

impl State {
    fn reset(&mut self, ssa: &Ssa) {
        self.watchers.reset(cell_count(ssa), ssa.reads.len());
        self.is_executable.refill(ssa.layout.places.len(), false);
        self.edges.refill(ssa.layout.arrivals.values().len(), EdgeState::default());
        self.cells.refill(cell_count(ssa), CellState::default());
        self.changed.clear();
        self.questions.clear();
        self.reached.clear();
        self.reached.push_back(Position::START);
    }

    #[inline]
    fn is_in_questions(&mut self, task: Task) -> &mut bool {
        match task {
            Task::Evaluate(value) => &mut self.cells[value].is_in_questions,
            Task::Branch(edge) => &mut self.edges[edge].is_in_questions,
        }
    }
}

/// The user's edge and exit, or `None` for an edge from the start or within a block.
#[inline]
fn users_edge(ssa: &Ssa, wiring: &Wiring, id: ArrivalId) -> Option<(Edge, Option<ExitId>)> {
    let (layout, target) = (&ssa.layout, wiring.targets[id]);
    let node = layout.block_at(target)?;
    let incoming = layout.incoming(layout.arrivals.values()[id.index()], node);
    Some((incoming.edge()?, incoming.exit()))
}

struct Run<'a, E: Evaluator> {
    ssa: &'a Ssa,
    wiring: &'a Wiring,
    evaluator: &'a mut E,
    least: E::Value,
    cells: &'a mut IdMap<Cell, E::Value>,
    state: &'a mut State,
}

impl<E: Evaluator> Run<'_, E> {
    fn solve(&mut self) -> Result<(), HeightError> {
        let height = self.evaluator.height();
        let mut changes_left = height.saturating_mul(self.cells.len());
        loop {
            if let Some(cell) = self.state.changed.pop() {
                changes_left = changes_left.checked_sub(1).ok_or(HeightError { height })?;
                self.spread(cell);
            } else if let Some(task) = self.state.questions.pop_front() {
                *self.state.is_in_questions(task) = false;
                self.ask(task);
            } else if let Some(part) = self.state.reached.pop_front() {
                for value in self.ssa.layout.places[part].definitions.range() {
                    self.ask(Task::Evaluate(ValueId::new(value)));
                }
                for &edge in self.wiring.departures.get(part) {
                    self.ask(Task::Branch(edge));
                }
            } else {
                return Ok(());
            }
        }
    }

    fn spread(&mut self, cell: Cell) {
        self.state.cells[cell].is_in_changed = false;
        for &wire in self.wiring.by_source.get(cell) {
            if self.state.edges[wire.gate].is_open {
                self.carry(wire);
            }
        }
        while let Some(task) = self.state.watchers.pop(cell) {
            if !mem::replace(self.state.is_in_questions(task), true) {
                self.state.questions.push_back(task);
            }
        }
    }

    fn ask(&mut self, task: Task) {
        let Self { ssa, wiring, evaluator, least, cells, state } = self;
        let operands = &mut Operands { ssa, cells, least, watchers: &mut state.watchers, task };
        match task {
            Task::Evaluate(value) => {
                let mut result = evaluator.evaluate(value, operands);
                if let Origin::MayDefinition(_, previous) = ssa.origin(value) {
                    evaluator.join(&mut result, operands.get(previous));
                }
                if evaluator.join(&mut cells[value], &result) {
                    self.mark_changed(value);
                }
            }
            Task::Branch(id) if state.edges[id].is_taken => {}
            Task::Branch(id) => {
                let edge = users_edge(ssa, wiring, id);
                if edge.is_none_or(|(edge, exit)| evaluator.can_take(edge, exit, operands)) {
                    self.take(id);
                }
            }
        }
    }

    fn take(&mut self, id: ArrivalId) {
        self.state.edges[id].is_taken = true;
        let (gate, target) = (self.wiring.gates[id], self.wiring.targets[id]);
        if !mem::replace(&mut self.state.edges[gate].is_open, true) {
            self.wiring.by_gate.get(gate).iter().for_each(|&wire| self.carry(wire));
        }
        if !mem::replace(&mut self.state.is_executable[target], true) {
            self.state.reached.push_back(target);
        }
    }

    #[inline]
    fn carry(&mut self, Wire { from, to, .. }: Wire) {
        // The two are the same cell if a phi is its own operand, which adds nothing.
        if let Ok([from_cell, to_cell]) =
            self.cells.as_mut_slice().get_disjoint_mut([from.index(), to.index()])
            && self.evaluator.join(to_cell, from_cell)
        {
            self.mark_changed(to);
        }
    }

    #[inline]
    fn mark_changed(&mut self, cell: Cell) {
        if !mem::replace(&mut self.state.cells[cell].is_in_changed, true) {
            self.state.changed.push(cell);
        }
    }
}
