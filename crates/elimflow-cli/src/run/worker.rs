//! Answers each function of one file.

use std::io;

use anyhow::Result;
use elimflow::formats::Definition;
use elimflow::formats::picture::Svg;

use super::input::{self, Input};
use super::outbox::{Emit, Outbox};
use super::parallel;
use super::sink::{Piece, Sink};
use crate::naming::Naming;
use crate::print::Out;
use crate::request::{NotHere, Request};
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
    batch: &[Definition<'_>],
    outbox: &mut Outbox<'_>,
) -> io::Result<()> {
    let is_only_function = input.chosen.len() == 1 && input.setting.file.is_none();
    let (mut pictures, mut answers) = (Vec::new(), 0);
    for &definition in batch {
        for warning in definition.warnings() {
            outbox.send(Piece::Warning(input::worded(warning, input.source, Some(definition))))?;
        }
        match answer(task, input, definition, &mut outbox.out, &mut pictures) {
            Ok(()) => answers += 1,
            Err(error) if error.is::<NotHere>() && !is_only_function => {}
            Err(error) => outbox.send(Piece::Refused(input.located(error, Some(definition))))?,
        }
    }
    pictures.into_iter().try_for_each(|picture| outbox.send(Piece::Picture(picture)))?;
    outbox.send(Piece::Done { functions: batch.len(), answers })
}

fn answer(
    task: &impl Task,
    input: &Input<'_>,
    definition: Definition<'_>,
    out: &mut Out<'_>,
    pictures: &mut Vec<Svg>,
) -> Result<()> {
    let setting = &input.setting;
    let (parsed_body, parsed_function);
    let (function, body) = if task.reads_instructions(setting.format) {
        parsed_body = definition.body()?;
        (parsed_body.function(), Some(&parsed_body))
    } else {
        parsed_function = definition.function()?;
        (&parsed_function, None)
    };
    let naming = &Naming::new(function);
    task.answer(Request { function, body, naming, setting, out, pictures })
}
