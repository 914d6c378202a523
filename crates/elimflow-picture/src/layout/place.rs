//! Coordinates for ordered rows, and the routes of their wires.
//!
//! [`columns`] gives the x coordinates. Each row then gets a horizontal *band* as high as its
//! tallest slot.

use elimflow_graph::{NodeId, NodeMap};

use super::columns::{self, WIRE_GAP, port_x};
use super::geometry::{PADDING, Point, Rect, Route, Size};
use super::rows::{Link, Rows, Strand};
use super::wires::{LOWER, UPPER};

const WIDEST_PORT_GAP: i64 = 18;
const ROW_GAP: i64 = 28;
/// The gap beside a row that holds no item.
const NARROW_ROW_GAP: i64 = 14;
const WIDEST_ROW_GAP: i64 = 90;

/// A finished sheet, with its top left corner at the origin.
#[derive(Clone, Default)]
pub(super) struct Placed {
    pub(super) size: Size,
    pub(super) items: Vec<Rect>,
    /// For each wire, from top to bottom.
    pub(super) routes: Vec<Route>,
}

/// Places a sheet. A group's sheet has a `heading`, and room for a frame.
pub(super) fn place(mut rows: Rows, heading: Option<Size>) -> Placed {
    choose_ports(&mut rows);
    let mut middles = columns::middles(&rows);
    let width = fit_between_sides(&rows, &mut middles, heading);
    let bands = bands(&rows, &middles, heading);
    let height = bands.last().map_or(0, |band| band[LOWER]);

    let rect = |slot: NodeId| {
        let (size, [top, bottom]) = (rows.slots[slot].item.size, bands[rows.slots[slot].row]);
        Rect::around(Point { x: middles[slot], y: top.midpoint(bottom) }, size)
    };
    let end_of = |link: &Link, end: usize| {
        let (slot, x) = (link.slots[end], port_x(link, end, &middles));
        let Rect { corner, size } = rect(slot);
        let y = match rows.slots[slot].row {
            0 => 0,
            row if row + 1 == bands.len() => height,
            _ => corner.y + if end == UPPER { size.height } else { 0 },
        };
        Point { x, y }
    };
    let route = |(index, strand): (usize, &Strand)| {
        let [first, last] =
            strand.reaching.map(|wire| &rows.links[rows.strands[wire].links.clone()]);
        let links = &rows.links[strand.links.clone()];
        let mut route =
            Route { label: strand.label.map(rect), is_cut: strand.is_cut, ..Route::default() };
        for (end, reaching, own) in
            [(UPPER, first.first(), links.first()), (LOWER, last.last(), links.last())]
        {
            route.ends[end] = reaching.map(|link| end_of(link, end)).unwrap_or_default();
            route.connectors[end].extend(strand.connectors[end].map(rect));
            if let Some(link) = own.filter(|_| strand.reaching[end] != index) {
                let y = bands[rows.slots[link.slots[end]].row][1 - end];
                route.junctions.push(Point { y, ..end_of(link, end) });
            }
        }
        let mut reached = None;
        for link in links {
            let [start, end] = [UPPER, LOWER].map(|end| end_of(link, end));
            let [above, below] = link.slots.map(|slot| bands[rows.slots[slot].row]);
            if reached.replace(link.slots[LOWER]) != Some(link.slots[UPPER]) {
                route.lift_to(start);
            }
            // Straight down to the end of the band, sideways between the bands, then straight again.
            let has_head = rows.is_item(link.slots[LOWER]);
            let turns = [
                Point { y: above[LOWER], ..start },
                Point { y: below[UPPER] - if has_head { PADDING } else { 0 }, ..end },
            ];
            turns.into_iter().chain([end]).for_each(|point| route.push(point));
        }
        route
    };
    Placed {
        size: Size { width, height },
        items: rows.slots.keys().take(rows.item_count).map(rect).collect(),
        routes: rows.strands.iter().enumerate().map(route).collect(),
    }
}

/// Spreads the free ends of links along each item's sides, in the order of their far ends.
fn choose_ports(rows: &mut Rows) {
    let places = rows.places();
    for slot in rows.slots.keys().take(rows.item_count) {
        for (side, near) in [(UPPER, LOWER), (LOWER, UPPER)] {
            let mut links = rows.touching[side].get(slot).to_vec();
            links.sort_by_key(|&link| {
                (places[rows.links[link].slots[side]], rows.links[link].ports[side])
            });
            let count = links.len() as i64;
            let gap = WIDEST_PORT_GAP.min(rows.slots[slot].item.size.width / (count + 1));
            for (number, link) in (0..).zip(links) {
                rows.links[link].ports[near].get_or_insert(number * gap - (count - 1) * gap / 2);
            }
        }
    }
}

/// Moves the slots so that the sheet starts at 0, and returns its width. No wire that enters
/// through the top crosses the heading.
fn fit_between_sides(rows: &Rows, middles: &mut NodeMap<i64>, heading: Option<Size>) -> i64 {
    let extents = rows.slots.iter().map(|(id, slot)| {
        let left = middles[id] - slot.item.size.width / 2;
        let heading = heading.filter(|_| slot.row == 0).unwrap_or_default();
        (left - heading.width, left + slot.item.size.width + slot.item.margin)
    });
    let hull = extents.reduce(|one, other| (one.0.min(other.0), one.1.max(other.1)));
    let (left, right) = hull.unwrap_or_default();
    let padding = if heading.is_some() { WIRE_GAP } else { 0 };
    middles.as_mut_slice().iter_mut().for_each(|middle| *middle += padding - left);
    (right - left).max(heading.unwrap_or_default().width) + 2 * padding
}

/// The top and the bottom of each row. A gap grows with the sideways run of the links in it.
fn bands(rows: &Rows, middles: &NodeMap<i64>, heading: Option<Size>) -> Vec<[i64; 2]> {
    let has_item = |row: &[NodeId]| row.iter().any(|&slot| rows.is_item(slot));
    let mut bands = vec![[0, heading.map_or(0, |heading| heading.height)]];
    for (number, [above, row]) in rows.order.array_windows().enumerate() {
        let links = row.iter().flat_map(|&slot| rows.links_at(slot, UPPER));
        let run = |link| (port_x(link, UPPER, middles) - port_x(link, LOWER, middles)).abs();
        let gap = match links.map(run).max() {
            None if heading.is_none() => 0,
            None => NARROW_ROW_GAP,
            Some(run) => {
                let is_wide = has_item(row) && (has_item(above) || run > WIRE_GAP);
                WIDEST_ROW_GAP.min(if is_wide { ROW_GAP } else { NARROW_ROW_GAP } + run / 8)
            }
        };
        let top = bands[number][LOWER] + gap;
        let height = row.iter().map(|&slot| rows.slots[slot].item.size.height).fold(0, i64::max);
        bands.push([top, top + height]);
    }
    bands
}
