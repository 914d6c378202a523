//! Points and boxes in whole pixels, with y growing downwards, and the room that text takes.

use std::fmt;
use std::ops::Add;

use crate::text::columns;

pub(crate) const LINE_HEIGHT: i64 = 16;
/// Between text and the side of its box.
pub(crate) const PADDING: i64 = 8;

/// The width of a line in a 12-pixel monospaced font, whose letters are at most 7.25 wide.
pub(crate) fn text_width(line: &str) -> i64 {
    (columns(line) * 29).div_ceil(4) as i64
}

pub(super) fn label_size(label: &str) -> Size {
    Size { width: text_width(label) + PADDING / 2, height: LINE_HEIGHT }
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) struct Point {
    pub(crate) x: i64,
    pub(crate) y: i64,
}

impl Add for Point {
    type Output = Self;

    fn add(self, other: Self) -> Self {
        Self { x: self.x + other.x, y: self.y + other.y }
    }
}

impl fmt::Display for Point {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{} {}", self.x, self.y)
    }
}

#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Size {
    pub(crate) width: i64,
    pub(crate) height: i64,
}

#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Rect {
    /// The top left corner.
    pub(crate) corner: Point,
    pub(crate) size: Size,
}

impl Rect {
    pub(super) fn around(centre: Point, size: Size) -> Self {
        Self { corner: centre + Point { x: -size.width / 2, y: -size.height / 2 }, size }
    }

    pub(crate) fn centre(self) -> Point {
        self.corner + Point { x: self.size.width / 2, y: self.size.height / 2 }
    }

    pub(super) fn moved(self, by: Point) -> Self {
        Self { corner: self.corner + by, ..self }
    }
}

/// How an arrow, or one of its wires, is drawn.
#[derive(Clone, Debug, Default)]
pub(crate) struct Route {
    /// Where it starts and ends. Its own lines stop short of an end that it reaches on a trunk.
    pub(crate) ends: [Point; 2],
    /// The points that each of its lines passes. A self-loop has one line: its start, its outermost
    /// point and its end.
    pub(crate) lines: Vec<Vec<Point>>,
    pub(crate) label: Option<Rect>,
    /// Where it joins or leaves a trunk.
    pub(crate) junctions: Vec<Point>,
    /// The boxes before each cut, and those after.
    pub(crate) connectors: [Vec<Rect>; 2],
    /// Whether it is a wire that is cut. One of its ends may then be missing.
    pub(super) is_cut: bool,
}

impl Route {
    /// Starts another line at `point`, unless the last one ends there.
    pub(super) fn lift_to(&mut self, point: Point) {
        if self.lines.last().and_then(|line| line.last()) != Some(&point) {
            self.lines.push(vec![point]);
        }
    }

    /// Extends the last line to `point`. A vertical run keeps only its two ends.
    pub(super) fn push(&mut self, point: Point) {
        let line = self.lines.last_mut().expect("a line has been started");
        match &mut line[..] {
            [.., last] if *last == point => {}
            [.., before, last] if before.x == point.x && last.x == point.x => *last = point,
            _ => line.push(point),
        }
    }

    /// Goes on along `piece`, whose coordinates count from `origin`.
    pub(super) fn append(&mut self, piece: &Self, origin: Point) {
        let [start, end] = piece.ends.map(|end| end + origin);
        self.ends = [if self.lines.is_empty() { start } else { self.ends[0] }, end];
        for line in &piece.lines {
            self.lift_to(line[0] + origin);
            line.iter().for_each(|&point| self.push(point + origin));
        }
        self.junctions.extend(piece.junctions.iter().map(|&point| point + origin));
        self.label = self.label.or(piece.label.map(|label| label.moved(origin)));
        for (all, more) in self.connectors.iter_mut().zip(&piece.connectors) {
            all.extend(more.iter().map(|connector| connector.moved(origin)));
        }
    }

    pub(super) fn reverse(&mut self) {
        self.ends.reverse();
        self.lines.reverse();
        self.lines.iter_mut().for_each(|line| line.reverse());
        self.connectors.reverse();
    }
}
