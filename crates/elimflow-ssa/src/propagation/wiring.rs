//! The links of SSA form, turned the way in which results flow.
//!
//! A *cell* holds one result. The values have the first cells. Each operand of the user's own phis
//! has a further one, and is treated as a phi over the edges from its predecessor.

use alloc::vec::Vec;

use elimflow_graph::{IdLists, IdMap, define_id};

use crate::layout::Position;
use crate::{Ssa, UseId, ValueId};

/// The index of a cell. A value's cell has the value's own index.
pub(super) type Cell = ValueId;

define_id! {
    /// An index among all of the layout's arrivals.
    pub(super) struct ArrivalId;
}

/// Once an edge can be taken, it carries the result in one cell into another.
#[derive(Clone, Copy, Debug)]
pub(super) struct Wire {
    pub(super) from: Cell,
    pub(super) to: Cell,
    pub(super) gate: ArrivalId,
}

#[derive(Clone, Debug, Default)]
pub(super) struct Wiring {
    /// The edges out of each part.
    pub(super) departures: IdLists<Position, ArrivalId>,
    pub(super) targets: IdMap<ArrivalId, Position>,
    /// Parallel edges from one point carry the same values, so the first is the gate for them all.
    pub(super) gates: IdMap<ArrivalId, ArrivalId>,
    pub(super) by_gate: IdLists<ArrivalId, Wire>,
    pub(super) by_source: IdLists<Cell, Wire>,
    wires: Vec<Wire>,
    /// For each part, the gate of the latest edge from it.
    latest_gates: IdMap<Position, Option<ArrivalId>>,
}

pub(super) fn cell_count(ssa: &Ssa) -> usize {
    ssa.values.len() + ssa.edge_reads.len()
}

/// The cell that a use reads, if the entry reaches it.
#[inline]
#[track_caller]
pub(super) fn cell_of(ssa: &Ssa, id: UseId) -> Option<Cell> {
    let read = ssa.reads[id];
    let own_cell = || ssa.values.len() + ssa.edge_reads.partition_point(|read| read.id < id);
    read.value.map(|value| if read.is_phi_use { Cell::new(own_cell()) } else { value })
}

impl Wiring {
    pub(super) fn fill(&mut self, ssa: &Ssa) {
        let (arrivals, part_count) = (&ssa.layout.arrivals, ssa.layout.places.len());
        let sources = arrivals.values().iter().enumerate();
        self.departures
            .regroup(part_count, sources.map(|(id, edge)| (edge.source, ArrivalId::new(id))));

        self.targets.clear();
        self.gates.clear();
        self.wires.clear();
        self.latest_gates.refill(part_count, None);
        for (target, edges) in arrivals.iter() {
            let phis = ssa.layout.block_at(target).map_or(&[][..], |node| ssa.phis(node));
            for (index, edge) in edges.iter().enumerate() {
                let id = self.targets.push(target);
                let latest = &mut self.latest_gates[edge.source];
                let gate = latest.filter(|&gate| self.targets[gate] == target).unwrap_or(id);
                *latest = Some(gate);
                self.gates.push(gate);
                if gate == id {
                    let wire =
                        |&phi: &ValueId| Wire { from: ssa.operands(phi)[index], to: phi, gate };
                    self.wires.extend(phis.iter().map(wire));
                }
            }
        }
        self.wires.extend(ssa.edge_reads.iter().filter_map(|read| {
            let gate = self.gates[ArrivalId::new(read.arrival as usize)];
            Some(Wire { from: read.value?, to: cell_of(ssa, read.id)?, gate })
        }));

        self.by_gate.regroup(self.gates.len(), self.wires.iter().map(|&wire| (wire.gate, wire)));
        self.by_source.regroup(cell_count(ssa), self.wires.iter().map(|&wire| (wire.from, wire)));
    }
}
