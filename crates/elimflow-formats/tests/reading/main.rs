//! Reading the three formats, good and bad.

mod dot;
mod foreign;
mod json;
mod llvm;
mod mutation;
mod saved;

use elimflow_formats::{Function, ReadError, ReadOptions, read};

const DRAWINGS: &str = include_str!("../data/drawings.dot");
const RELEASE: &str = include_str!("../data/release-0.1.json");
const TERMINATORS: &str = include_str!("../data/terminators.ll");
const TYPED: &str = include_str!("../data/typed.ll");
const SAMPLES: [&str; 4] = [DRAWINGS, RELEASE, TERMINATORS, TYPED];

/// Makes the reader take LLVM IR for LLVM's own output, and skim it.
const PRINTED: &str = "source_filename = \"printed\"\n";

fn try_read(bytes: impl AsRef<[u8]>, options: &ReadOptions) -> Result<Vec<Function>, ReadError> {
    read(bytes.as_ref(), options)?.functions()
}

#[track_caller]
fn functions(bytes: impl AsRef<[u8]>) -> Vec<Function> {
    try_read(bytes, &ReadOptions::new()).unwrap()
}

/// `name: a→b,c b c`, with the nodes in order and a star on the entry.
fn sketch(function: &Function) -> String {
    use elimflow_graph::{Graph, NodeList};
    let graph = function.graph();
    let nodes = graph.nodes().map(|node| {
        let targets = Vec::from_iter(graph.successors(node).map(|target| function.label(target)));
        let star = if node == graph.entry() { "*" } else { "" };
        let arrow = if targets.is_empty() { "" } else { "→" };
        format!("{star}{}{arrow}{}", function.label(node), targets.join(","))
    });
    format!("{}: {}", function.name().unwrap_or("-"), Vec::from_iter(nodes).join(" "))
}

#[track_caller]
fn sketches(text: &str) -> Vec<String> {
    functions(text).iter().map(sketch).collect()
}

/// Checks that `text` is refused on this line, with these words in the cause.
#[track_caller]
fn assert_refused(text: &str, line: usize, words: &str) {
    let error = try_read(text, &ReadOptions::new()).expect_err(text);
    assert!(error.line() == Some(line) && error.message().contains(words), "{text}\n{error}");
}

fn to_json(functions: &[Function]) -> String {
    let mut json = Vec::new();
    functions.iter().for_each(|function| function.write_json(&mut json).unwrap());
    String::from_utf8(json).unwrap()
}
