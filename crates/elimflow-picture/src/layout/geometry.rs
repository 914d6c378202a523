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

/// The points that an arrow passes. A self-loop has three points: its start, its outermost point and its end.
#[derive(Clone, Debug, Default)]
pub(crate) struct Route {
    pub(crate) points: Vec<Point>,
    pub(crate) label: Option<Rect>,
}

impl Route {
    /// Extends the route to `point`. A vertical run keeps only its two ends.
    pub(super) fn push(&mut self, point: Point) {
        match &mut self.points[..] {
            [.., last] if *last == point => {}
            [.., before, last] if before.x == point.x && last.x == point.x => *last = point,
            _ => self.points.push(point),
        }
    }
}
