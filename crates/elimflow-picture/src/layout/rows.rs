//! Puts a sheet's items in rows, and cuts its wires into *links* between neighbouring rows.
//!
//! A *slot* is a node of the layered graph: an item, or the dummy node of a wire that passes a row.
//! With wires a → b, b → c and a → c, the items go in rows 1, 2 and 3, and a → c becomes two links
//! that meet in a dummy slot beside b.
//!
//! Each rank is a row. A label or a connector is a dummy slot with a size, in a thin row that is
//! added between two ranks where one is needed.

use std::ops::Range;

use elimflow_graph::{IdLists, NodeId, NodeMap};

use super::allowance::{Allowance, TooLargeError};
use super::courses::{Course, Courses};
use super::wires::{Item, LOWER, UPPER, Wire};

/// The least room for the end of a link on an item's side.
const PORT_WIDTH: i64 = 10;
/// Neighbours line up before the ends of long wires do, whose links have the weight 1.
const SHORT_WEIGHT: i64 = 3;

#[derive(Clone, Copy)]
pub(super) struct Slot {
    pub(super) row: usize,
    pub(super) item: Item,
    /// How many dummy slots its wire has in a run, if the slot before this one is part of that run.
    pub(super) run: Option<usize>,
}

/// The part of a wire between two neighbouring rows.
#[derive(Clone, Copy)]
pub(super) struct Link {
    pub(super) slots: [NodeId; 2],
    pub(super) ports: [Option<i64>; 2],
    /// How much it matters that the link is vertical.
    pub(super) weight: i64,
}

/// What has become of a wire.
#[derive(Clone, Default)]
pub(super) struct Strand {
    /// Its own links, from top to bottom. They do not join up if it is cut.
    pub(super) links: Range<usize>,
    /// The wire whose links reach each of its ends: itself, or the leader of its trunk.
    pub(super) reaching: [usize; 2],
    pub(super) label: Option<NodeId>,
    pub(super) is_cut: bool,
    /// The connector of the half at each end.
    pub(super) connectors: [Option<NodeId>; 2],
}

pub(super) struct Rows {
    /// The items come first.
    pub(super) slots: NodeMap<Slot>,
    pub(super) item_count: usize,
    pub(super) links: Vec<Link>,
    /// One for each wire.
    pub(super) strands: Vec<Strand>,
    /// The links on the upper and on the lower side of each slot.
    pub(super) touching: [IdLists<NodeId, usize>; 2],
    /// Each row from left to right. The first and the last hold only wires that cross the frame.
    pub(super) order: Vec<Vec<NodeId>>,
}

/// The dummy slots of a wire that is not cut: one for each of `rows`, from `first` on.
#[derive(Clone, Default)]
struct Run {
    rows: Range<usize>,
    first: usize,
}

impl Run {
    fn slot(&self, row: usize) -> NodeId {
        debug_assert!(self.rows.contains(&row), "a trunk passes each row in which a wire joins it");
        NodeId::new(self.first + row - self.rows.start)
    }
}

impl Rows {
    pub(super) fn new(
        items: &[Item],
        wires: &[Wire],
        allowance: &mut Allowance,
    ) -> Result<Self, TooLargeError> {
        let courses = Courses::new(items.len(), wires);
        let row_of = rows_of_ranks(&courses, wires);
        let slot = |(&item, &rank): (&Item, &usize)| Slot { row: row_of[rank], item, run: None };
        let mut rows = Self {
            slots: items.iter().zip(&courses.ranks).map(slot).collect(),
            item_count: items.len(),
            links: Vec::new(),
            strands: Vec::new(),
            touching: Default::default(),
            order: vec![Vec::new(); row_of[courses.bottom] + 1],
        };
        let span = |wire| courses.span(wire).map(|rank| row_of[rank]);
        let mut runs = Vec::new();
        for (index, wire) in wires.iter().enumerate() {
            let passed = own_rows(index, wire, courses.wires[index], span(wire));
            allowance.spend(passed.len())?;
            runs.push(rows.add_run(passed));
        }
        for (index, wire) in wires.iter().enumerate() {
            let [top, bottom] = courses.span(wire);
            let weight = if bottom - top == 1 { SHORT_WEIGHT } else { 1 };
            match courses.wires[index] {
                Course::Cut => rows.add_halves(wire, span(wire)),
                course => rows.add_strand(wire, course, span(wire), &runs, weight),
            }
        }
        // The links on a slot's upper side are those whose lower end it is, and the other way round.
        rows.touching = [LOWER, UPPER].map(|end| {
            let links = rows.links.iter().enumerate();
            IdLists::grouped(rows.slots.len(), links.map(|(index, link)| (link.slots[end], index)))
        });
        rows.widen_for_ports();
        Ok(rows)
    }

    pub(super) fn is_item(&self, slot: NodeId) -> bool {
        slot.index() < self.item_count
    }

    /// The links on one side of `slot`.
    pub(super) fn links_at(
        &self,
        slot: NodeId,
        side: usize,
    ) -> impl Iterator<Item = &Link> + Clone {
        self.touching[side].get(slot).iter().map(|&link| &self.links[link])
    }

    /// Each slot's index in its row.
    pub(super) fn places(&self) -> NodeMap<usize> {
        let mut places = NodeMap::filled(self.slots.len(), 0);
        for row in &self.order {
            row.iter().enumerate().for_each(|(place, &slot)| places[slot] = place);
        }
        places
    }

    fn add_dummy(&mut self, row: usize, run: Option<usize>) -> NodeId {
        self.slots.push(Slot { row, item: Item::default(), run })
    }

    fn add_run(&mut self, rows: Range<usize>) -> Run {
        let first = self.slots.len();
        for row in rows.clone() {
            self.add_dummy(row, (row > rows.start).then_some(rows.len()));
        }
        Run { rows, first }
    }

    /// Links the slots of the next wire, whose ends are in the rows `span`.
    fn add_strand(
        &mut self,
        wire: &Wire,
        course: Course,
        span: [usize; 2],
        runs: &[Run],
        weight: i64,
    ) {
        let (index, first_link) = (self.strands.len(), self.links.len());
        let (own, mut strand) =
            (&runs[index], Strand { reaching: [index; 2], ..Strand::default() });
        let [top, bottom] = [UPPER, LOWER].map(|end| match (course, wire.ends[end]) {
            (Course::Shared { leader, end: shared }, _) if shared == end && leader != index => {
                strand.reaching[end] = leader;
                (runs[leader].slot([own.rows.start - 1, own.rows.end][end]), None)
            }
            (_, Some(end)) => (NodeId::new(end.item), end.port),
            (_, None) => (self.add_dummy(span[end], None), None),
        });
        let passed = own.rows.clone().map(|row| (own.slot(row), None));
        self.link([top].into_iter().chain(passed).chain([bottom]), weight);
        if let Some(size) = wire.label {
            let end = labelled_end(wire, course);
            let slot = own.slot(row_beside(span, end));
            (self.slots[slot].item.size, strand.label) = (size, Some(slot));
            // A label keeps close to its card.
            let link = [first_link, self.links.len() - 1][end];
            self.links[link].weight += 1;
        }
        self.strands.push(Strand { links: first_link..self.links.len(), ..strand });
    }

    /// Links each end of the next wire, which is cut, to a connector.
    fn add_halves(&mut self, wire: &Wire, span: [usize; 2]) {
        let (reaching, first_link) = ([self.strands.len(); 2], self.links.len());
        let connectors = [UPPER, LOWER].map(|end| {
            let attached = wire.ends[end].filter(|_| wire.has_half(end))?;
            let connector = self.add_dummy(row_beside(span, end), None);
            self.slots[connector].item.size = wire.connectors[end];
            let mut stops = [(connector, None); 2];
            stops[end] = (NodeId::new(attached.item), attached.port);
            self.link(stops, SHORT_WEIGHT);
            Some(connector)
        });
        let links = first_link..self.links.len();
        self.strands.push(Strand { links, reaching, label: None, is_cut: true, connectors });
    }

    /// Links each slot to the next, at these ports.
    fn link(&mut self, stops: impl IntoIterator<Item = (NodeId, Option<i64>)>, weight: i64) {
        stops.into_iter().reduce(|above, below| {
            self.links.push(Link { slots: [above.0, below.0], ports: [above.1, below.1], weight });
            below
        });
    }

    fn widen_for_ports(&mut self) {
        for slot in self.slots.keys().take(self.item_count) {
            let free = |side, end: usize| {
                self.links_at(slot, side).filter(|it| it.ports[end].is_none()).count()
            };
            let count = free(UPPER, LOWER).max(free(LOWER, UPPER)) as i64;
            let width = &mut self.slots[slot].item.size.width;
            *width = (*width).max((count + 1) * PORT_WIDTH);
        }
    }
}

/// The row next to one end of a wire that spans these rows.
fn row_beside(span: [usize; 2], end: usize) -> usize {
    [span[UPPER] + 1, span[LOWER] - 1][end]
}

/// A label stands beside its arrow's source, unless the wire shares that end with others.
fn labelled_end(wire: &Wire, course: Course) -> usize {
    match course {
        Course::Shared { end, .. } => 1 - end,
        _ if wire.look.is_upward => LOWER,
        _ => UPPER,
    }
}

/// The row of each rank, with room between them for labels and connectors.
fn rows_of_ranks(courses: &Courses, wires: &[Wire]) -> Vec<usize> {
    let mut has_row_above = vec![false; courses.bottom + 1];
    for (wire, &course) in wires.iter().zip(&courses.wires) {
        let [top, bottom] = courses.span(wire);
        for (end, rank) in [(UPPER, top + 1), (LOWER, bottom)] {
            has_row_above[rank] |= match course {
                Course::Cut => wire.has_half(end),
                _ => wire.label.is_some() && labelled_end(wire, course) == end,
            };
        }
    }
    let mut added = 0;
    let row = |(rank, has_row_above): (usize, bool)| {
        added += usize::from(has_row_above);
        rank + added
    };
    has_row_above.into_iter().enumerate().map(row).collect()
}

/// The rows in which a wire has a run of dummy slots. One that follows a leader has at most its label.
fn own_rows(index: usize, wire: &Wire, course: Course, [top, bottom]: [usize; 2]) -> Range<usize> {
    let label = usize::from(wire.label.is_some());
    match course {
        Course::Cut => 0..0,
        Course::Shared { leader, end: LOWER } if leader != index => top + 1..top + 1 + label,
        Course::Shared { leader, .. } if leader != index => bottom - label..bottom,
        _ => top + 1..bottom,
    }
}
