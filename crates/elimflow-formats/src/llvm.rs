//! What LLVM IR says beyond the graph: instructions, calls, debug information and passes.
//!
//! [`Definition::body`](crate::Definition::body) parses a function's instructions. The reader knows
//! the shape of the language rather than each keyword, so one reader serves many versions of LLVM.
//! It checks names, blocks and brackets, but not types.

// Each group of modules uses only those above it.

// Words and tokens.
mod keyword;
mod lexer;
mod name;
mod number;
mod spelling;

// Phrases and statements.
mod cursor;
mod header;
mod operands;
mod skim;
mod statement;
mod terminator;

// The top level of a file.
mod log;
mod outline;

// One function: its graph, and then its instructions.
mod blocks;
mod body;
mod instruction;
mod listener;
mod recorder;
mod weights;

// What is found only on demand.
mod calls;
mod debug;
mod diagnosis;
mod warnings;

mod module;

pub use body::Body;
pub use calls::Callee;
pub use debug::{DebugInfo, SourceVariable};
pub use instruction::{Instruction, Operand, ValueId};
pub(crate) use log::is_log;
pub use log::{Moment, Pass};
pub(crate) use module::Module;
