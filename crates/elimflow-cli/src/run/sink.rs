//! The end of the pipeline: it takes what the workers make, in order, and writes it.

use std::collections::HashSet;
use std::io::{self, Write};
use std::mem::Discriminant;

use anyhow::Result;
use elimflow::formats::Warning;
use elimflow::picture::Svg;

use super::destination::Destination;
use super::progress::Progress;
use crate::args::{Common, Format};
use crate::print;

/// A function with its file, and a kind of warning.
type Topic = (String, Discriminant<Warning>);

/// What a worker sends to the sink.
pub(super) enum Piece {
    Bytes(Vec<u8>),
    Picture(Svg),
    /// A pass log has many dumps of each function, so it gets only one warning on each topic.
    Warning {
        message: String,
        topic: Option<Topic>,
    },
    /// The error of one function.
    Refused(anyhow::Error),
    /// The end of a batch of functions, of which some had an answer.
    Done {
        functions: usize,
        answers: usize,
    },
}

pub(super) struct Sink {
    destination: Destination,
    progress: Progress,
    keeps_going: bool,
    /// Each text starts with a blank line, which the first one does not need.
    skips_blank_line: bool,
    /// An SVG document starts with its size, so its pictures wait for the last one.
    pictures: Vec<Svg>,
    topics: HashSet<Topic>,
    answers: usize,
    refusals: usize,
}

impl Sink {
    pub(super) fn new(destination: Destination, common: &Common) -> Self {
        Self {
            destination,
            progress: Progress::start(),
            keeps_going: common.keep_going,
            skips_blank_line: common.format() == Format::Text,
            pictures: Vec::new(),
            topics: HashSet::new(),
            answers: 0,
            refusals: 0,
        }
    }

    pub(super) fn progress(&self) -> &Progress {
        &self.progress
    }

    pub(super) fn answers(&self) -> usize {
        self.answers
    }

    /// The number of errors that `--keep-going` has passed over.
    pub(super) fn refusals(&self) -> usize {
        self.refusals
    }

    /// Takes the next piece. An error ends the run.
    pub(super) fn take(&mut self, piece: Piece) -> Result<()> {
        match piece {
            Piece::Bytes(bytes) => {
                let start = usize::from(std::mem::take(&mut self.skips_blank_line));
                self.write(|destination| destination.write_all(&bytes[start..]))?;
            }
            Piece::Picture(picture) => self.pictures.push(picture),
            Piece::Warning { message, topic } => {
                if topic.is_none_or(|topic| self.topics.insert(topic)) {
                    self.warn(&message);
                }
            }
            Piece::Refused(error) => self.refuse(error)?,
            Piece::Done { functions, answers } => {
                self.progress.advance(functions);
                self.answers += answers;
            }
        }
        Ok(())
    }

    /// The value of `outcome`. With `--keep-going`, an error is reported and gives `None`.
    pub(super) fn accept<T>(&mut self, outcome: Result<T>) -> Result<Option<T>> {
        outcome.map(Some).or_else(|error| self.refuse(error).map(|()| None))
    }

    pub(super) fn warn(&self, message: &str) {
        self.progress.make_room(|| print::warning(message));
    }

    pub(super) fn finish(mut self) -> Result<()> {
        if !self.pictures.is_empty() {
            let document = Svg::from_iter(self.pictures.drain(..));
            self.write(|destination| write!(destination, "{document}"))?;
        }
        self.destination.finish()
    }

    fn refuse(&mut self, error: anyhow::Error) -> Result<()> {
        if !self.keeps_going {
            return Err(error);
        }
        self.refusals += 1;
        // Where both streams go to one place, the message follows the answers before it.
        self.write(Destination::flush)?;
        self.progress.make_room(|| print::error(&format!("{error:#}")));
        Ok(())
    }

    fn write(&mut self, write: impl FnOnce(&mut Destination) -> io::Result<()>) -> Result<()> {
        if self.destination.is_terminal() {
            self.progress.stop();
        }
        let outcome = self.progress.hold_still(|| write(&mut self.destination));
        outcome.map_err(|error| self.destination.failure(error))
    }
}
