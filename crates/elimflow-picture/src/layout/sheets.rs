//! Splits a picture into flat, acyclic sheets: one for each group, and the outermost one.
//!
//! An arrow becomes a wire on each sheet that it runs through. Take an arrow from card `a` in group
//! G to card `b` outside it. On G's sheet, one wire runs from `a` down to G's frame. On the
//! outermost sheet, where all of G is one item, a second wire runs from G to `b`. The second starts
//! at the x where the first one ends, so the two join up.
//!
//! Wires only run downwards. An arrow that must point upwards is laid out from its target to its
//! source, and its route is reversed at the end.

use elimflow_graph::{DepthFirst, FnGraph, IdLists, IdMap, NodeId, Rooted, define_id};

use super::allowance::{Allowance, TooLargeError};
use super::geometry::label_size;
use super::place::Placed;
use super::wires::{End, LOWER, Look, UPPER, Wire};
use crate::{Arrow, CardId, GroupId, Picture};

define_id! {
    /// The outermost sheet, then one for each group. An outer sheet comes before those inside it.
    pub(super) struct SheetId;
}

impl SheetId {
    pub(super) const OUTERMOST: Self = Self::new(0);

    pub(super) fn of(group: Option<GroupId>) -> Self {
        Self::new(group.map_or(0, |group| group.index() + 1))
    }

    pub(super) fn group(self) -> Option<GroupId> {
        self.index().checked_sub(1).map(GroupId::new)
    }
}

#[derive(Clone, Copy)]
pub(super) enum Member {
    Card(CardId),
    Group(GroupId),
}

/// Where a card or a group lies: its sheet, and its index among the members.
#[derive(Clone, Copy)]
struct Position {
    sheet: SheetId,
    item: usize,
}

/// A wire of a sheet, by its index.
type WireRef = (SheetId, usize);

#[derive(Clone, Default)]
pub(super) struct Sheet {
    pub(super) members: Vec<Member>,
    /// Each wire, and the inner wires that continue its upper and its lower end.
    wires: Vec<(Wire, [Option<WireRef>; 2])>,
}

impl Sheet {
    /// The wires, with each end at a group fixed to where the wire inside it reaches the frame.
    pub(super) fn wires_with_ports(&self, placed: &IdMap<SheetId, Placed>) -> Vec<Wire> {
        let attached = |&(wire, inner): &(Wire, [Option<WireRef>; 2])| {
            let ends = [UPPER, LOWER].map(|end| {
                let port = inner[end].map(|(sheet, wire)| {
                    placed[sheet].routes[wire].ends[1 - end].x - placed[sheet].size.width / 2
                });
                wire.ends[end].map(|end| End { port, ..end })
            });
            let is_severed =
                inner.map(|it| it.is_some_and(|(sheet, wire)| placed[sheet].routes[wire].is_cut));
            Wire { ends, is_severed, ..wire }
        };
        self.wires.iter().map(attached).collect()
    }
}

/// The wires of one arrow, from top to bottom. A self-loop has none.
#[derive(Clone, Default)]
pub(super) struct ArrowWires {
    pub(super) pieces: Vec<WireRef>,
    pub(super) is_upward: bool,
}

pub(super) struct Sheets {
    pub(super) all: IdMap<SheetId, Sheet>,
    /// One for each arrow.
    pub(super) arrows: Vec<ArrowWires>,
    card_positions: IdMap<CardId, Position>,
    group_positions: IdMap<GroupId, Position>,
}

impl Sheets {
    pub(super) fn new(picture: &Picture, allowance: &mut Allowance) -> Result<Self, TooLargeError> {
        let mut all = IdMap::filled(picture.groups.len() + 1, Sheet::default());
        let mut position = |member, group| {
            let sheet = SheetId::of(group);
            all[sheet].members.push(member);
            Position { sheet, item: all[sheet].members.len() - 1 }
        };
        let (cards, groups) = (picture.cards.iter(), picture.groups.iter());
        let card_positions =
            cards.map(|(id, card)| position(Member::Card(id), card.group)).collect();
        let group_positions =
            groups.map(|(id, group)| position(Member::Group(id), group.parent)).collect();
        let arrows = vec![ArrowWires::default(); picture.arrows.len()];
        let mut sheets = Self { all, arrows, card_positions, group_positions };

        let lift = |arrow| sheets.ends_on_shared_sheet(arrow, allowance);
        let shared_ends: Vec<[Position; 2]> =
            picture.arrows.iter().map(lift).collect::<Result<_, _>>()?;
        sheets.break_cycles(picture, &shared_ends);
        // Rows start out in the order of their wires, so adding upward arrows last puts them on the
        // right, clear of the forward flow.
        for is_upward in [false, true] {
            for (index, arrow) in picture.arrows.iter().enumerate() {
                if sheets.arrows[index].is_upward == is_upward && arrow.source != arrow.target {
                    let shared = shared_ends[index][0].sheet;
                    sheets.arrows[index].pieces = sheets.split(picture, arrow, is_upward, shared);
                }
            }
        }
        Ok(sheets)
    }

    /// The members that hold the source and the target, on the innermost sheet that has both.
    fn ends_on_shared_sheet(
        &self,
        arrow: &Arrow,
        allowance: &mut Allowance,
    ) -> Result<[Position; 2], TooLargeError> {
        let mut ends = [arrow.source, arrow.target].map(|card| self.card_positions[card]);
        allowance.spend(1)?;
        while ends[0].sheet != ends[1].sheet {
            allowance.spend(1)?;
            // A sheet comes after those around it, so the later one cannot be the shared one.
            let later = &mut ends[usize::from(ends[0].sheet < ends[1].sheet)];
            *later = self.position_of_sheet(later.sheet);
        }
        Ok(ends)
    }

    fn position_of_sheet(&self, inner: SheetId) -> Position {
        self.group_positions[GroupId::new(inner.index() - 1)]
    }

    /// Decides which arrows point upwards, so that each sheet is acyclic.
    ///
    /// The caller's back arrows are reversed first. That may leave cycles, even in an acyclic graph:
    /// an arrow out of a group and one back into it form a cycle once the group is one item. A
    /// depth-first search then reverses each retreating edge, which leaves none.
    fn break_cycles(&mut self, picture: &Picture, shared_ends: &[[Position; 2]]) {
        let count = picture.cards.len() + picture.groups.len();
        let node = |position: Position| match self.all[position.sheet].members[position.item] {
            Member::Card(card) => NodeId::new(card.index()),
            Member::Group(group) => NodeId::new(picture.cards.len() + group.index()),
        };
        let downward = picture.arrows.iter().zip(shared_ends).map(|(arrow, &[source, target])| {
            if arrow.is_back { (node(target), node(source)) } else { (node(source), node(target)) }
        });
        let below = IdLists::grouped(count, downward.clone());
        let graph = FnGraph::new(below.len(), |member| below.get(member).iter().copied());
        let graph = Rooted::new(graph, (0..count).map(NodeId::new));
        let search = DepthFirst::new(&graph, graph.root());
        for ((wires, arrow), (upper, lower)) in
            self.arrows.iter_mut().zip(&picture.arrows).zip(downward)
        {
            let retreats = search.postorder_index(upper) < search.postorder_index(lower);
            wires.is_upward = arrow.source != arrow.target && arrow.is_back != retreats;
        }
    }

    /// Adds the arrow's wires: out of the groups round its upper end, across the `shared` sheet, and
    /// into the groups round its lower end.
    fn split(
        &mut self,
        picture: &Picture,
        arrow: &Arrow,
        is_upward: bool,
        shared: SheetId,
    ) -> Vec<WireRef> {
        let mut cards = [arrow.source, arrow.target];
        let mut connectors = picture.connector_texts(arrow).map(|text| label_size(&text));
        if is_upward {
            cards.reverse();
            connectors.reverse();
        }
        let look = Look { stroke: arrow.stroke, is_back: arrow.is_back, is_upward };
        let loose =
            Wire { ends: [None; 2], is_severed: [false; 2], cards, look, label: None, connectors };
        let (upper, mut wires) = self.climb(loose, UPPER, shared);
        let (lower, entering) = self.climb(loose, LOWER, shared);
        let wire = Wire { ends: [Some(upper), Some(lower)], ..loose };
        wires.push(self.add_wire(shared, wire, [wires.last().copied(), entering.last().copied()]));
        wires.extend(entering.into_iter().rev());

        let (sheet, at_source) = wires[if is_upward { wires.len() - 1 } else { 0 }];
        self.all[sheet].wires[at_source].0.label = arrow.label.as_deref().map(label_size);
        wires
    }

    /// Adds wires like `loose` from the card at one `end` of the arrow out to the `shared` sheet.
    /// Returns the end there, and the wires.
    fn climb(&mut self, loose: Wire, end: usize, shared: SheetId) -> (End, Vec<WireRef>) {
        let (mut position, mut wires) = (self.card_positions[loose.cards[end]], Vec::new());
        loop {
            let attached = End { item: position.item, port: None };
            if position.sheet == shared {
                return (attached, wires);
            }
            let (mut wire, mut inner) = (loose, [None; 2]);
            (wire.ends[end], inner[end]) = (Some(attached), wires.last().copied());
            wires.push(self.add_wire(position.sheet, wire, inner));
            position = self.position_of_sheet(position.sheet);
        }
    }

    fn add_wire(&mut self, sheet: SheetId, wire: Wire, inner: [Option<WireRef>; 2]) -> WireRef {
        self.all[sheet].wires.push((wire, inner));
        (sheet, self.all[sheet].wires.len() - 1)
    }
}
