//! Answers each function of one file.

use std::{io, mem};

use anyhow::Result;
use elimflow::formats::{Definition, Format, Warning};

use super::input::{self, Input};
use super::outbox::{Emit, Outbox};
use super::parallel;
use super::sink::{Piece, Sink};
use crate::naming::{Naming, Spelling};
use crate::request::{NotHere, Output, Request};
use crate::task::Task;

pub(super) fn answer_all(task: &impl Task, input: &Input<'_>, sink: &mut Sink) -> Result<()> {
    let common = input.setting.common;
    sink.progress().expect(input.chosen.len());
    let produce = |batch, emit: Emit<'_>| {
        Outbox::with(emit, common.format(), |outbox| answer_batch(task, input, batch, outbox));
    };
    parallel::in_order(&input.chosen, common.jobs(), produce, |piece| sink.take(piece))
}

fn answer_batch(
    task: &impl Task,
    input: &Input<'_>,
    batch: &[usize],
    outbox: &mut Outbox<'_>,
) -> io::Result<()> {
    let is_only_function = input.chosen.len() == 1 && input.setting.file.is_none();
    let (mut pictures, mut answers) = (Vec::new(), 0);
    for definition in batch.iter().map(|&index| input.definitions[index]) {
        warn(task, input, definition, outbox)?;
        let output =
            Output { setting: &input.setting, out: &mut outbox.out, pictures: &mut pictures };
        match answer(task, definition, output) {
            Ok(()) => answers += 1,
            Err(error) if error.is::<NotHere>() && !is_only_function => {}
            Err(error) => outbox.send(Piece::Refused(input.located(error, Some(definition))))?,
        }
    }
    pictures.into_iter().try_for_each(|picture| outbox.send(Piece::Picture(picture)))?;
    outbox.send(Piece::Done { functions: batch.len(), answers })
}

/// Sends the warnings about `definition` that bear on the task's answer.
fn warn(
    task: &impl Task,
    input: &Input<'_>,
    definition: Definition<'_>,
    outbox: &mut Outbox<'_>,
) -> io::Result<()> {
    let format = input.setting.format;
    let (uses_weights, uses_variables) = (task.uses_weights(), task.reads_instructions(format));
    // Finding the warnings of LLVM IR takes a search of its text.
    if format == Format::Llvm && !uses_weights && !uses_variables {
        return Ok(());
    }
    let matters = |warning: &&Warning| match warning {
        Warning::MissingWeights { .. } => uses_weights,
        Warning::ReturnsTwice { .. } => uses_variables,
        _ => true,
    };
    for warning in definition.warnings().iter().filter(matters) {
        let message = input::worded(warning, input.source, Some(definition));
        let topic = || (input::place(input.source, Some(definition)), mem::discriminant(warning));
        outbox.send(Piece::Warning { message, topic: definition.pass().map(|_| topic()) })?;
    }
    Ok(())
}

/// Parses the function once, and no further than the answer needs.
fn answer(task: &impl Task, definition: Definition<'_>, output: Output<'_, '_>) -> Result<()> {
    let (common, format) = (output.setting.common, output.setting.format);
    let body = if task.reads_instructions(format) || common.instructions {
        Some(definition.body()?)
    } else if common.spelling() == Spelling::Source && definition.has_debug_info() {
        // Only the lines are wanted, so a broken operand is no reason to refuse the graph.
        definition.body().ok()
    } else {
        None
    };
    let graph_alone;
    let function = match &body {
        Some(body) => body.function(),
        None => {
            graph_alone = definition.function()?;
            &graph_alone
        }
    };
    let info = body.as_ref().and_then(|body| body.debug_info());
    let mut naming = Naming::new(function, definition.pass());
    if let (Some(body), Some(info)) = (&body, &info) {
        naming = naming.with_source(body, info, common.spelling());
    }
    task.answer(Request { function, body: body.as_ref(), naming: &naming, output })
}
