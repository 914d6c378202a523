//! Summaries over a call graph: Sharir and Pnueli's functional approach, from "Two approaches to
//! interprocedural data flow analysis" (1981).
//!
//! You say how to [compute](Problem::compute) one procedure's summary from those of its callees, by
//! any solver or by none. [`solve`] takes callees first, and iterates each recursive component until
//! nothing changes. After an edit, [`Summaries::update`] redoes only what depends on it.
//!
//! The call graph is any graph. Its nodes are procedures, and a procedure's successors are all those
//! that it may call.
//!
//! ```
//! use std::convert::Infallible;
//!
//! use elimflow_dataflow::summaries::{self, Callees, Options, Problem};
//! use elimflow_graph::{Flowgraph, NodeId};
//!
//! /// Whether a procedure may throw, given whether its own statements do.
//! struct Throws([bool; 4]);
//!
//! impl Problem for Throws {
//!     type Summary = bool;
//!     fn least(&mut self) -> bool { false }
//!     fn unknown(&mut self) -> bool { true }
//!     fn join(&mut self, may: &mut bool, other: &bool) -> bool {
//!         *other && !std::mem::replace(may, true)
//!     }
//!     fn compute(&mut self, at: NodeId, callees: &Callees<'_, bool>) -> Result<bool, Infallible> {
//!         Ok(self.0[at.index()] || callees.iter().any(|(_, &throws)| throws))
//!     }
//! }
//!
//! // `main` calls `even` and `log`, and `even` and `odd` call each other.
//! let calls = Flowgraph::from_edges(4, [(0, 1), (0, 3), (1, 2), (2, 1)])?;
//! let [main, even, _, log] = [0, 1, 2, 3].map(NodeId::new);
//! let mut throws = Throws([false; 4]);
//! let mut summaries = summaries::solve(&calls, &mut throws, &Options::new())?;
//! assert_eq!(summaries.get(main), Some(&false));
//!
//! throws.0[log.index()] = true;
//! summaries.update(&calls, &mut throws, [log], &Options::new())?;
//! assert_eq!(summaries.changed(), [log, main]);
//! assert_eq!((summaries.get(even), summaries.visit_count()), (Some(&false), 2));
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

mod error;
mod options;
mod problem;
mod update;

pub use error::SolveError;
pub use options::Options;
pub use problem::{Callees, Problem};
pub use update::{Summaries, solve};
