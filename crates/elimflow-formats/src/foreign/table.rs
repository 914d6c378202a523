//! Graphs that are written as rows of names or numbers, with no keyword to show it.

/// How many rows are looked at.
const ROWS: usize = 50;

/// A message whose recipe runs `$action` on each row, with its separators turned into spaces.
macro_rules! through_awk {
    ($what:literal, $action:literal) => {
        concat!(
            "this looks like ",
            $what,
            r#"; convert it with `awk 'BEGIN { print "digraph {" } "#,
            r#"{ gsub(/[",;\r]/, " ") } NF && !/^[#%]/ "#,
            $action,
            r#" END { print "}" }' FILE`"#,
        )
    };
}

const EDGE_LIST: &str = through_awk!("an edge list", r#"{ print "<" $1 "> -> <" $2 ">" }"#);
const TITLED_EDGE_LIST: &str =
    through_awk!("an edge list with a header", r#"&& n++ { print "<" $1 "> -> <" $2 ">" }"#);
const MATRIX: &str = through_awk!(
    "an adjacency matrix",
    r#"{ print n + 0; for (i = 1; i <= NF; i++) if ($i + 0) print n + 0, "->", i - 1; n++ }"#
);
const LABELLED_MATRIX: &str = through_awk!(
    "an adjacency matrix with labels",
    r#"{ if (!n++) split($0, to); else { print "<" $1 ">"; for (i = 2; i <= NF; i++) if ($i + 0) print "<" $1 "> -> <" to[i - 1] ">" } }"#
);
const ADJACENCY_LIST: &str = through_awk!(
    "an adjacency list",
    r#"{ sub(/:/, " "); print "<" $1 ">"; for (i = 2; i <= NF; i++) print "<" $1 "> -> <" $i ">" }"#
);
const TRIVIAL_GRAPH_FORMAT: &str = r#"this looks like Trivial Graph Format; convert it with `awk 'BEGIN { print "digraph {" } /^#/ { e = 1; next } e && NF { print $1, "->", $2 } !e { print $1 } END { print "}" }' FILE`"#;
pub(super) const TUPLES: &str = r#"this looks like an edge list in Python's notation; convert it with `awk 'BEGIN { RS = ")"; print "digraph {" } { gsub(/[][(,"\047]/, " ") } NF { print "<" $1 "> -> <" $2 ">" } END { print "}" }' FILE`"#;
const BARE_ARROWS: &str =
    "this looks like an edge list in DOT's notation; put `digraph {` before it and `}` after it";

pub(super) fn describe(text: &str) -> Option<&'static str> {
    let lines = text.lines().map(str::trim).filter(|line| !line.is_empty()).take(ROWS);
    if lines.clone().any(|line| line == "#") && text.starts_with(|c: char| c.is_ascii_digit()) {
        return Some(TRIVIAL_GRAPH_FORMAT);
    }
    let lines = lines.filter(|line| !line.starts_with(['#', '%']));
    let rows = Vec::from_iter(lines.clone().map(cells));
    let first = rows.first().filter(|first| !first.is_empty())?;
    let is_numeric = rows.iter().flatten().all(|cell| is_number(cell));
    if lines.clone().all(is_arrow) {
        Some(if text.contains("-->") { super::MERMAID } else { BARE_ARROWS })
    } else if text.starts_with(',') && rows.len() > 1 && rows[1].len() == first.len() + 1 {
        Some(LABELLED_MATRIX)
    } else if is_matrix(&rows) {
        Some(MATRIX)
    } else if is_header(first) && rows[1..].iter().all(|row| row.len() >= 2)
        || is_numeric && starts_with_counts(&rows, text.lines().count())
    {
        Some(TITLED_EDGE_LIST)
    } else if rows.iter().all(|row| is_edge(row, first)) && (is_numeric || rows.len() > 1) {
        Some(EDGE_LIST)
    } else {
        (is_numeric && rows.len() > 1 || has_keys_as_targets(&rows)).then_some(ADJACENCY_LIST)
    }
}

fn cells(line: &str) -> Vec<&str> {
    line.split([' ', '\t', ',', ';', '"']).filter(|cell| !cell.is_empty()).collect()
}

fn is_number(cell: &str) -> bool {
    cell.parse::<f64>().is_ok()
}

fn is_name(cell: &str) -> bool {
    !cell.is_empty() && cell.chars().all(|c| c.is_alphanumeric() || "_.-$".contains(c))
}

fn is_arrow(line: &str) -> bool {
    line.split_once("->").is_some_and(|(source, _)| is_name(source.trim_matches([' ', '"', '-'])))
}

/// Whether the rows are square, as far as they were read, and hold what a matrix would.
fn is_matrix(rows: &[Vec<&str>]) -> bool {
    let width = rows[0].len();
    rows.len() == width.min(ROWS)
        && rows.iter().all(|row| row.len() == width)
        && are_cells_of_matrix(width, rows.iter().flatten().map(|cell| cell.parse().ok()))
}

/// Whether a square of these `numbers` is an adjacency matrix. Two or three columns are more
/// likely edges and their weights, unless they hold only zeros and ones.
pub(super) fn are_cells_of_matrix(
    width: usize,
    mut numbers: impl Iterator<Item = Option<f64>>,
) -> bool {
    numbers.all(|number| number.is_some_and(|number| width > 3 || number == 0.0 || number == 1.0))
}

fn is_header(row: &[&str]) -> bool {
    let is_among =
        |cell: &str, words: &str| words.split(' ').any(|it| it.eq_ignore_ascii_case(cell));
    matches!(row, [source, target, ..] if is_among(source, "source from src tail caller")
        && is_among(target, "target to dst dest destination head callee"))
}

/// Whether the first row gives the number of nodes, and perhaps of edges, before the edges.
fn starts_with_counts(rows: &[Vec<&str>], line_count: usize) -> bool {
    let number = |cell: &str| cell.parse().unwrap_or(usize::MAX);
    let [counts, edges @ ..] = rows else { return false };
    let is_edge = |row: &Vec<&str>| {
        row.len() >= 2 && row[..2].iter().all(|end| number(end) <= number(counts[0]))
    };
    let counts_edges = counts.len() == 2 && number(counts[1]) == line_count - 1;
    (counts.len() == 1 || counts_edges) && !edges.is_empty() && edges.iter().all(is_edge)
}

/// Whether `row` is two names, with a weight if the `first` row has one, or with the dictionary of
/// attributes that networkx writes.
fn is_edge(row: &[&str], first: &[&str]) -> bool {
    let [source, target, more @ ..] = row else { return false };
    let is_plain = row.len() == first.len() && more.iter().all(|cell| is_number(cell));
    is_name(source)
        && is_name(target)
        && (is_plain || more.first().is_some_and(|cell| cell.starts_with('{')))
}

/// Whether the rows look like `a: b c`, and some row's key is listed in a row.
fn has_keys_as_targets(rows: &[Vec<&str>]) -> bool {
    let keys: Option<Vec<&str>> = rows.iter().map(|row| row.first()?.strip_suffix(':')).collect();
    keys.is_some_and(|keys| rows.iter().flat_map(|row| &row[1..]).any(|cell| keys.contains(cell)))
}
