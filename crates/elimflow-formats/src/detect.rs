//! Tells the formats apart by their first word.

use std::fmt;

use crate::ReadError;
use crate::error::Fault;

/// A format of input.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Format {
    /// Textual LLVM IR.
    Llvm,
    /// Graphviz DOT.
    Dot,
    /// Flowgraph JSON.
    Json,
}

impl fmt::Display for Format {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Self::Llvm => "LLVM IR",
            Self::Dot => "DOT",
            Self::Json => "flowgraph JSON",
        })
    }
}

const LLVM_WORDS: [&str; 6] =
    ["define", "declare", "source_filename", "target", "module", "attributes"];

const UNKNOWN: &str = "this is not LLVM IR, DOT or flowgraph JSON; for source code, get LLVM IR \
                       with `clang -S -emit-llvm FILE` or `rustc --emit=llvm-ir FILE`";

pub(crate) fn detect(text: &str) -> Result<Format, ReadError> {
    let rest = after_comments(text);
    let word = rest.split(|c: char| !c.is_alphanumeric() && c != '_').next().unwrap_or_default();
    if rest.is_empty() {
        Err(ReadError::new("the input is empty, or holds only comments"))
    } else if rest.starts_with(['{', '[']) {
        Ok(Format::Json)
    } else if ["digraph", "graph", "strict"].iter().any(|dot| dot.eq_ignore_ascii_case(word)) {
        Ok(Format::Dot)
    } else if rest.starts_with(['@', '%', '!', '$', '^']) || LLVM_WORDS.contains(&word) {
        Ok(Format::Llvm)
    } else {
        Err(Fault::new(text.len() - rest.len(), UNKNOWN).locate(text))
    }
}

/// Skips space, the comments of any of the formats, and the banners in LLVM's dumps.
fn after_comments(mut text: &str) -> &str {
    loop {
        text = text.trim_start();
        let end = if text.starts_with("/*") {
            "*/"
        } else if [";", "#", "//", "*** IR Dump"].iter().any(|start| text.starts_with(start)) {
            "\n"
        } else {
            return text;
        };
        text = text.split_once(end).map_or("", |(_, rest)| rest);
    }
}
