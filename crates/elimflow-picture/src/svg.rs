//! A picture as SVG.

use std::fmt::{self, Write};

use crate::layout::{LINE_HEIGHT, Layout, PADDING, Point, Rect, Route, TooLargeError, text_width};
use crate::palette::{Colour, FAINT_INK, FRAME, INK, PAPER};
use crate::{Arrow, Card, Picture, Stroke};

const MARGIN: i64 = 16;
/// From the top of a line of text to its baseline.
const ASCENT: i64 = 12;
const HEAD_LENGTH: i64 = 8;
const BOLD: &str = r#" font-weight="bold""#;
const CENTRED: &str = r#" text-anchor="middle""#;

/// The options of [`Picture::to_svg`].
#[derive(Clone, Debug)]
pub struct SvgOptions {
    size_limit: usize,
}

impl SvgOptions {
    /// The default options.
    pub fn new() -> Self {
        Self::default()
    }

    /// Sets the largest size to lay out; the default is 1,000,000. Each card and each group counts
    /// one, and each arrow one more for every frame that it crosses and every row that it passes on a
    /// line of its own. The rows add at most a constant factor.
    #[must_use]
    pub fn with_size_limit(self, size_limit: usize) -> Self {
        Self { size_limit }
    }

    /// The largest size to lay out.
    pub fn size_limit(&self) -> usize {
        self.size_limit
    }
}

impl Default for SvgOptions {
    fn default() -> Self {
        Self { size_limit: 1_000_000 }
    }
}

/// Pictures that have been laid out. They print as one SVG document.
///
/// Collecting several puts them one below the other:
///
/// ```
/// use elimflow_picture::{Picture, Svg, SvgOptions};
///
/// let draw = |title| Picture::new(title).to_svg(&SvgOptions::default());
/// let both: Svg = ["first", "second"].into_iter().map(draw).collect::<Result<_, _>>()?;
/// assert_eq!(both.to_string().matches("<svg").count(), 1);
/// # Ok::<(), elimflow_picture::TooLargeError>(())
/// ```
#[derive(Clone, Debug)]
pub struct Svg {
    panels: Vec<Panel>,
}

#[derive(Clone, Debug)]
struct Panel {
    width: i64,
    height: i64,
    elements: String,
}

impl Svg {
    pub(crate) fn new(picture: &Picture, options: &SvgOptions) -> Result<Self, TooLargeError> {
        let layout = Layout::new(picture, options.size_limit)?;
        let heading = picture.heading();
        let caption = heading.iter().chain(&picture.notes);
        let top = caption.clone().count() as i64 * LINE_HEIGHT + MARGIN;
        let width = caption.map(|line| text_width(line)).fold(layout.size.width, i64::max);
        let height = top + layout.size.height;
        let elements = fmt::from_fn(|f| {
            write_caption(f, &heading, &picture.notes)?;
            writeln!(f, r#"<g transform="translate(0 {top})">"#)?;
            write_figure(f, picture, &layout)?;
            writeln!(f, "</g>")
        });
        Ok(Self { panels: vec![Panel { width, height, elements: elements.to_string() }] })
    }
}

impl FromIterator<Svg> for Svg {
    fn from_iter<I: IntoIterator<Item = Svg>>(documents: I) -> Self {
        Self { panels: documents.into_iter().flat_map(|document| document.panels).collect() }
    }
}

impl fmt::Display for Svg {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let width = self.panels.iter().map(|panel| panel.width).fold(0, i64::max) + 2 * MARGIN;
        let height: i64 = self.panels.iter().map(|panel| panel.height + 2 * MARGIN).sum();
        writeln!(
            f,
            r#"<svg xmlns="http://www.w3.org/2000/svg" width="{width}" height="{height}" viewBox="0 0 {width} {height}" font-family="DejaVu Sans Mono, Menlo, Consolas, monospace" font-size="12">"#
        )?;
        writeln!(f, r#"<rect width="{width}" height="{height}" fill="{PAPER}"/>"#)?;
        let mut top = MARGIN;
        for panel in &self.panels {
            writeln!(f, "<g transform=\"translate({MARGIN} {top})\">\n{}</g>", panel.elements)?;
            top += panel.height + 2 * MARGIN;
        }
        writeln!(f, "</svg>")
    }
}

fn write_caption(f: &mut fmt::Formatter<'_>, heading: &[String], notes: &[String]) -> fmt::Result {
    let below = write_lines(f, Point::default(), heading, INK, BOLD)?;
    write_lines(f, below, notes, FAINT_INK, "").map(drop)
}

/// Later elements cover earlier ones, so groups come first and cards last.
fn write_figure(f: &mut fmt::Formatter<'_>, picture: &Picture, layout: &Layout) -> fmt::Result {
    for (id, group) in picture.groups.iter() {
        let frame = layout.groups[id];
        write_rect(f, "group", frame, group.colour(), FRAME)?;
        let corner = frame.corner + Point { x: PADDING, y: PADDING / 2 };
        write_lines(f, corner, &[&group.label], FAINT_INK, "")?;
    }
    let arrows = picture.arrows.iter().zip(&layout.arrows);
    arrows.clone().try_for_each(|(arrow, route)| write_arrow(f, arrow, route))?;
    for (arrow, route) in arrows {
        if let (Some(label), Some(place)) = (&arrow.label, route.label) {
            write_label(f, "label", place, label, [arrow.colour(), PAPER])?;
        }
        for (end, places) in route.connectors.iter().enumerate() {
            for &place in places {
                let text = &picture.connector_texts(arrow)[end];
                write_label(f, "connector", place, text, [arrow.colour(); 2])?;
            }
        }
    }
    picture.cards.iter().try_for_each(|(id, card)| write_card(f, card, layout.cards[id]))
}

fn write_label(
    f: &mut fmt::Formatter<'_>,
    class: &str,
    place: Rect,
    text: &str,
    [ink, border]: [Colour; 2],
) -> fmt::Result {
    write_rect(f, class, place, PAPER, border)?;
    let top = Point { x: place.centre().x, y: place.corner.y };
    write_lines(f, top, &[text], ink, CENTRED).map(drop)
}

fn write_card(f: &mut fmt::Formatter<'_>, card: &Card, place: Rect) -> fmt::Result {
    if card.tooltip.is_empty() {
        return write_face(f, card, place);
    }
    writeln!(f, "<g><title>{}</title>", Escaped(&card.tooltip.join("\n")))?;
    write_face(f, card, place)?;
    writeln!(f, "</g>")
}

fn write_face(f: &mut fmt::Formatter<'_>, card: &Card, place: Rect) -> fmt::Result {
    write_rect(f, "card", place, card.fill.colour(), INK)?;
    let top = Point { x: place.centre().x, y: place.corner.y + PADDING / 2 };
    let below = write_lines(f, top, &card.title, INK, &[BOLD, CENTRED].concat())?;
    write_lines(f, Point { x: place.corner.x + PADDING, ..below }, &card.lines, INK, "").map(drop)
}

fn write_arrow(f: &mut fmt::Formatter<'_>, arrow: &Arrow, route: &Route) -> fmt::Result {
    let [start, tip] = route.ends;
    // From the tip to the base of the head, where the line ends.
    let back = if arrow.source == arrow.target {
        Point { x: HEAD_LENGTH, y: 0 }
    } else {
        Point { x: 0, y: HEAD_LENGTH * (start.y - tip.y).signum() }
    };
    let base = tip + back;

    f.write_str(r#"<path class="arrow" d=""#)?;
    for line in &route.lines {
        write!(f, "M{}", line[0])?;
        if arrow.source == arrow.target {
            let (Point { x, y }, bend) = (line[1], line[1].x - PADDING);
            write!(f, "H{bend}Q{x} {} {x} {y}T{bend} {}H{}", start.y, base.y, base.x)?;
            continue;
        }
        for &[from, to] in line.array_windows() {
            write_step(f, from, if to == tip { base } else { to })?;
        }
    }
    let colour = arrow.colour();
    let stroke = match arrow.stroke {
        Stroke::Solid => r#"stroke-width="1.2""#,
        Stroke::Dashed => r#"stroke-width="1.2" stroke-dasharray="5 3""#,
        Stroke::Bold => r#"stroke-width="3""#,
    };
    writeln!(f, r#"" fill="none" stroke="{colour}" {stroke}/>"#)?;
    let [left, right] =
        [-1, 1].map(|side| base + Point { x: side * back.y / 2, y: side * back.x / 2 });
    writeln!(f, r#"<path d="M{tip}L{left}L{right}z" fill="{colour}"/>"#)?;
    route.junctions.iter().try_for_each(|Point { x, y }| {
        writeln!(f, r#"<circle cx="{x}" cy="{y}" r="2.5" fill="{colour}"/>"#)
    })
}

/// A line that starts and ends vertically.
fn write_step(f: &mut fmt::Formatter<'_>, from: Point, to: Point) -> fmt::Result {
    if from.x == to.x {
        return write!(f, "V{}", to.y);
    }
    let middle = from.y.midpoint(to.y);
    write!(f, "C{} {middle} {} {middle} {to}", from.x, to.x)
}

fn write_rect(
    f: &mut fmt::Formatter<'_>,
    class: &str,
    Rect { corner, size }: Rect,
    fill: Colour,
    stroke: Colour,
) -> fmt::Result {
    writeln!(
        f,
        r#"<rect class="{class}" x="{}" y="{}" width="{}" height="{}" rx="5" fill="{fill}" stroke="{stroke}"/>"#,
        corner.x, corner.y, size.width, size.height
    )
}

/// Writes lines downwards from `top`, and returns the point below them.
fn write_lines(
    f: &mut fmt::Formatter<'_>,
    mut top: Point,
    lines: &[impl AsRef<str>],
    colour: Colour,
    attributes: &str,
) -> Result<Point, fmt::Error> {
    for line in lines {
        let (x, y) = (top.x, top.y + ASCENT);
        let text = Escaped(line.as_ref());
        writeln!(
            f,
            r#"<text x="{x}" y="{y}" fill="{colour}"{attributes} xml:space="preserve">{text}</text>"#
        )?;
        top.y += LINE_HEIGHT;
    }
    Ok(top)
}

/// Printable text inside an element.
struct Escaped<'a>(&'a str);

impl fmt::Display for Escaped<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0.chars().try_for_each(|character| match character {
            '<' => f.write_str("&lt;"),
            '>' => f.write_str("&gt;"),
            '&' => f.write_str("&amp;"),
            _ => f.write_char(character),
        })
    }
}
