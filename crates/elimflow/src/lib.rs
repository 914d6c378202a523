#![doc = include_str!("../README.md")]

mod function;
mod illustrator;
pub mod llvm;

pub use elimflow_dataflow as dataflow;
pub use elimflow_decomp as decomp;
pub use elimflow_dominance as dominance;
pub use elimflow_expr as expr;
pub use elimflow_formats as formats;
pub use elimflow_graph as graph;
pub use elimflow_paths as paths;
pub use elimflow_sparse as sparse;
pub use function::{frequencies, problem};
pub use illustrator::Illustrator;
