//! What a command must offer so that it can be run on each function, or on each file.

use anyhow::Result;
use elimflow::formats::{self, Definition};

use crate::args::{Format, WrongCall};
use crate::limits::USUAL_BYTES_PER_NODE;
use crate::request::{FileRequest, Request};

/// What a command does to each function.
pub(crate) trait Task: Sync {
    /// Refuses a call that cannot work, before any input is read.
    fn check(&self, _format: Format) -> Result<(), WrongCall> {
        Ok(())
    }

    /// Whether [`answer`](Self::answer) calls [`Request::body`] on input of this format. Parsing the
    /// instructions takes several times as long as finding the graph. Such a task analyses
    /// variables, so it also warns of calls that return twice.
    fn reads_instructions(&self, _input: formats::Format) -> bool {
        false
    }

    /// Whether the answer depends on branch weights, so that missing ones deserve a warning.
    fn uses_weights(&self) -> bool {
        false
    }

    /// About the least memory that the command needs for each node, the graph included. It is the
    /// peak on a graph without edges. A function that cannot fit is refused before it is built.
    fn bytes_per_node(&self) -> u64 {
        USUAL_BYTES_PER_NODE
    }

    /// Solves and prints one function. All steps that can fail come before the first write, so that
    /// a refused function leaves no partial answer.
    fn answer(&self, request: Request<'_, '_>) -> Result<()>;
}

/// What a command does that gives one answer for each file.
pub(crate) trait FileTask: Sync {
    type Summary: Send;

    /// What the answer needs to know of one function. It runs on any thread.
    fn summarise(&self, definition: Definition<'_>) -> Result<Self::Summary>;

    /// As [`Task::answer`], for the whole file.
    fn answer(&self, request: FileRequest<'_, '_, Self::Summary>) -> Result<()>;
}
