//! Layered layout: Sugiyama, Tagawa and Toda, "Methods for visual understanding of hierarchical
//! system structures" (1981), with rows and columns chosen as in Gansner, Koutsofios, North and Vo,
//! "A technique for drawing directed graphs" (1993).
//!
//! That method lays out a flat, acyclic graph. So [`sheets`] first splits the picture into such
//! graphs, called *sheets*: one for the inside of each group, and one for the outermost level. The
//! nodes of a sheet, its *items*, are cards and whole groups. Its edges, called *wires*, are pieces
//! of arrows, and all point downwards. Each sheet then goes through the usual three steps:
//!
//! 1. [`courses`] ranks the items and lets long wires share a line, and [`rows`] adds a dummy node
//!    wherever a line passes a row.
//! 2. [`order`] orders each row so that few wires cross.
//! 3. [`place`] chooses coordinates that keep the wires short and straight.
//!
//! Inner sheets go first, because a group's size must be known when it becomes an item.
//!
//! A wire passes a row only through its own dummy node, and moves sideways only between rows. That
//! is why no arrow crosses a card. A sheet has a bounded number of dummy nodes for each wire,
//! and each step's effort is capped in proportion, which gives O(s log s) for s items and wires.

mod allowance;
mod columns;
mod courses;
mod geometry;
mod order;
mod place;
mod rows;
mod sheets;
mod simplex;
mod wires;

use elimflow_graph::IdMap;

pub use allowance::TooLargeError;
pub(crate) use geometry::{LINE_HEIGHT, PADDING, Point, Rect, Route, Size, text_width};

use crate::{Arrow, Card, CardId, GroupId, Picture};
use allowance::Allowance;
use geometry::label_size;
use place::Placed;
use rows::Rows;
use sheets::{Member, SheetId, Sheets};
use wires::Item;

/// How far a self-loop reaches beyond its card, or beyond the self-loop inside it.
const LOOP_REACH: i64 = 20;

/// The place of everything in a picture.
pub(crate) struct Layout {
    pub(crate) size: Size,
    pub(crate) groups: IdMap<GroupId, Rect>,
    pub(crate) cards: IdMap<CardId, Rect>,
    /// The route of each arrow, from its source to its target.
    pub(crate) arrows: Vec<Route>,
}

impl Layout {
    pub(crate) fn new(picture: &Picture, limit: usize) -> Result<Self, TooLargeError> {
        let mut allowance = Allowance::new(limit);
        allowance.spend(picture.cards.len() + picture.groups.len())?;
        let sheets = Sheets::new(picture, &mut allowance)?;
        let placed = place_sheets(picture, &sheets, &mut allowance)?;

        let mut layout = Self {
            size: placed[SheetId::OUTERMOST].size,
            groups: IdMap::filled(picture.groups.len(), Rect::default()),
            cards: IdMap::filled(picture.cards.len(), Rect::default()),
            arrows: Vec::new(),
        };
        // Outer sheets come first, so a group has its place before its own members need it.
        for (id, sheet) in sheets.all.iter() {
            let origin = layout.origin(id);
            for (member, rect) in sheet.members.iter().zip(&placed[id].items) {
                match *member {
                    Member::Card(card) => layout.cards[card] = rect.moved(origin),
                    Member::Group(group) => layout.groups[group] = rect.moved(origin),
                }
            }
        }
        layout.route_arrows(picture, &sheets, &placed);
        Ok(layout)
    }

    fn origin(&self, sheet: SheetId) -> Point {
        sheet.group().map_or(Point::default(), |group| self.groups[group].corner)
    }

    /// Joins the routes of each arrow's wires into one.
    fn route_arrows(
        &mut self,
        picture: &Picture,
        sheets: &Sheets,
        placed: &IdMap<SheetId, Placed>,
    ) {
        let mut loop_reach = IdMap::filled(picture.cards.len(), 0);
        for (arrow, wires) in picture.arrows.iter().zip(&sheets.arrows) {
            let mut route = Route::default();
            if arrow.source == arrow.target {
                route = loop_route(arrow, self.cards[arrow.source], loop_reach[arrow.source]);
                loop_reach[arrow.source] += loop_width(arrow);
            }
            for &(sheet, wire) in &wires.pieces {
                route.append(&placed[sheet].routes[wire], self.origin(sheet));
            }
            if wires.is_upward {
                route.reverse();
            }
            self.arrows.push(route);
        }
    }
}

/// Lays out inner sheets first: their sizes and the ends of their wires shape the outer ones.
fn place_sheets(
    picture: &Picture,
    sheets: &Sheets,
    allowance: &mut Allowance,
) -> Result<IdMap<SheetId, Placed>, TooLargeError> {
    let cards = card_items(picture);
    let mut placed = IdMap::filled(sheets.all.len(), Placed::default());
    for (id, sheet) in sheets.all.iter().rev() {
        let item = |member: &Member| match *member {
            Member::Card(card) => cards[card],
            Member::Group(group) => Item { size: placed[SheetId::of(Some(group))].size, margin: 0 },
        };
        let items: Vec<Item> = sheet.members.iter().map(item).collect();
        let mut rows = Rows::new(&items, &sheet.wires_with_ports(&placed), allowance)?;
        order::reduce_crossings(&mut rows);
        let heading = id.group().map(|group| label_size(&picture.groups[group].label));
        placed[id] = place::place(rows, heading);
    }
    Ok(placed)
}

/// Each card's box, wide enough for its text, and the margin for its self-loops.
fn card_items(picture: &Picture) -> IdMap<CardId, Item> {
    let item = |card| Item { size: card_size(card), margin: 0 };
    let mut items: IdMap<CardId, Item> = picture.cards.as_slice().iter().map(item).collect();
    for arrow in picture.arrows.iter().filter(|arrow| arrow.source == arrow.target) {
        items[arrow.source].margin += loop_width(arrow);
    }
    items
}

fn card_size(card: &Card) -> Size {
    let lines = card.title.iter().chain(&card.lines);
    Size {
        width: lines.clone().map(|line| text_width(line)).fold(LINE_HEIGHT, i64::max) + 2 * PADDING,
        height: lines.count() as i64 * LINE_HEIGHT + PADDING,
    }
}

fn loop_width(arrow: &Arrow) -> i64 {
    LOOP_REACH + arrow.label.as_deref().map_or(0, |label| label_size(label).width + PADDING / 2)
}

/// A self-loop on the right of `card`, round earlier ones that take the width `taken`.
fn loop_route(arrow: &Arrow, card: Rect, taken: i64) -> Route {
    let side = Point { x: card.corner.x + card.size.width, y: card.centre().y };
    let apex = side + Point { x: taken + LOOP_REACH, y: 0 };
    let [start, end] = [PADDING, -PADDING].map(|y| side + Point { x: 0, y });
    let label = arrow.label.as_deref().map(label_size);
    let beside =
        |size: Size| Rect::around(apex + Point { x: (size.width + PADDING) / 2, y: 0 }, size);
    let lines = vec![vec![start, apex, end]];
    Route { ends: [start, end], lines, label: label.map(beside), ..Route::default() }
}
