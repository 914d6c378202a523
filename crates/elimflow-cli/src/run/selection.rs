//! The functions that `--function` chooses.

use anyhow::{Result, bail};
use elimflow::formats::Definition;

use super::source::Source;
use crate::args::Common;
use crate::names;

pub(super) struct Selection<'a> {
    /// Each name that was asked for, and whether a function has had it.
    wanted: Vec<(&'a str, bool)>,
    /// The short names of the functions so far, while one is still missing.
    known: Vec<String>,
}

impl<'a> Selection<'a> {
    pub(super) fn new(common: &'a Common) -> Self {
        Self {
            wanted: common.functions.iter().map(|name| (name.as_str(), false)).collect(),
            known: Vec::new(),
        }
    }

    /// The chosen functions of one file, in their order. A name as the file has it chooses only
    /// itself; any other chooses each function that can be spelt so.
    pub(super) fn choose<'d>(
        &mut self,
        definitions: impl Iterator<Item = Definition<'d>>,
    ) -> Vec<Definition<'d>> {
        if self.wanted.is_empty() {
            return definitions.collect();
        }
        let named: Vec<_> = definitions.filter_map(|it| Some((it, it.name()?))).collect();
        let spellings = std::cell::LazyCell::new(|| {
            Vec::from_iter(named.iter().map(|&(_, name)| names::spellings(name)))
        });
        let mut chosen = Vec::new();
        for (wanted, is_found) in &mut self.wanted {
            let (before, all) = (chosen.len(), 0..named.len());
            let bare = wanted.trim_start_matches('@').trim_matches('"');
            chosen.extend(all.clone().filter(|&index| [*wanted, bare].contains(&named[index].1)));
            if chosen.len() == before {
                let fits = |spelling: &String| names::is_spelt(wanted, spelling);
                chosen.extend(all.filter(|&index| spellings[index].iter().any(fits)));
            }
            *is_found |= chosen.len() > before;
        }
        if self.missing().is_some() {
            self.known.extend(spellings.iter().filter_map(|spellings| spellings.last().cloned()));
        }
        chosen.sort_unstable();
        chosen.dedup();
        chosen.into_iter().map(|index| named[index].0).collect()
    }

    /// Fails if a name chose nothing in any file.
    pub(super) fn finish(self, sources: &[Source]) -> Result<()> {
        let Some(name) = self.missing() else { return Ok(()) };
        let place = match sources {
            [source] => source.to_string(),
            _ => "the input".to_owned(),
        };
        let near = names::suggestions(name, self.known.iter());
        bail!("{place} has no function {}{near}", names::quoted(name))
    }

    fn missing(&self) -> Option<&'a str> {
        self.wanted.iter().find(|(_, is_found)| !is_found).map(|&(name, _)| name)
    }
}
