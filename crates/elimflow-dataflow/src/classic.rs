//! The classic analyses, for any IR that implements [`Statements`].

#[expect(dead_code, reason = "read by the analyses")]
mod code;
mod statements;

pub use statements::{Block, Statement, Statements};
