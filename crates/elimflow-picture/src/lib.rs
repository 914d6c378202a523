#![doc = include_str!("../README.md")]

mod dot;
mod layout;
mod palette;
mod svg;
mod text;

use elimflow_graph::{IdMap, define_id};

pub use layout::TooLargeError;
pub use svg::{Svg, SvgOptions};
pub use text::printable;

define_id! {
    /// A card of a [`Picture`], numbered in the order of insertion.
    pub struct CardId;
}

define_id! {
    /// A group of a [`Picture`], numbered in the order of insertion.
    pub struct GroupId;
}

/// What to draw, without positions. The [crate's example](crate) builds one.
#[derive(Clone, Debug)]
pub struct Picture {
    title: String,
    notes: Vec<String>,
    groups: IdMap<GroupId, Group>,
    cards: IdMap<CardId, Card>,
    arrows: Vec<Arrow>,
}

#[derive(Clone, Debug)]
struct Group {
    label: String,
    /// Always added before this group, so it has a smaller id.
    parent: Option<GroupId>,
    /// The number of groups around this one.
    depth: usize,
}

impl Picture {
    /// An empty picture under this title.
    pub fn new(title: &str) -> Self {
        Self {
            title: printable(title).into_owned(),
            notes: Vec::new(),
            groups: IdMap::new(),
            cards: IdMap::new(),
            arrows: Vec::new(),
        }
    }

    /// Adds a line below the title, such as a legend.
    pub fn add_note(&mut self, note: &str) {
        self.notes.extend(text::wrapped(note, text::CAPTION_COLUMNS));
    }

    /// Adds a labelled frame for cards and for other groups.
    ///
    /// # Panics
    ///
    /// If `parent` is not a group of this picture.
    pub fn add_group(&mut self, label: &str, parent: Option<GroupId>) -> GroupId {
        let depth = parent.map_or(0, |parent| self.groups[parent].depth + 1);
        self.groups.push(Group { label: printable(label).into_owned(), parent, depth })
    }

    /// Adds a card.
    ///
    /// # Panics
    ///
    /// If the card's group is not a group of this picture.
    pub fn add_card(&mut self, card: Card) -> CardId {
        let is_known = card.group.is_none_or(|group| group.index() < self.groups.len());
        assert!(is_known, "a card's group must be a group of the picture");
        self.cards.push(card)
    }

    /// Adds an arrow. Where it costs no crossing, a card's arrows leave it in this order.
    ///
    /// # Panics
    ///
    /// If an end of the arrow is not a card of this picture.
    pub fn add_arrow(&mut self, arrow: Arrow) {
        let is_known = arrow.source.max(arrow.target).index() < self.cards.len();
        assert!(is_known, "an arrow must join cards of the picture");
        self.arrows.push(arrow);
    }

    /// The picture as one Graphviz digraph, in linear time. Card 7 is the node `n7`.
    pub fn to_dot(&self) -> String {
        dot::Dot(self).to_string()
    }

    /// Lays the picture out in rows, from top to bottom. No arrow crosses a card.
    ///
    /// Long arrows to one card merge into one line, and so do those from one card. If lines still pass
    /// many more rows than there are arrows, the long ones are cut, and their halves name each other.
    /// So are the long ones that leave a group side by side.
    ///
    /// The time is O(s log s) for the size s that [`SvgOptions::with_size_limit`] defines.
    ///
    /// # Errors
    ///
    /// If that size passes the limit.
    pub fn to_svg(&self, options: &SvgOptions) -> Result<Svg, TooLargeError> {
        Svg::new(self, options)
    }

    /// What the connectors say where `arrow` is cut: the one before the cut, and the one after it.
    fn connector_texts(&self, arrow: &Arrow) -> [String; 2] {
        let [source, target] = [arrow.source, arrow.target].map(|card| &self.cards[card].title[0]);
        let label = arrow.label.as_ref().map_or(String::new(), |label| format!("{label}: "));
        [format!("{label}to {target}"), format!("{label}from {source}")]
    }

    /// The title, broken into lines.
    fn heading(&self) -> Vec<String> {
        text::wrapped(&self.title, text::CAPTION_COLUMNS)
    }
}

/// A box with a title and lines of text. Long text is broken into several lines.
#[derive(Clone, Debug)]
pub struct Card {
    title: Vec<String>,
    lines: Vec<String>,
    tooltip: Vec<String>,
    fill: Fill,
    group: Option<GroupId>,
}

impl Card {
    /// A plain card outside all groups.
    pub fn new(title: &str) -> Self {
        let title = text::wrapped(title, text::CARD_COLUMNS);
        Self { title, lines: Vec::new(), tooltip: Vec::new(), fill: Fill::Plain, group: None }
    }

    /// Adds a left-aligned line below the title and the earlier lines.
    #[must_use]
    pub fn with_line(mut self, line: &str) -> Self {
        self.lines.extend(text::wrapped(line, text::CARD_COLUMNS));
        self
    }

    /// Adds each line of `code`, such as a block's instructions, left-aligned below the earlier
    /// lines. Indentation is kept, and code may be over twice as wide as other text before it is
    /// broken.
    #[must_use]
    pub fn with_code(mut self, code: &str) -> Self {
        self.lines.extend(code.lines().flat_map(|line| text::wrapped(line, text::CODE_COLUMNS)));
        self
    }

    /// Sets the lines that a viewer shows while the pointer is on the card. They take no room.
    #[must_use]
    pub fn with_tooltip(self, text: &str) -> Self {
        Self { tooltip: text.lines().map(|line| printable(line).into_owned()).collect(), ..self }
    }

    /// Sets the background.
    #[must_use]
    pub fn with_fill(self, fill: Fill) -> Self {
        Self { fill, ..self }
    }

    /// Puts the card in a group.
    #[must_use]
    pub fn with_group(self, group: GroupId) -> Self {
        Self { group: Some(group), ..self }
    }
}

/// The background of a [`Card`].
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub enum Fill {
    /// White.
    Plain,
    /// Blue, for a card that matters more than the rest.
    Accent,
    /// Grey, for a card that matters less.
    Muted,
    /// From pale yellow at 0 to red at 1. Other values count as the nearer end, and NaN as 0.
    Heat(f64),
}

/// A directed line between two cards, or from a card to itself.
#[derive(Clone, Debug)]
pub struct Arrow {
    source: CardId,
    target: CardId,
    label: Option<String>,
    stroke: Stroke,
    is_back: bool,
}

impl Arrow {
    /// A solid arrow without a label.
    pub fn new(source: CardId, target: CardId) -> Self {
        Self { source, target, label: None, stroke: Stroke::Solid, is_back: false }
    }

    /// Sets a short label.
    #[must_use]
    pub fn with_label(self, label: &str) -> Self {
        Self { label: Some(printable(label).into_owned()), ..self }
    }

    /// Sets the kind of line.
    #[must_use]
    pub fn with_stroke(self, stroke: Stroke) -> Self {
        Self { stroke, ..self }
    }

    /// Says whether the arrow closes a cycle. Such an arrow is red, and points upwards.
    #[must_use]
    pub fn with_back(self, is_back: bool) -> Self {
        Self { is_back, ..self }
    }
}

/// The kind of line of an [`Arrow`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Stroke {
    /// A thin line.
    Solid,
    /// A thin, broken line.
    Dashed,
    /// A thick, blue line.
    Bold,
}
