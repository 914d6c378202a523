#![doc = include_str!("../README.md")]
#![no_std]

extern crate alloc;

mod assignments;
mod code;
mod edge_reads;
mod error;
mod ids;
#[doc(hidden)]
pub mod internal;
mod joins;
mod lattice;
mod location;
mod names;
mod numbering;
mod phi;
mod purity;
mod ranges;
mod reading;
mod record;
mod recycled;
mod segments;
mod shared;
mod statement;
mod statements;

pub use code::Code;
pub use elimflow_dominance as dominance;
pub use elimflow_dominance::Cfg;
pub use elimflow_graph as graph;
pub use elimflow_graph::{Edge, Graph, NodeId, NodeList};
pub use error::CodeError;
pub use ids::{ExitId, UseId, ValueId, VariableId};
pub use joins::Way;
pub use lattice::Lattice;
pub use location::Location;
pub use phi::Phi;
pub use purity::Purity;
pub use ranges::{LiveRanges, OrderError};
pub use statement::{Block, Statement};
pub use statements::Statements;
