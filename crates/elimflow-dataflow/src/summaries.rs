//! Summaries over a call graph: Sharir and Pnueli's functional approach, from "Two approaches to
//! interprocedural data flow analysis" (1981).
//!
//! You say how to [compute](Problem::compute) one procedure's summary from those of its callees, by
//! any solver or by none. [`solve`] takes callees first, and iterates each recursive component until
//! nothing changes. After an edit, [`Summaries::update_listed`] redoes only what depends on it.
//!
//! The call graph is any graph. Its nodes are procedures, and a procedure's successors are all those
//! that it may call.
//!
//! A recursion has no entry, so it is iterated from its member with the lowest id. If the problem
//! widens, or is not monotone, other ids can therefore give other summaries, each of them safe. For
//! answers that repeat from one build to the next, number the procedures in a stable order.
//!
//! ```
//! use elimflow_dataflow::summaries::{self, Analysis, Options};
//! use elimflow_graph::{Flowgraph, NodeId};
//!
//! // `main` calls `even` and `log`, and `even` and `odd` call each other.
//! let calls = Flowgraph::from_edges(4, [(0, 1), (0, 3), (1, 2), (2, 1)])?;
//! let [main, even, _, log] = [0, 1, 2, 3].map(NodeId::new);
//!
//! // Whether a procedure may throw, if only `thrower` has a statement that does.
//! let throws = |thrower: Option<NodeId>| {
//!     Analysis::from_callees(true, |_| false, move |procedure, callees| {
//!         Some(procedure) == thrower || callees.iter().any(|(_, &throws)| throws)
//!     })
//! };
//! let mut summaries = summaries::solve(&calls, &mut throws(None), &Options::new())?;
//! assert_eq!(summaries.get(main), Some(&false));
//!
//! summaries.update_listed(&calls, &mut throws(Some(log)), [log], [], &Options::new())?;
//! assert_eq!(summaries.changed(), [log, main]);
//! assert_eq!((summaries.get(even), summaries.visit_count()), (Some(&false), 2));
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

mod analysis;
mod calls;
mod component;
mod error;
mod options;
mod order;
mod problem;
mod update;

pub use analysis::Analysis;
pub use error::SolveError;
pub use options::Options;
pub use problem::{Callees, Problem};
pub use update::{Summaries, solve};
