//! One run of a command: each file is read, its functions are answered in parallel, and the answers
//! are written in the order of the input. The first error ends the run.

mod destination;
mod parallel;
mod progress;
mod selection;
mod source;

use std::io::{self, BufWriter, Write};

use anyhow::{Result, anyhow, bail};
use elimflow::formats::picture::Svg;
use elimflow::formats::{Definition, ReadError, Warning, read};

use crate::args::{Common, Format};
use crate::naming::Naming;
use crate::print::Out;
use crate::request::{NotHere, Request, Setting};
use crate::task::Task;
use crate::{limits, names, print};
use destination::Destination;
use progress::Progress;
use selection::Selection;
use source::Source;

/// The bytes that a worker collects before it hands them on.
const CHUNK: usize = 64 << 10;
/// The most functions that a worker takes at once.
const LARGEST_BATCH: usize = 32;

pub(crate) fn run(task: &impl Task, common: &Common) -> Result<()> {
    task.check(common.format())?;
    let sources = Source::all(&common.files)?;
    let destination = Destination::open(common.output.as_deref(), &sources)?;
    let has_colour = destination.has_colour();
    let skips_blank_line = common.format() == Format::Text;
    let mut sink = Sink {
        destination,
        skips_blank_line,
        progress: Progress::start(),
        pictures: Vec::new(),
        answers: 0,
    };
    let mut selection = Selection::new(&common.functions);
    for source in &sources {
        sink.progress.begin(&source.to_string());
        let bytes = source.bytes()?;
        let document = read(&bytes, &common.read_options());
        let document = document.map_err(|error| located(error.into(), source, None))?;
        let chosen = selection.choose(document.definitions());
        sink.warn(source, None, document.warnings());
        chosen.iter().for_each(|chosen| sink.warn(source, chosen.name(), chosen.warnings()));

        let file = (sources.len() > 1).then(|| source.to_string());
        let is_alone = chosen.len() == 1 && file.is_none();
        let setting = Setting { common, file, format: document.format(), has_colour };
        let worker = Worker { task, source, setting, is_alone };
        worker.answer_all(&chosen, &mut sink)?;
    }
    selection.finish(&sources)?;
    if sink.answers == 0 {
        bail!(
            "no function has all that the options name; choose one with --function to see what it lacks"
        );
    }
    sink.finish()
}

/// `error` with its file, and with its line or else its function.
fn located(error: anyhow::Error, source: &Source, function: Option<&str>) -> anyhow::Error {
    let advice = limits::advice(&error).map(|advice| format!("; {advice}")).unwrap_or_default();
    let Some(error) = error.downcast_ref::<ReadError>() else {
        return anyhow!("{}: {error}{advice}", place(source, function));
    };
    let line = error.line().map(|line| format!(":{line}")).unwrap_or_default();
    let text = error.text().map(|text| format!("\n    {text}")).unwrap_or_default();
    anyhow!("{source}{line}: {}{advice}{text}", error.message())
}

fn place(source: &Source, function: Option<&str>) -> String {
    let function = function.map(|name| format!(": in {}", names::quoted(&names::demangled(name))));
    format!("{source}{}", function.unwrap_or_default())
}

/// What a worker hands on.
enum Piece {
    Bytes(Vec<u8>),
    Picture(Svg),
    /// The end of a batch.
    Done {
        functions: usize,
        answers: usize,
    },
    Failed(anyhow::Error),
}

/// Takes the pieces, in order.
struct Sink {
    destination: Destination,
    /// Each text starts with a blank line, which the first one does not need.
    skips_blank_line: bool,
    progress: Progress,
    /// An SVG document starts with its size, so its pictures wait for the last one.
    pictures: Vec<Svg>,
    answers: usize,
}

impl Sink {
    fn take(&mut self, piece: Piece) -> Result<()> {
        match piece {
            Piece::Bytes(bytes) => {
                let start = usize::from(std::mem::take(&mut self.skips_blank_line));
                self.write(|destination| destination.write_all(&bytes[start..]))?;
            }
            Piece::Picture(picture) => self.pictures.push(picture),
            Piece::Done { functions, answers } => {
                self.progress.advance(functions);
                self.answers += answers;
            }
            Piece::Failed(error) => return Err(error),
        }
        Ok(())
    }

    fn write(&mut self, write: impl FnOnce(&mut Destination) -> io::Result<()>) -> Result<()> {
        if self.destination.is_terminal() {
            self.progress.stop();
        }
        let outcome = self.progress.hold_still(|| write(&mut self.destination));
        outcome.map_err(|error| self.destination.failure(error))
    }

    fn warn(&self, source: &Source, function: Option<&str>, warnings: &[Warning]) {
        for warning in warnings {
            let advice = match warning {
                Warning::GuessedEntry { .. } => "; name another with --entry",
                Warning::GuessedEncoding { .. } => "; name another with --encoding",
                _ => "",
            };
            let message = format!("{}: {warning}{advice}", place(source, function));
            self.progress.make_room(|| print::warning(&message));
        }
    }

    fn finish(mut self) -> Result<()> {
        if !self.pictures.is_empty() {
            let document = Svg::from_iter(self.pictures.drain(..));
            self.write(|destination| write!(destination, "{document}"))?;
        }
        self.destination.finish()
    }
}

/// Answers the functions of one file.
struct Worker<'a, T> {
    task: &'a T,
    source: &'a Source,
    setting: Setting<'a>,
    /// Whether the run has just one function.
    is_alone: bool,
}

type Emit<'a> = &'a mut dyn FnMut(Piece) -> io::Result<()>;

impl<T: Task> Worker<'_, T> {
    fn answer_all(&self, chosen: &[Definition<'_>], sink: &mut Sink) -> Result<()> {
        sink.progress.expect(chosen.len());
        let jobs = self.setting.common.jobs();
        let size = (chosen.len() / jobs / 16).clamp(1, LARGEST_BATCH);
        let produce = |batch, emit: Emit<'_>| {
            let last = self.answer_batch(batch, emit);
            // Nobody listens once the run has failed.
            let _ = emit(last.unwrap_or_else(Piece::Failed));
        };
        parallel::in_order(chosen.chunks(size), jobs, produce, |piece| sink.take(piece))
    }

    fn answer_batch(&self, batch: &[Definition<'_>], emit: Emit<'_>) -> Result<Piece> {
        let (mut pictures, mut answers) = (Vec::new(), 0);
        // Dropping the buffer hands on what it holds, also before an error.
        let mut chunks = Chunks { emit, is_json: self.setting.common.format() == Format::Json };
        let mut out = BufWriter::with_capacity(CHUNK, &mut chunks as &mut dyn Write);
        for &definition in batch {
            let outcome = self.answer(definition, &mut out, &mut pictures);
            answers += usize::from(
                outcome.map_err(|error| located(error, self.source, definition.name()))?,
            );
        }
        out.flush()?;
        drop(out);
        pictures.into_iter().map(Piece::Picture).try_for_each(emit)?;
        Ok(Piece::Done { functions: batch.len(), answers })
    }

    /// Returns whether the function has an answer.
    fn answer(
        &self,
        definition: Definition<'_>,
        out: &mut Out<'_>,
        pictures: &mut Vec<Svg>,
    ) -> Result<bool> {
        let (parsed_body, parsed_function);
        let (function, body) = if self.task.reads_instructions(self.setting.format) {
            parsed_body = definition.body()?;
            (parsed_body.function(), Some(&parsed_body))
        } else {
            parsed_function = definition.function()?;
            (&parsed_function, None)
        };
        let naming = &Naming::new(function);
        let request = Request { function, body, naming, setting: &self.setting, out, pictures };
        match self.task.answer(request) {
            Err(error) if error.is::<NotHere>() && !self.is_alone => Ok(false),
            outcome => outcome.map(|()| true),
        }
    }
}

/// Turns each write into a piece.
struct Chunks<'a> {
    emit: Emit<'a>,
    is_json: bool,
}

impl Write for Chunks<'_> {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        let chunk = if self.is_json { print::with_controls_escaped(bytes) } else { bytes.to_vec() };
        (self.emit)(Piece::Bytes(chunk)).map(|()| bytes.len())
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}
