//! Coordinates for ordered rows, with wires as short and as straight as the order allows.
//!
//! The x coordinates solve a linear program, as in Gansner and others (1993). Adjacent slots
//! must keep a gap, and each link costs the sideways distance between its ends. To express that
//! absolute value, the link gets an extra variable that must lie left of both ends, and pays for
//! its distance to each. With ends at 10 and 40, it moves up to 10, and pays 0 + 30.
//!
//! Each row then gets a horizontal *band* as high as its tallest slot.

use elimflow_graph::{NodeId, NodeMap};

use super::rows::{LOWER, Link, Rows, UPPER};
use super::simplex::{Constraint, Simplex};
use super::{PADDING, Point, Rect, Route, Size};

const ITEM_GAP: i64 = 22;
const WIRE_GAP: i64 = 12;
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
    let mut middles = middles(&rows);
    let width = fit_between_sides(&rows, &mut middles, heading);
    let bands = bands(&rows, &middles, heading);
    let height = bands.last().map_or(0, |band| band[LOWER]);

    let rect = |slot: NodeId| {
        let (size, [top, bottom]) = (rows.slots[slot].item.size, bands[rows.slots[slot].row]);
        Rect::around(Point { x: middles[slot], y: top.midpoint(bottom) }, size)
    };
    let route = |links: &[Link]| {
        let mut route = Route::default();
        for link in links {
            let [upper, lower] = link.slots.map(rect);
            let [from, to] = [UPPER, LOWER].map(|end| port_x(link, end, &middles));
            let [above, below] = link.slots.map(|slot| bands[rows.slots[slot].row]);
            let is_on_frame = link
                .slots
                .map(|slot| rows.slots[slot].row)
                .map(|row| row == 0 || row + 1 == bands.len());
            let start = if is_on_frame[UPPER] { 0 } else { upper.corner.y + upper.size.height };
            let end = if is_on_frame[LOWER] { height } else { lower.corner.y };
            // Straight down to the end of the band, sideways between the bands, then straight again.
            for (x, y) in
                [(from, start), (from, above[LOWER]), (to, below[UPPER] - PADDING), (to, end)]
            {
                route.push(Point { x, y });
            }
            if !rows.is_item(link.slots[LOWER]) && lower.size.height > 0 {
                route.label = Some(lower);
            }
        }
        route
    };
    Placed {
        size: Size { width, height },
        items: rows.slots.keys().take(rows.item_count).map(rect).collect(),
        routes: rows.wires.iter().map(|links| route(&rows.links[links.clone()])).collect(),
    }
}

fn port_x(link: &Link, end: usize, middles: &NodeMap<i64>) -> i64 {
    middles[link.slots[end]] + link.ports[end].unwrap_or(0)
}

/// Spreads the free ends of links along each item's sides, in the order of their far ends.
fn choose_ports(rows: &mut Rows) {
    let mut places = NodeMap::filled(rows.slots.len(), 0);
    for row in &rows.order {
        row.iter().enumerate().for_each(|(place, &slot)| places[slot] = place);
    }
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

/// Gives each slot a column, which is a variable of the linear program. The dummy slots of a wire
/// share one, which keeps the wire straight. Where two such wires cross, one starts a new column,
/// because no column can lie both left and right of another.
fn columns(rows: &Rows) -> (usize, NodeMap<NodeId>) {
    let mut columns = NodeMap::filled(rows.slots.len(), NodeId::new(0));
    let mut places = NodeMap::filled(rows.slots.len(), 0);
    let mut count = 0;
    for row in &rows.order {
        // Columns continue from left to right, so one that starts further left than this would cross.
        let mut first_free = 0;
        for (place, &slot) in row.iter().enumerate() {
            places[slot] = place;
            let above = rows.links_at(slot, UPPER).next().map(|link| link.slots[UPPER]);
            let continues = |&above: &NodeId| {
                !rows.is_item(slot) && !rows.is_item(above) && places[above] >= first_free
            };
            if let Some(above) = above.filter(continues) {
                columns[slot] = columns[above];
                first_free = places[above] + 1;
            } else {
                columns[slot] = NodeId::new(count);
                count += 1;
            }
        }
    }
    (count, columns)
}

/// The x of each slot's middle, such that the links' total sideways run is least.
fn middles(rows: &Rows) -> NodeMap<i64> {
    let (mut count, columns) = columns(rows);
    let mut constraints = Vec::new();
    for &[left, right] in rows.order.iter().flat_map(|row| row.array_windows()) {
        let [one, other] = [left, right].map(|slot| rows.slots[slot].item);
        let space = if rows.is_item(left) && rows.is_item(right) { ITEM_GAP } else { WIRE_GAP };
        let gap = one.size.width / 2 + one.margin + space + other.size.width / 2;
        constraints.push(Constraint { low: columns[left], high: columns[right], gap, weight: 0 });
    }
    constraints.sort_unstable();
    constraints.dedup();
    // Each link gets the extra variable that pays for its sideways run. A link between two items
    // weighs double, so that items line up before long wires do.
    for link in
        rows.links.iter().filter(|link| columns[link.slots[UPPER]] != columns[link.slots[LOWER]])
    {
        let low = NodeId::new(count);
        count += 1;
        let weight = if link.slots.iter().all(|&slot| rows.is_item(slot)) { 2 } else { 1 };
        constraints.extend([UPPER, LOWER].map(|end| {
            let gap = -link.ports[end].unwrap_or(0);
            Constraint { low, high: columns[link.slots[end]], gap, weight }
        }));
    }
    let values = Simplex::solve(count, constraints).centred().into_values();
    columns.as_slice().iter().map(|&column| values[column]).collect()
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
                let is_wide = has_item(above) && has_item(row) || run > WIRE_GAP;
                WIDEST_ROW_GAP.min(if is_wide { ROW_GAP } else { NARROW_ROW_GAP } + run / 8)
            }
        };
        let top = bands[number][LOWER] + gap;
        let height = row.iter().map(|&slot| rows.slots[slot].item.size.height).fold(0, i64::max);
        bands.push([top, top + height]);
    }
    bands
}
