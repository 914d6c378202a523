//! Tells the formats apart by their first word.

use std::fmt;

use crate::error::Fault;
use crate::{ReadError, foreign, llvm};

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

pub(crate) fn detect(text: &str) -> Result<Format, ReadError> {
    let rest = after_comments(text);
    let refused = |advice| Err(Fault::new(text.len() - rest.len(), advice).locate(text));
    let word = rest.split(|c: char| !c.is_alphanumeric() && c != '_').next().unwrap_or_default();
    if rest.is_empty() {
        Err(ReadError::new("the input is empty, or holds only comments"))
    } else if let Some(advice) = foreign::describe_lookalike(rest) {
        refused(advice)
    } else if rest.starts_with(['{', '[']) {
        Ok(Format::Json)
    } else if ["digraph", "graph", "strict"].iter().any(|dot| dot.eq_ignore_ascii_case(word)) {
        Ok(Format::Dot)
    } else if starts_llvm(rest, word) || llvm::is_log(text) {
        Ok(Format::Llvm)
    } else {
        refused(foreign::describe(text, rest))
    }
}

/// Whether `text`, whose first `word` is given, starts as a top-level entity of LLVM IR does.
fn starts_llvm(text: &str, word: &str) -> bool {
    match word {
        "define" | "declare" | "source_filename" | "target" | "attributes" => true,
        // MLIR starts with this word too.
        "module" => after_comments(&text[word.len()..]).starts_with("asm"),
        _ => {
            let is_plantuml = ["@startuml", "@startdot"].iter().any(|it| text.starts_with(it));
            text.starts_with(['@', '%', '!', '$', '^']) && !is_plantuml
        }
    }
}

/// Skips space, the comments of these and of other graph formats, and the banners in LLVM's dumps.
fn after_comments(mut text: &str) -> &str {
    loop {
        text = text.trim_start();
        let end = if text.starts_with("/*") {
            "*/"
        } else if [";", "#", "//", "%%", "% ", "*** IR Dump"]
            .iter()
            .any(|start| text.starts_with(start))
        {
            "\n"
        } else {
            return text;
        };
        text = text.split_once(end).map_or("", |(_, rest)| rest);
    }
}
