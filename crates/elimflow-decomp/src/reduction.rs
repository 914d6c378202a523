//! How a flowgraph collapses, after Hecht and Ullman, "Analysis of a simple algorithm for global
//! data flow problems" (1973).
//!
//! - [`Intervals`] partition a graph, and the [`derived_sequence`] repeats that k times.
//! - A [`Reduction`] applies the transformations T1 and T2, and records its parse.
//! - The [`Depth`] d is the most back edges on a path without a cycle.
//!
//! A graph is reducible if either process leaves a single node. Then k ≥ d: interval analysis takes
//! 2k passes, while iteration in reverse postorder needs at most d + 2. All of these see only the
//! nodes that the entry reaches.

mod depth;
mod intervals;
mod parse;

pub use depth::Depth;
pub use intervals::{Intervals, derived_sequence};
pub use parse::{Reduction, Step};
