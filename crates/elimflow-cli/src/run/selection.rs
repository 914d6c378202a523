//! The functions that `--pass` and `--function` choose.

use std::cell::LazyCell;
use std::collections::BTreeSet;

use anyhow::{Result, bail};
use elimflow::formats::Definition;
use elimflow::formats::llvm::{Moment, Pass};

use super::source::Source;
use crate::args::Common;
use crate::names;

/// What `opt -passes` calls a pass, where that is not its name in a log without hyphens.
const PASS_ALIASES: [(&str, &str); 3] =
    [("mem2reg", "promote"), ("inline", "inliner"), ("indvars", "indvarsimplify")];

pub(super) struct Selection<'a> {
    passes: Wanted<'a>,
    functions: Wanted<'a>,
}

/// The values of one option.
struct Wanted<'a> {
    /// Each name that was asked for, and whether it has chosen anything.
    names: Vec<(&'a str, bool)>,
    /// The names seen so far, to suggest from, while one is still missing.
    known: Vec<String>,
}

impl<'a> Wanted<'a> {
    fn new(names: &'a [String]) -> Self {
        Self { names: names.iter().map(|name| (name.as_str(), false)).collect(), known: Vec::new() }
    }

    /// The indexes that `find` gives for any of the names, ascending.
    fn choose(&mut self, find: impl Fn(&str) -> Vec<usize>) -> Vec<usize> {
        let mut chosen = BTreeSet::new();
        for (name, is_found) in &mut self.names {
            let found = find(name);
            *is_found |= !found.is_empty();
            chosen.extend(found);
        }
        chosen.into_iter().collect()
    }

    fn missing(&self) -> Option<&'a str> {
        self.names.iter().find(|(_, is_found)| !is_found).map(|&(name, _)| name)
    }
}

impl<'a> Selection<'a> {
    pub(super) fn new(common: &'a Common) -> Self {
        Self { passes: Wanted::new(&common.passes), functions: Wanted::new(&common.functions) }
    }

    /// The indexes of the definitions that `--pass` leaves, ascending.
    pub(super) fn by_pass(&mut self, definitions: &[Definition<'_>]) -> Vec<usize> {
        let all = 0..definitions.len();
        if self.passes.names.is_empty() {
            return all.collect();
        }
        let chosen = self.passes.choose(|wanted| {
            let fits = |&index: &usize| definitions[index].pass().is_some_and(is_pass(wanted));
            all.clone().filter(fits).collect()
        });
        if self.passes.missing().is_some() {
            let passes = definitions.iter().filter_map(|definition| definition.pass());
            let known = passes.map(|pass| pass.argument().unwrap_or(pass.name()));
            let known = known.map(|name| name.strip_suffix("Pass").unwrap_or(name));
            let known = BTreeSet::from_iter(known.filter(|name| !name.is_empty()));
            self.passes.known.extend(known.into_iter().map(str::to_owned));
        }
        chosen
    }

    /// Those of `among` that `--function` chooses. A name as the file has it chooses only itself;
    /// any other chooses each function that can be spelt so.
    pub(super) fn by_name(
        &mut self,
        definitions: &[Definition<'_>],
        among: &[usize],
    ) -> Vec<usize> {
        if self.functions.names.is_empty() {
            return among.to_vec();
        }
        let named =
            Vec::from_iter(among.iter().filter_map(|&at| Some((at, definitions[at].name()?))));
        let spellings = LazyCell::new(|| {
            Vec::from_iter(named.iter().map(|&(at, name)| (at, names::spellings(name))))
        });
        let chosen = self.functions.choose(|wanted| {
            let bare = wanted.trim_start_matches('@').trim_matches('"');
            let exact = named.iter().filter(|(_, name)| [wanted, bare].contains(name));
            let exact = Vec::from_iter(exact.map(|&(at, _)| at));
            if !exact.is_empty() {
                return exact;
            }
            let fits = |spelling: &String| names::is_spelt(wanted, spelling);
            spellings.iter().filter(|(_, all)| all.iter().any(fits)).map(|&(at, _)| at).collect()
        });
        if self.functions.missing().is_some() {
            let shortest = spellings.iter().filter_map(|(_, all)| all.last().cloned());
            self.functions.known.extend(shortest);
        }
        chosen
    }

    /// Fails if a name chose nothing in any file.
    pub(super) fn finish(self, sources: &[Source]) -> Result<()> {
        let place = match sources {
            [source] => source.to_string(),
            _ => "the input".to_owned(),
        };
        if self.passes.missing().is_some() && self.passes.known.is_empty() {
            bail!("{place} names no pass; --pass takes a log, as `-print-after-all` writes");
        }
        let in_passes = if self.passes.names.is_empty() { "" } else { " at that pass" };
        for (kind, scope, wanted) in
            [("pass", "", self.passes), ("function", in_passes, self.functions)]
        {
            if let Some(name) = wanted.missing() {
                let near = names::suggestions(name, wanted.known.iter());
                bail!("{place} has no {kind} {}{scope}{near}", names::quoted(name));
            }
        }
        Ok(())
    }
}

/// Whether `wanted` is the name of a pass, the number of its dump, or `start` for the first dump of
/// `-print-changed`.
fn is_pass(wanted: &str) -> impl Fn(&Pass) -> bool {
    let (dump, key) = (wanted.parse().ok(), pass_key(wanted));
    let alias = PASS_ALIASES.iter().find(|(alias, _)| *alias == key).map(|&(_, name)| name);
    move |pass| {
        let mut keys = [pass.name()].into_iter().chain(pass.argument()).map(pass_key);
        dump == Some(pass.dump())
            || key == "start" && pass.moment() == Moment::Start
            || keys.any(|it| !it.is_empty() && (it == key || Some(&*it) == alias))
    }
}

/// `simplifycfg` for both `SimplifyCFGPass` and `simplify-cfg<…>`.
fn pass_key(name: &str) -> String {
    let name = name.split('<').next().unwrap_or(name).rsplit("::").next().unwrap_or(name);
    let key = name.replace(['-', '_', ' '], "").to_lowercase();
    key.strip_suffix("pass").unwrap_or(&key).to_owned()
}
