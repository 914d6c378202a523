//! Printing: text for people, JSON for programs, and messages on standard error.

mod json;
mod members;
mod text;

use std::io::{self, BufWriter, IsTerminal, Write};

use anstream::{AutoStream, ColorChoice};
use anstyle::{AnsiColor, Style};
use elimflow::picture::printable;

pub(crate) use json::{Json, array, indexes, object, with_controls_escaped};
pub(crate) use members::Members;
pub(crate) use text::{Text, counted};

/// Where answers go. The buffer is a concrete type so that small writes are inlined.
pub(crate) type Out<'a> = BufWriter<&'a mut dyn Write>;

/// Whether `stream` is a terminal on which the environment allows colour.
pub(crate) fn wants_colour(stream: &(impl anstream::stream::RawStream + IsTerminal)) -> bool {
    IsTerminal::is_terminal(stream) && AutoStream::choice(stream) != ColorChoice::Never
}

/// A set, in the order in which it is printed.
pub(crate) fn sorted<T: Ord>(items: impl Iterator<Item = T>) -> Vec<T> {
    let mut items = Vec::from_iter(items);
    items.sort_unstable();
    items
}

pub(crate) fn error(message: &str) {
    tell("error", AnsiColor::Red, message);
}

pub(crate) fn warning(message: &str) {
    tell("warning", AnsiColor::Yellow, message);
}

fn tell(kind: &str, colour: AnsiColor, message: &str) {
    let style = if wants_colour(&io::stderr()) { colour.on_default().bold() } else { Style::new() };
    let lines = Vec::from_iter(message.lines().map(printable)).join("\n");
    // If standard error is closed, there is nowhere left to say so.
    let _ = writeln!(anstream::stderr(), "{style}{kind}{style:#}: {lines}");
}
