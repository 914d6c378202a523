#![doc = include_str!("../README.md")]
#![no_std]

extern crate alloc;

mod accesses;
mod construction;
mod error;
mod form;
mod ids;
mod layout;
mod users;

pub use accesses::{Accesses, BlockAccesses, ExitAccesses};
pub use construction::SsaWorkspace;
pub use elimflow_graph as graph;
pub use elimflow_graph::{Edge, Flowgraph, FnGraph, Graph, NodeId};
pub use error::SsaError;
pub use form::{Origin, Ssa};
pub use ids::{ExitId, UseId, ValueId, VariableId};
pub use layout::Incoming;
pub use users::{User, Users};
