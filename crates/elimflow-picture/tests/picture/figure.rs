//! Reads the shapes back from an SVG document.

#[derive(Clone, Copy)]
pub(crate) struct Area {
    pub(crate) left: i64,
    pub(crate) top: i64,
    right: i64,
    bottom: i64,
}

impl Area {
    fn between(one: [i64; 2], other: [i64; 2]) -> Self {
        let (left, right) = (one[0].min(other[0]), one[0].max(other[0]));
        Self { left, right, top: one[1].min(other[1]), bottom: one[1].max(other[1]) }
    }

    /// Touching does not count.
    pub(crate) fn overlaps(&self, other: &Self) -> bool {
        let across = self.left < other.right && other.left < self.right;
        across && self.top < other.bottom && other.top < self.bottom
    }

    pub(crate) fn holds(&self, other: &Self) -> bool {
        let across = self.left <= other.left && other.right <= self.right;
        across && self.top <= other.top && other.bottom <= self.bottom
    }
}

pub(crate) struct Line {
    pub(crate) start: Area,
    /// The box round each piece of the line.
    pub(crate) steps: Vec<Area>,
    pub(crate) tip: Area,
}

#[derive(Default)]
pub(crate) struct Figure {
    pub(crate) cards: Vec<Area>,
    pub(crate) groups: Vec<Area>,
    pub(crate) labels: Vec<Area>,
    pub(crate) arrows: Vec<Line>,
}

impl Figure {
    pub(crate) fn parse(svg: &str) -> Self {
        let mut figure = Self::default();
        let mut elements = svg.lines();
        while let Some(element) = elements.next() {
            match attribute(element, "class") {
                Some("card") => figure.cards.push(rect(element)),
                Some("group") => figure.groups.push(rect(element)),
                Some("label") => figure.labels.push(rect(element)),
                Some("arrow") => {
                    let (stops, head) = (stops(element), stops(elements.next().unwrap()));
                    let [start, tip] = [stops[0], head[0]].map(|point| Area::between(point, point));
                    let steps = stops.array_windows().map(|&[from, to]| Area::between(from, to));
                    figure.arrows.push(Line { start, steps: steps.collect(), tip });
                }
                _ => {}
            }
        }
        figure
    }
}

fn attribute<'a>(element: &'a str, name: &str) -> Option<&'a str> {
    element.split_once(&format!(" {name}=\""))?.1.split('"').next()
}

fn rect(element: &str) -> Area {
    let number = |name| attribute(element, name).unwrap().parse::<i64>().unwrap();
    let [x, y, width, height] = ["x", "y", "width", "height"].map(number);
    Area::between([x, y], [x + width, y + height])
}

/// Where each command of a path ends.
fn stops(element: &str) -> Vec<[i64; 2]> {
    let path = attribute(element, "d").unwrap();
    let commands = path.matches(char::is_uppercase).zip(path.split(char::is_alphabetic).skip(1));
    let mut at = [0, 0];
    let step = |(command, numbers): (&str, &str)| {
        let mut numbers = numbers.rsplit(' ').map(|number| number.parse().unwrap());
        if command != "H" {
            at[1] = numbers.next().unwrap();
        }
        if command != "V" {
            at[0] = numbers.next().unwrap();
        }
        at
    };
    commands.map(step).collect()
}
