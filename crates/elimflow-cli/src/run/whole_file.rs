//! Gives one answer for all the functions of a file. They are summarised in parallel first.

use std::collections::HashSet;
use std::io;

use anyhow::Result;

use super::input::Input;
use super::outbox::Outbox;
use super::parallel;
use super::sink::{Piece, Sink};
use crate::request::{FileRequest, Member, Output};
use crate::task::FileTask;

pub(super) fn answer(task: &impl FileTask, input: &Input<'_>, sink: &mut Sink) -> Result<()> {
    if input.chosen.is_empty() {
        return Ok(());
    }
    let members = summarise(task, input, sink)?;
    if members.iter().all(|member| member.summary.is_none()) {
        return Ok(());
    }
    let write = |outbox: &mut Outbox<'_>| {
        let (name, mut pictures) = (input.source.to_string(), Vec::new());
        let output =
            Output { setting: &input.setting, out: &mut outbox.out, pictures: &mut pictures };
        let request =
            FileRequest { name, definitions: &input.definitions, members: &members, output };
        if let Err(error) = task.answer(request) {
            return outbox.send(Piece::Refused(input.located(error, None)));
        }
        pictures.into_iter().try_for_each(|picture| outbox.send(Piece::Picture(picture)))?;
        outbox.send(Piece::Done { functions: 0, answers: 1 })
    };
    let format = input.setting.common.format();
    parallel::on_this_thread(|emit| Outbox::with(emit, format, write), |piece| sink.take(piece))
}

fn summarise<'a, T: FileTask>(
    task: &T,
    input: &Input<'a>,
    sink: &mut Sink,
) -> Result<Vec<Member<'a, T::Summary>>> {
    let (indexes, mut members) = (latest_dumps(input), Vec::new());
    sink.progress().expect(indexes.len());
    let produce = |batch: &[usize], emit: &mut dyn FnMut(_) -> io::Result<()>| {
        let summary = |&index: &usize| (index, task.summarise(input.definitions[index]));
        // Emitting fails only when the run has ended.
        let _ = emit(Vec::from_iter(batch.iter().map(summary)));
    };
    let consume = |summaries: Vec<(usize, Result<T::Summary>)>| -> Result<()> {
        sink.progress().advance(summaries.len());
        for (index, summary) in summaries {
            let definition = input.definitions[index];
            let summary = summary.map_err(|error| input.located(error, Some(definition)));
            let is_chosen = input.chosen.binary_search(&index).is_ok();
            let name = definition.name().unwrap_or_default();
            members.push(Member { name, is_chosen, summary: sink.accept(summary)? });
        }
        Ok(())
    };
    parallel::in_order(&indexes, input.setting.common.jobs(), produce, consume)?;
    Ok(members)
}

/// The functions that `--pass` leaves. A pass log has many dumps of each, and the last one counts.
fn latest_dumps(input: &Input<'_>) -> Vec<usize> {
    let mut seen = HashSet::new();
    let is_latest = |&index: &usize| {
        let definition = input.definitions[index];
        definition.pass().is_none() || seen.insert(definition.name())
    };
    let mut latest = Vec::from_iter(input.in_passes.iter().copied().rev().filter(is_latest));
    latest.reverse();
    latest
}
