//! The results of a run: ratios, tables and plots.

use std::fmt;

use serde_json::{Map, Value};

use crate::timing::{Contest, Referee, race};

/// One comparison.
#[derive(Clone, Debug)]
pub struct Row {
    /// The comparison's name.
    pub case: String,
    /// Our time in seconds.
    pub ours: f64,
    /// The other side's time in seconds.
    pub other: f64,
    /// The ratio to reach.
    pub target: Option<f64>,
    /// Further figures, by their JSON keys.
    pub details: Vec<(&'static str, f64)>,
}

impl Row {
    /// The other side's time over ours.
    pub fn ratio(&self) -> f64 {
        self.other / self.ours
    }

    /// The row as one JSON object.
    pub fn to_json(&self) -> Value {
        let times =
            [("ratio", self.ratio()), ("ours_seconds", self.ours), ("other_seconds", self.other)];
        let target = self.target.map(|target| ("target", target));
        let figures = times.into_iter().chain(target).chain(self.details.iter().copied());
        let mut object: Map<String, Value> =
            figures.map(|(key, figure)| (key.to_owned(), figure.into())).collect();
        object.insert("case".to_owned(), self.case.as_str().into());
        object.into()
    }
}

/// A table that prints as aligned Markdown.
#[derive(Clone, Debug)]
pub struct Table {
    title: String,
    /// The header, then the body.
    lines: Vec<Vec<String>>,
}

impl Table {
    /// A table with these columns and no lines.
    pub fn new(title: &str, columns: &[&str]) -> Self {
        let header = columns.iter().map(|&column| column.to_owned()).collect();
        Self { title: title.to_owned(), lines: vec![header] }
    }

    /// Adds a line, which has a cell for each column.
    pub fn push(&mut self, cells: impl IntoIterator<Item = String>) {
        let cells = Vec::from_iter(cells);
        assert_eq!(cells.len(), self.lines[0].len(), "a cell for each column of {}", self.title);
        self.lines.push(cells);
    }
}

impl fmt::Display for Table {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let width = |column: usize| {
            self.lines.iter().map(|line| line[column].chars().count()).fold(3, usize::max)
        };
        let widths: Vec<usize> = (0..self.lines[0].len()).map(width).collect();
        writeln!(f, "## {}\n", self.title)?;
        for (number, line) in self.lines.iter().enumerate() {
            write!(f, "| {:<1$} |", line[0], widths[0])?;
            for (cell, &width) in line.iter().zip(&widths).skip(1) {
                write!(f, " {cell:>width$} |")?;
            }
            if number == 0 {
                write!(f, "\n| {} |", "-".repeat(widths[0]))?;
                widths[1..]
                    .iter()
                    .try_for_each(|width| write!(f, " {}: |", "-".repeat(width - 1)))?;
            }
            writeln!(f)?;
        }
        Ok(())
    }
}

/// A time in the unit that suits it.
pub fn duration(seconds: f64) -> String {
    format!("{:.2?}", std::time::Duration::from_secs_f64(seconds))
}

/// Everything that a run has measured.
#[derive(Debug, Default)]
pub struct Report {
    /// The comparisons.
    pub rows: Vec<Row>,
    /// The other measurements.
    pub tables: Vec<Table>,
    /// Pictures, each as a file name and its SVG text.
    pub plots: Vec<(String, String)>,
}

impl Report {
    /// The rows as a table.
    pub fn ratios(&self) -> Table {
        let columns = ["case", "ours", "other", "ratio", "target", "details"];
        let mut table = Table::new("Ratios: the other side's time over ours", &columns);
        for row in &self.rows {
            let verdict = |target: f64| if row.ratio() >= target { "met" } else { "MISSED" };
            let details = row.details.iter().map(|(key, figure)| format!("{key} {figure:.2}"));
            table.push([
                row.case.clone(),
                duration(row.ours),
                duration(row.other),
                format!("{:.2}", row.ratio()),
                row.target
                    .map(|target| format!("{target} {}", verdict(target)))
                    .unwrap_or_default(),
                Vec::from_iter(details).join(", "),
            ]);
        }
        table
    }
}

impl Referee for Report {
    fn judge(&mut self, Contest { case, target, pieces, ours, other }: Contest<'_>) {
        let times = race(pieces, &mut [ours, other]);
        let [ours, other] = [0, 1].map(|side| times[side].iter().sum());
        self.rows.push(Row { case: case.to_owned(), ours, other, target, details: Vec::new() });
    }
}
