//! A file that has been read, and the messages that point into it.

use anyhow::anyhow;
use elimflow::formats::{Definition, ReadError, Warning};

use super::source::Source;
use crate::limits::Allowance;
use crate::names;
use crate::naming::in_log;
use crate::request::Setting;

pub(super) struct Input<'a> {
    pub(super) source: &'a Source,
    pub(super) setting: Setting<'a>,
    pub(super) definitions: Vec<Definition<'a>>,
    /// The indexes of the definitions that `--pass` leaves, ascending.
    pub(super) in_passes: Vec<usize>,
    /// Those of them that `--function` chooses.
    pub(super) chosen: Vec<usize>,
}

impl Input<'_> {
    pub(super) fn located(
        &self,
        error: anyhow::Error,
        function: Option<Definition<'_>>,
    ) -> anyhow::Error {
        located(error, self.source, function, self.setting.allowance)
    }
}

/// `error` with its file, with its line or else its function, and with advice on a limit.
pub(super) fn located(
    error: anyhow::Error,
    source: &Source,
    function: Option<Definition<'_>>,
    allowance: Allowance<'_>,
) -> anyhow::Error {
    let advice = allowance.advice(&error).map(|advice| format!("; {advice}")).unwrap_or_default();
    let Some(error) = error.downcast_ref::<ReadError>() else {
        let pass = in_log(function.and_then(Definition::pass));
        return anyhow!("{}{pass}: {error}{advice}", place(source, function));
    };
    let line = error.line().map(|line| format!(":{line}")).unwrap_or_default();
    let text = error.text().map(|text| format!("\n    {text}")).unwrap_or_default();
    anyhow!("{source}{line}: {}{advice}{text}", error.message())
}

/// `warning` with its file and function, and with the flag that overrules a guess.
pub(super) fn worded(
    warning: &Warning,
    source: &Source,
    function: Option<Definition<'_>>,
) -> String {
    let advice = match warning {
        Warning::GuessedEntry { .. } | Warning::MostlyUnreachable { .. } => {
            "; name another with --entry"
        }
        Warning::GuessedEncoding { .. } => "; name another with --encoding",
        _ => "",
    };
    format!("{}: {warning}{advice}", place(source, function))
}

pub(super) fn place(source: &Source, function: Option<Definition<'_>>) -> String {
    match function.and_then(Definition::name) {
        Some(name) => format!("{source}: in {}", names::quoted(&names::demangled(name))),
        None => source.to_string(),
    }
}
