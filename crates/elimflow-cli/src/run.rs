//! One run of a command: each file is read, its functions are answered in parallel, and the answers
//! are written in the order of the input. The first error ends the run, unless `--keep-going` is set.

mod destination;
mod input;
mod outbox;
mod parallel;
mod progress;
mod selection;
mod sink;
mod source;
mod whole_file;
mod worker;

use anyhow::{Result, bail};
use elimflow::formats::read;

use crate::args::{Common, WrongCall};
use crate::limits::USUAL_BYTES_PER_NODE;
use crate::print::counted;
use crate::request::Setting;
use crate::task::{FileTask, Task};
use destination::Destination;
use input::Input;
use selection::Selection;
use sink::Sink;
use source::Source;

/// Runs a command that answers for each function.
pub(crate) fn run(task: &impl Task, common: &Common) -> Result<()> {
    task.check(common.format())?;
    if common.instructions && !common.format().is_picture() {
        bail!(WrongCall("--instructions is for pictures; add --format dot or svg".to_owned()));
    }
    each_file(common, task.bytes_per_node(), |input, sink| worker::answer_all(task, input, sink))
}

/// Runs a command that answers for each file.
pub(crate) fn run_on_files(task: &impl FileTask, common: &Common) -> Result<()> {
    if common.instructions {
        bail!(WrongCall("--instructions is for pictures of blocks".to_owned()));
    }
    each_file(common, USUAL_BYTES_PER_NODE, |input, sink| whole_file::answer(task, input, sink))
}

/// Reads each file, chooses its functions, and lets `answer` write to the sink.
fn each_file(
    common: &Common,
    bytes_per_node: u64,
    answer: impl Fn(&Input<'_>, &mut Sink) -> Result<()>,
) -> Result<()> {
    let sources = Source::all(&common.files)?;
    let destination = Destination::open(common.output.as_deref(), &sources)?;
    let (has_colour, allowance) = (destination.has_colour(), common.allowance(bytes_per_node));
    let (mut sink, mut selection) = (Sink::new(destination, common), Selection::new(common));
    let options = common.read_options(allowance);
    for source in &sources {
        sink.progress().begin(&source.to_string());
        let Some(bytes) = sink.accept(source.bytes())? else { continue };
        let document = read(&bytes, &options);
        let document =
            document.map_err(|error| input::located(error.into(), source, None, allowance));
        let Some(document) = sink.accept(document)? else { continue };
        for warning in document.warnings() {
            sink.warn(&input::worded(warning, source, None));
        }

        let definitions = Vec::from_iter(document.definitions());
        let in_passes = selection.by_pass(&definitions);
        let chosen = selection.by_name(&definitions, &in_passes);
        let file = (sources.len() > 1).then(|| source.to_string());
        let setting = Setting { common, allowance, file, format: document.format(), has_colour };
        answer(&Input { source, setting, definitions, in_passes, chosen }, &mut sink)?;
    }
    sink.accept(selection.finish(&sources))?;
    let (answers, refusals) = (sink.answers(), sink.refusals());
    if answers == 0 && refusals == 0 {
        bail!(
            "no function has all that the options name; choose one with --function to see what it lacks"
        );
    }
    // A run without any answer leaves an earlier `--output` as it was.
    if answers > 0 {
        sink.finish()?;
    }
    if refusals > 0 {
        bail!("{} and {}", counted(refusals, "error"), counted(answers, "answer"));
    }
    Ok(())
}
