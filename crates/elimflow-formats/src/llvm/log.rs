//! The banners in the logs that LLVM writes for `-print-after-all` and its kin.
//!
//! A banner starts a *dump*, which runs up to the next banner. It holds a module, some functions,
//! the blocks of a loop, machine code or nothing. These are the usual banners:
//!
//! ```text
//! ; *** IR Dump After InstCombinePass on main ***
//! *** IR Dump Before Combine redundant instructions (instcombine) ***
//! # *** IR Dump After Machine Sinking (machine-sink) ***:
//! *** IR Dump At Start ***
//! *** IR Pass PassManager<Function> on main ignored ***
//! ```

use std::fmt;
use std::ops::Range;
use std::sync::LazyLock;

use memchr::memmem::Finder;

use super::lexer::next_line;

/// The pass around which a log shows a function. See [`Definition::pass`](crate::Definition::pass).
///
/// ```
/// use elimflow_formats::llvm::Moment;
/// use elimflow_formats::{ReadOptions, read};
///
/// let log = "*** IR Dump After SROAPass on f ***\ndefine void @f() { ret void }";
/// let document = read(log.as_bytes(), &ReadOptions::new())?;
/// let pass = document.definitions().next().unwrap().pass().unwrap();
/// assert_eq!((pass.moment(), pass.name()), (Moment::After, "SROAPass"));
/// assert_eq!(pass.to_string(), "after SROAPass");
/// # Ok::<(), elimflow_formats::ReadError>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Pass {
    moment: Moment,
    name: String,
    argument: Option<String>,
    pub(super) dump: usize,
}

/// When a log shows a function, in relation to a [`Pass`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Moment {
    /// Before any pass has run, as `-print-changed` shows the module first.
    Start,
    /// Just before the pass.
    Before,
    /// Just after the pass.
    After,
}

impl Pass {
    /// Whether the function is shown before or after the pass.
    pub fn moment(&self) -> Moment {
        self.moment
    }

    /// The name in the banner: `InstCombinePass`, or from the old pass manager
    /// `Combine redundant instructions`. It is empty at the [start](Moment::Start).
    pub fn name(&self) -> &str {
        &self.name
    }

    /// The name on `opt`'s command line, such as `instcombine`. Only the old pass manager gives it.
    pub fn argument(&self) -> Option<&str> {
        self.argument.as_deref()
    }

    /// The number of earlier banners that have a function under them. Functions that were printed
    /// together share it, and two runs of one pass do not.
    pub fn dump(&self) -> usize {
        self.dump
    }

    /// Reads what stands between a banner's stars.
    fn parse(title: &str) -> Option<Self> {
        let forms = [
            ("IR Dump After ", Moment::After),
            ("IR Dump Before ", Moment::Before),
            ("Dump of IR Before Last Pass ", Moment::Before),
            ("IR Dump At Start", Moment::Start),
        ];
        let (rest, moment) =
            forms.iter().find_map(|&(start, moment)| Some((title.strip_prefix(start)?, moment)))?;
        // `-print-pass-numbers` gives `12-SROAPass`.
        let rest =
            rest.trim_start_matches(|c: char| c.is_ascii_digit()).strip_prefix('-').unwrap_or(rest);
        let (name, argument) = match split_argument(rest) {
            Some((name, argument)) => (name, Some(argument.to_owned())),
            None => (rest.split(" on ").next()?.trim_end_matches(" Started"), None),
        };
        Some(Self { moment, name: name.trim().to_owned(), argument, dump: 0 })
    }
}

impl fmt::Display for Pass {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let name = crate::picture::printable(&self.name);
        match self.moment {
            Moment::Start => f.write_str("at the start"),
            Moment::Before => write!(f, "before {name}"),
            Moment::After => write!(f, "after {name}"),
        }
    }
}

/// Splits the old pass manager's `Name (argument)`, which ` on f` may follow. The new one's
/// `Name on (f)` has no argument.
fn split_argument(title: &str) -> Option<(&str, &str)> {
    let end = title.find(") on ").or_else(|| title.strip_suffix(')').map(str::len))?;
    let (name, argument) = title[..end].rsplit_once(" (")?;
    let is_new_manager = name.split(' ').nth(1) == Some("on");
    (!is_new_manager && !argument.contains(' ')).then_some((name, argument))
}

/// The text under one banner, or above the first.
pub(super) struct Dump {
    /// `None` if the banner announces no IR.
    pub(super) pass: Option<Pass>,
    pub(super) text: Range<usize>,
}

/// The dumps of a log, the text above its first banner included. Any other file has none.
pub(super) fn dumps(file: &str) -> Vec<Dump> {
    let mut dumps = vec![Dump { pass: None, text: 0..file.len() }];
    for (banner, title) in banners(file) {
        dumps.last_mut().expect("there is the text above the first banner").text.end = banner.start;
        dumps.push(Dump { pass: Pass::parse(title), text: banner.end..file.len() });
    }
    if dumps.len() > 1 { dumps } else { Vec::new() }
}

/// Whether `file` has a banner.
pub(crate) fn is_log(file: &str) -> bool {
    banners(file).next().is_some()
}

/// Each banner, from the start of its line to its last star, and its title. The old pass manager
/// may go on with IR on the same line.
fn banners(file: &str) -> impl Iterator<Item = (Range<usize>, &str)> {
    static STARS: LazyLock<Finder<'static>> = LazyLock::new(|| Finder::new("*** "));
    STARS.find_iter(file.as_bytes()).filter_map(|stars| {
        let above = file[..stars].trim_end_matches([' ', '\t', ';', '#']);
        let rest = &file[stars + "*** ".len()..];
        let starts = ["IR Dump ", "IR Pass ", "IR Deleted ", "Dump of IR "];
        let is_banner = (above.is_empty() || above.ends_with('\n'))
            && starts.iter().any(|start| rest.starts_with(start));
        let line = &rest[..is_banner.then(|| next_line(rest, 0))?];
        let (title, tail) = line.split_once(" ***").unwrap_or((line.trim_end(), ""));
        let end = stars + "*** ".len() + line.len() - tail.len();
        Some((above.len()..end, title))
    })
}

/// Whether `line` is an instruction that `-print-changed=diff` or `cdiff` shows as added or removed.
pub(super) fn is_difference(line: &str) -> bool {
    let line = line.trim_start_matches("\x1b[31m").trim_start_matches("\x1b[32m");
    matches!(line.as_bytes(), [b'+' | b'-', b' ', b' ', b'%' | b'a'..=b'z', ..])
}
