//! Graphviz DOT.
//!
//! Reading takes two steps. The parser turns a digraph into a drawing: the nodes, edges and
//! clusters that Graphviz would draw. Then the drawing is read as a person would read its picture,
//! to find the functions in it, their entries, and short names for their nodes.

mod attributes;
mod drawing;
mod edges;
mod entry;
mod functions;
mod lexer;
mod names;
mod parser;
mod scopes;
mod text;

pub(crate) use functions::{DotFunction, read};
