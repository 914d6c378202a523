//! Solving a strip by visiting only the nodes at which its facts hold.
//!
//! A long function has many facts, and most of them hold in few places. So the explorer starts at
//! the nodes that generate the strip's facts, and follows the facts until they are killed. That is
//! the path exploration of Brandner, Boissinot, Darte, Dupont de Dinechin and Rastello, "Computing
//! liveness sets for SSA-form programs" (2011), on 512 facts at once, for either meet. It works in
//! rounds, each in flow order, and gives up when the facts turn out to cover much of the graph.
//!
//! Invariant: a node without a [`Cell`] has empty sets. For a union that is also where iteration
//! starts. For an intersection, iteration starts from "every fact holds", which the explorer cannot
//! write down for each node. It counts instead: a node's input is empty unless facts have arrived
//! along *all* of its arcs. Take `a → b`, `a → c`, `b → d`, `c → d`, where `b` generates a fact. The
//! explorer visits `b`, then `d`, sees one arrival for two arcs, and stops. It never sees `a` or `c`.
//!
//! The first round counts only the advancing arcs, and so takes loops to keep every fact, as the
//! maximal fixed point requires. From then on the sets of an intersection only shrink.

use alloc::vec::Vec;

use elimflow_graph::internal::SparseMap;
use elimflow_graph::{Direction, IdMap, Meet, NodeId, NodeList, ReversedWorkspace};

use super::columns::StripProblem;
use super::flow::Flow;
use super::local::Effect;
use super::rows::{MOST_LANES, Row, Transfer, apply, lanewise};
use super::schedule::{Place, Schedule};
use super::store::ListedRows;
use super::strip::{SLOTS_PER_LISTED_SLOT, has_facts};
use crate::words::{Word, complement};

type WideRow = Row<MOST_LANES>;

/// The rows of a node that the explorer has met. They hold facts, never their complements.
#[derive(Clone, Debug)]
struct Cell {
    transfer: Transfer<MOST_LANES>,
    input: WideRow,
    /// What the node last passed on.
    output: WideRow,
    /// The arcs along which facts came in the first round.
    arrivals: u32,
}

/// How many arcs enter a node. The boundary counts as an advancing arc.
#[derive(Clone, Copy, Debug, Default)]
struct InDegree {
    advancing: u32,
    total: u32,
}

/// A graph prepared for exploration, and the buffers for one strip.
#[derive(Clone, Debug, Default)]
pub(super) struct Explorer {
    reversed: ReversedWorkspace,
    flow: Flow,
    schedule: Schedule,
    in_degrees: IdMap<Place, InDegree>,
    /// The nodes that no advancing arc enters: one in each endless loop of a backward problem.
    unfed: Vec<Place>,
    cell_indexes: SparseMap<Place, u32>,
    /// In the order of the keys of `cell_indexes`.
    cells: Vec<Cell>,
    listed: ListedRows,
}

impl Explorer {
    /// The most memory for each node of the graph, with vectors that have just doubled.
    pub(super) const BYTES_PER_NODE: usize =
        2 * (size_of::<Cell>() + 2 * size_of::<(u32, WideRow)>()) / SLOTS_PER_LISTED_SLOT;

    /// Orders the graph. O(n + m).
    pub(super) fn prepare(&mut self, graph: &impl NodeList, entry: NodeId, direction: Direction) {
        // In these orders facts reach each node along an advancing arc, if they reach it at all.
        match direction {
            Direction::Forward => self.flow.follow_forward_search(graph, entry),
            Direction::Backward => {
                self.flow.follow_reverse_search(graph, self.reversed.compute(graph));
            }
        }
        self.index_arcs();
    }

    fn index_arcs(&mut self) {
        let Self { flow, schedule, in_degrees, unfed, .. } = self;
        schedule.prepare(flow);
        in_degrees.refill(flow.order().len(), InDegree::default());
        let advancing = flow.advancing().iter().map(|arc| arc.target);
        for node in advancing.chain(flow.starts().iter().copied()) {
            let degree = &mut in_degrees[schedule.place(node)];
            (degree.advancing, degree.total) = (degree.advancing + 1, degree.total + 1);
        }
        for back in flow.retreating() {
            in_degrees[schedule.place(back.arc.target)].total += 1;
        }
        unfed.clear();
        unfed.extend(in_degrees.keys().filter(|&place| in_degrees[place].advancing == 0));
    }

    /// The strip's rows that have a fact, unless they are too many for a thin strip, or finding them
    /// takes longer than a few sweeps over the whole graph.
    pub(super) fn solve(&mut self, part: StripProblem<'_>) -> Option<&mut ListedRows> {
        self.cell_indexes.clear();
        self.cells.clear();
        self.schedule.clear_queues();
        let all = lanewise(|lane| match part.sets.meet {
            Meet::Union => 0,
            Meet::Intersection => part.all_facts(lane),
        });
        let credit = 2 * (self.flow.order().len() + self.flow.arc_count());
        Exploration { explorer: self, part, neutral: all, credit }.run()?;

        let Self { flow, cell_indexes, cells, listed, .. } = self;
        listed.slots.clear();
        listed.words.clear();
        for (place, cell) in cell_indexes.keys().iter().zip(&*cells) {
            let node = flow.order()[place.index()].index();
            for (slot, row) in [(node, &cell.input), (node + flow.covered().len(), &cell.output)] {
                if has_facts(row) {
                    listed.slots.push(slot as u32);
                    listed.words.extend(&row[..part.lanes()]);
                }
            }
        }
        Some(listed)
    }
}

/// The work on one strip. Each method gives `None` to give up.
struct Exploration<'a> {
    explorer: &'a mut Explorer,
    part: StripProblem<'a>,
    /// The meet of no sets: no facts for a union, and all facts for an intersection.
    neutral: WideRow,
    /// The visits and arcs that it may still take.
    credit: usize,
}

impl Exploration<'_> {
    fn run(mut self) -> Option<()> {
        self.seed()?;
        while let Some(place) = self.explorer.schedule.pop() {
            self.visit(place, true)?;
        }
        if self.is_intersection() {
            self.empty_inputs_that_an_arc_missed();
        }
        while self.explorer.schedule.next_round() {
            while let Some(place) = self.explorer.schedule.pop() {
                self.visit(place, false)?;
            }
        }
        Some(())
    }

    fn is_intersection(&self) -> bool {
        self.part.sets.meet == Meet::Intersection
    }

    /// Loads the transfer functions, and schedules each node from which facts can start.
    fn seed(&mut self) -> Option<()> {
        let (part, mut outcome) = (self.part, Some(()));
        part.for_each_listed_effect(|effect| outcome = outcome.and_then(|()| self.load(effect)));
        outcome?;

        let given = |lane| Some(part.boundary.get(lane)? ^ complement(part.sets.meet));
        let boundary: WideRow = lanewise(|lane| given(lane).unwrap_or(0));
        if has_facts(&boundary) {
            for index in 0..self.explorer.flow.starts().len() {
                let place = self.explorer.schedule.place(self.explorer.flow.starts()[index]);
                let cell = self.cell(place)?;
                (cell.input, cell.arrivals) = (boundary, 1);
                self.explorer.schedule.push(place);
            }
        }
        // No path takes a fact away from an endless loop, so there all facts start out true.
        for index in 0..if self.is_intersection() { self.explorer.unfed.len() } else { 0 } {
            let place = self.explorer.unfed[index];
            self.cell(place)?;
            self.explorer.schedule.push(place);
        }
        Some(())
    }

    fn load(&mut self, effect: &Effect) -> Option<()> {
        if self.explorer.flow.covered()[effect.node] {
            let (place, lane) = (self.explorer.schedule.place(effect.node), self.part.lane(effect));
            let [generated, killed] = &mut self.cell(place)?.transfer;
            generated[lane] |= effect.generated;
            killed[lane] |= effect.killed;
            if effect.generated != 0 {
                self.explorer.schedule.push(place);
            }
        }
        Some(())
    }

    /// The cell of a node, which is made if it has none.
    #[inline]
    fn cell(&mut self, place: Place) -> Option<&mut Cell> {
        let Explorer { flow, cell_indexes, cells, .. } = self.explorer;
        if let Some(index) = cell_indexes.get(place) {
            return Some(&mut cells[index as usize]);
        }
        if cells.len() >= flow.covered().len() / SLOTS_PER_LISTED_SLOT {
            return None;
        }
        let (empty, mut killed) = ([0; MOST_LANES], [0; MOST_LANES]);
        self.part.for_each_shared_kill(flow.order()[place.index()], |effect| {
            killed[self.part.lane(effect)] |= effect.killed;
        });
        cell_indexes.insert(place, cells.len() as u32);
        cells.push(Cell {
            transfer: [empty, killed],
            input: self.neutral,
            output: empty,
            arrivals: 0,
        });
        cells.last_mut()
    }

    /// Passes on a node's output, if that has changed.
    fn visit(&mut self, place: Place, is_first_round: bool) -> Option<()> {
        let (is_intersection, degree) = (self.is_intersection(), self.explorer.in_degrees[place]);
        let cell = self.cell(place)?;
        // The sources of the advancing arcs come earlier, so those that are silent have no facts.
        if is_intersection && is_first_round && cell.arrivals < degree.advancing {
            cell.input = [0; MOST_LANES];
        }
        let output = apply(&cell.transfer, &cell.input);
        if core::mem::replace(&mut cell.output, output) == output {
            return Some(());
        }

        let arc_count = self.explorer.schedule.targets(place).len();
        self.credit = self.credit.checked_sub(1 + arc_count)?;
        for index in 0..arc_count {
            let (_, target) = self.explorer.schedule.targets(place)[index];
            let is_first_offer = is_first_round && target > place;
            // An intersection cannot bring facts to a node that the first round has left empty.
            if is_intersection
                && !is_first_offer
                && self.explorer.cell_indexes.get(target).is_none()
            {
                continue;
            }
            let cell = self.cell(target)?;
            cell.arrivals += u32::from(is_first_round);
            let meet = |old: Word, new: Word| if is_intersection { old & new } else { old | new };
            let input = lanewise(|lane| meet(cell.input[lane], output[lane]));
            if core::mem::replace(&mut cell.input, input) != input || is_first_offer {
                self.explorer.schedule.push_from(place, target);
            }
        }
        Some(())
    }

    /// After the first round, the retreating arcs must have brought facts too.
    fn empty_inputs_that_an_arc_missed(&mut self) {
        let Explorer { schedule, in_degrees, cell_indexes, cells, .. } = self.explorer;
        for (&place, cell) in cell_indexes.keys().iter().zip(cells) {
            debug_assert!(cell.arrivals <= in_degrees[place].total, "an arc was counted twice");
            if cell.arrivals < in_degrees[place].total && has_facts(&cell.input) {
                cell.input = [0; MOST_LANES];
                schedule.push_for_next_round(place);
            }
        }
    }
}
