//! What a command must offer so that it can be run on each function.

use anyhow::Result;
use elimflow::formats;

use crate::args::{Format, WrongCall};
use crate::request::Request;

/// What a command does to each function.
pub(crate) trait Task: Sync {
    /// Refuses a call that cannot work, before any input is read.
    fn check(&self, _format: Format) -> Result<(), WrongCall> {
        Ok(())
    }

    /// Whether [`answer`](Self::answer) calls [`Request::body`] on input of this format. Parsing the
    /// instructions takes several times as long as finding the graph.
    fn reads_instructions(&self, _input: formats::Format) -> bool {
        false
    }

    /// About the least memory that the command needs for each node, the graph included. It is the
    /// peak on a graph without edges. A function that cannot fit is refused before it is built.
    fn bytes_per_node(&self) -> u64 {
        36
    }

    /// Solves and prints one function. All steps that can fail come before the first write, so that
    /// a refused function leaves no partial answer.
    fn answer(&self, request: Request<'_, '_>) -> Result<()>;
}
