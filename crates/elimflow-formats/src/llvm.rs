//! The instructions of a function in LLVM IR, as [`Definition::body`](crate::Definition::body)
//! parses them.
//!
//! The reader knows the shape of the language rather than each keyword, so one reader serves many
//! versions of LLVM. It checks names, blocks and brackets, but not types.

mod blocks;
mod body;
mod header;
mod lexer;
mod module;
mod name;
mod opcode;
mod operands;
mod skim;
mod statement;
mod weights;

pub use body::{Body, Instruction, Operand, ValueId};
pub(crate) use module::Module;
