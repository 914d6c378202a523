//! Dominators and dominance frontiers that follow edits of the graph.
//!
//! [`DynamicDominators`] keeps the tree alone, and [`DynamicFrontiers`] the frontiers too. Each
//! owns a [`DynamicGraph`], a copy of the graph it was made from, and takes the same edits:
//! `add_node`, `insert_edge`, `delete_edge`, or many at once with `apply`. After an edit, `changed`
//! lists the nodes whose answer differs. An edit that fails has changed nothing.
//!
//! ```
//! use elimflow_dominance::dynamic::DynamicDominators;
//! use elimflow_graph::{Flowgraph, NodeId};
//!
//! let graph = Flowgraph::from_edges(4, [(0, 1), (0, 2), (1, 3), (2, 3)])?;
//! let [test, then, otherwise, join] = [0, 1, 2, 3].map(NodeId::new);
//! let mut dominators = DynamicDominators::new(&graph, test);
//!
//! // The test turns out to be always true.
//! dominators.delete_edge((test, otherwise))?;
//! assert!(!dominators.is_reachable(otherwise));
//! assert_eq!(dominators.idom(join), Some(then));
//! assert_eq!(dominators.changed(), [otherwise, join]);
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

mod dominators;
mod edit;
mod frontiers;
mod graph;
mod linked_tree;
mod marks;
mod repair;

pub use dominators::DynamicDominators;
pub use edit::{EdgeName, Edit, EditError};
pub use frontiers::DynamicFrontiers;
pub use graph::{DynamicGraph, EdgeKey, IncidentEdges};
