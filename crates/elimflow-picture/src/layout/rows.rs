//! Assigns a sheet's items to rows, and cuts its wires into *links* between neighbouring rows.
//!
//! The rows make the wires as short as possible in total. A *slot* is a node of the layered graph:
//! an item, or the dummy node of a wire that passes a row. With wires a → b, b → c and a → c, the
//! items go in rows 1, 2 and 3, and a → c becomes two links that meet in a dummy slot beside b. A
//! wire's label takes the room of its first dummy slot.
//!
//! A *port* is where a link meets an item, given as its distance from the item's middle.

use std::ops::Range;

use elimflow_graph::{IdLists, NodeId, NodeMap};

use super::simplex::{Constraint, Simplex};
use super::{Allowance, Size};
use crate::TooLargeError;

/// A box to place.
#[derive(Clone, Copy, Default)]
pub(super) struct Item {
    pub(super) size: Size,
    /// Room to keep free on its right.
    pub(super) margin: i64,
}

#[derive(Clone, Copy)]
pub(super) struct End {
    pub(super) item: usize,
    /// `None` while the port is still free to be chosen.
    pub(super) port: Option<i64>,
}

/// A line downwards. Where it lacks an end, it runs to the sheet's frame.
#[derive(Clone, Copy)]
pub(super) struct Wire {
    pub(super) upper: Option<End>,
    pub(super) lower: Option<End>,
    pub(super) label: Option<Size>,
}

/// An item, or a dummy node. A dummy node has the size of its wire's label, or none.
#[derive(Clone, Copy)]
pub(super) struct Slot {
    pub(super) row: usize,
    pub(super) item: Item,
}

/// The two sides of a [`Link`] or of a slot, as indexes.
pub(super) const UPPER: usize = 0;
pub(super) const LOWER: usize = 1;

/// The part of a wire between two neighbouring rows.
#[derive(Clone, Copy)]
pub(super) struct Link {
    pub(super) slots: [NodeId; 2],
    pub(super) ports: [Option<i64>; 2],
}

pub(super) struct Rows {
    /// The items come first.
    pub(super) slots: NodeMap<Slot>,
    pub(super) item_count: usize,
    pub(super) links: Vec<Link>,
    /// Each wire's links.
    pub(super) wires: Vec<Range<usize>>,
    /// The links on the upper and on the lower side of each slot.
    pub(super) touching: [IdLists<NodeId, usize>; 2],
    /// Each row from left to right. The first and the last hold only wires that cross the frame.
    pub(super) order: Vec<Vec<NodeId>>,
}

impl Rows {
    pub(super) fn new(
        items: &[Item],
        wires: &[Wire],
        allowance: &mut Allowance,
    ) -> Result<Self, TooLargeError> {
        let placed = item_rows(items.len(), wires).zip(items);
        let slots: NodeMap<Slot> = placed.map(|(row, &item)| Slot { row, item }).collect();
        let row_count = slots.as_slice().iter().map(|slot| slot.row).fold(0, usize::max) + 2;
        let mut rows = Self {
            slots,
            item_count: items.len(),
            links: Vec::new(),
            wires: Vec::new(),
            touching: Default::default(),
            order: vec![Vec::new(); row_count],
        };
        wires.iter().try_for_each(|wire| rows.add_wire(wire, allowance))?;
        // The links on a slot's upper side are those whose lower end it is, and the other way round.
        rows.touching = [LOWER, UPPER].map(|end| {
            let links = rows.links.iter().enumerate();
            IdLists::grouped(rows.slots.len(), links.map(|(index, link)| (link.slots[end], index)))
        });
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

    fn add_wire(&mut self, wire: &Wire, allowance: &mut Allowance) -> Result<(), TooLargeError> {
        let mut attach = |end: Option<End>, frame_row: usize| match end {
            Some(end) => (NodeId::new(end.item), end.port),
            None => (self.slots.push(Slot { row: frame_row, item: Item::default() }), None),
        };
        let (mut above, bottom) = (attach(wire.upper, 0), attach(wire.lower, self.order.len() - 1));
        let passed = self.slots[above.0].row + 1..self.slots[bottom.0].row;
        debug_assert!(passed.start <= passed.end, "a wire runs downwards");
        allowance.spend(passed.len())?;

        let first_link = self.links.len();
        for row in passed.start..=passed.end {
            let size = wire.label.filter(|_| row == passed.start).unwrap_or_default();
            let below = if row == passed.end {
                bottom
            } else {
                (self.slots.push(Slot { row, item: Item { size, margin: 0 } }), None)
            };
            self.links.push(Link { slots: [above.0, below.0], ports: [above.1, below.1] });
            above = below;
        }
        self.wires.push(first_link..self.links.len());
        Ok(())
    }
}

/// The rows, from 1, that make the wires shortest. A labelled wire passes at least one row.
fn item_rows(item_count: usize, wires: &[Wire]) -> impl Iterator<Item = usize> {
    let constraints = wires.iter().filter_map(|wire| {
        let [low, high] = [wire.upper?, wire.lower?].map(|end| NodeId::new(end.item));
        Some(Constraint { low, high, gap: 1 + i64::from(wire.label.is_some()), weight: 1 })
    });
    let rows = Simplex::solve(item_count, constraints.collect()).into_values();
    Vec::from(rows).into_iter().map(|row| row as usize + 1)
}
