//! The four classic analyses, for any IR that implements [`Statements`].
//!
//! | Call | A fact is | It holds where |
//! | --- | --- | --- |
//! | [`live_variables`] | a variable | some path leads to a use before any definition |
//! | [`reaching_definitions`] | a [`Definition`] | some path comes from it past no other definition |
//! | [`available_expressions`] | an expression | every path has computed it since an operand changed |
//! | [`very_busy_expressions`] | an expression | every path computes it before an operand changes |
//!
//! Each returns an [`Analysis`], which has the facts at both ends of each block, a [`Cursor`] for
//! single statements, and an [`Explanation`] of any answer. [`Chains`] link uses and definitions.

mod analysis;
mod chains;
mod code;
mod cursor;
mod error;
mod expressions;
mod live;
mod location;
mod reaching;
mod set;
mod statements;
mod summary;
mod transfers;
mod why;

pub use analysis::Analysis;
pub use chains::Chains;
pub use cursor::Cursor;
pub use error::AnalysisError;
pub use expressions::{available_expressions, very_busy_expressions};
pub use live::live_variables;
pub use location::Location;
pub use reaching::{Definition, reaching_definitions};
pub use set::{Set, SetIter};
pub use statements::{Block, Statement, Statements};
pub use why::Explanation;
