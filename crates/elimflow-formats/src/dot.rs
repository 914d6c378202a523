//! Graphviz DOT. A digraph is parsed into a drawing, which is then read as a person would read its
//! picture: for the functions in it, their entries, and short names.

mod drawing;
mod entry;
mod functions;
mod lexer;
mod names;
mod parser;
mod text;

pub(crate) use functions::{DotFunction, read};
