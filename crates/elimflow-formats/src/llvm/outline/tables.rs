//! What the outline of a file records. It holds offsets, and the text is read when it is needed.

use std::fmt;
use std::ops::Range;

use crate::llvm::lexer::{Kind, Lexer, Token};
use crate::llvm::log::Pass;
use crate::llvm::spelling::Aliases;

#[derive(Clone, Default)]
pub(in crate::llvm) struct Outline {
    pub(in crate::llvm) sites: Vec<Site>,
    pub(in crate::llvm) scopes: Vec<Scope>,
    /// The passes of a log, by the number of their dump.
    pub(super) passes: Vec<Pass>,
    /// Whether LLVM printed the file, which makes it worth trusting the lines.
    pub(in crate::llvm) is_printed: bool,
}

/// Where a function is defined.
#[derive(Clone)]
pub(in crate::llvm) struct Site {
    pub(in crate::llvm) name: String,
    /// Where `define` starts.
    pub(super) start: usize,
    /// From the `@` of the name to the closing brace, or to the token that shows it to be missing.
    pub(super) text: Range<usize>,
    pub(super) scope: usize,
    pub(super) dump: Option<usize>,
}

/// One LLVM module. A log or a concatenation has many, and each numbers its metadata anew.
#[derive(Clone, Default)]
pub(in crate::llvm) struct Scope {
    /// Whether it has a `source_filename`, as a whole module does and a lone function does not.
    pub(in crate::llvm) has_header: bool,
    pub(in crate::llvm) aliases: Aliases,
    /// The number of each metadata node and the offset after its `=`, sorted.
    pub(super) nodes: Vec<(u64, usize)>,
    /// The number of each attribute group and the offset after its `=`.
    pub(in crate::llvm) attribute_groups: Vec<(u64, usize)>,
    /// Where each `declare` starts.
    pub(in crate::llvm) declarations: Vec<usize>,
}

impl Outline {
    pub(in crate::llvm) fn place<'a>(&'a self, file: &'a str, index: usize) -> Place<'a> {
        Place { file, outline: self, site: &self.sites[index] }
    }

    pub(in crate::llvm) fn places<'a>(&'a self, file: &'a str) -> impl Iterator<Item = Place<'a>> {
        self.sites.iter().map(move |site| Place { file, outline: self, site })
    }

    pub(in crate::llvm) fn pass(&self, index: usize) -> Option<&Pass> {
        self.sites[index].dump.map(|dump| &self.passes[dump])
    }
}

/// One function, with the file around it.
#[derive(Clone, Copy)]
pub(in crate::llvm) struct Place<'a> {
    pub(in crate::llvm) file: &'a str,
    pub(in crate::llvm) outline: &'a Outline,
    site: &'a Site,
}

impl<'a> Place<'a> {
    /// A lexer whose next token is the function's name. It ends where the function does.
    pub(in crate::llvm) fn lexer(self) -> Lexer<'a> {
        Lexer::new(&self.file[..self.site.text.end], self.site.text.start)
    }

    /// A lexer for just `part`, which is a slice of the file. Its offsets are those of the file.
    pub(in crate::llvm) fn lexer_in(self, part: &str) -> Lexer<'a> {
        let start = part.as_ptr().addr() - self.file.as_ptr().addr();
        Lexer::new(&self.file[..start + part.len()], start)
    }

    /// The function from its name on.
    pub(in crate::llvm) fn text(self) -> &'a str {
        &self.file[self.site.text.clone()]
    }

    /// The part of the header between `define` and the name.
    pub(in crate::llvm) fn linkage_and_result(self) -> &'a str {
        &self.file[self.site.start..self.site.text.start]
    }

    pub(in crate::llvm) fn scope_index(self) -> usize {
        self.site.scope
    }

    pub(in crate::llvm) fn scope(self) -> &'a Scope {
        &self.outline.scopes[self.site.scope]
    }

    /// The number of the dump that holds the function, if that is in a log.
    pub(in crate::llvm) fn dump(self) -> Option<usize> {
        self.site.dump
    }

    /// Where the contents of the metadata at `token` start: at the token itself if they are written
    /// in line, and for `!7` at its definition. `None` if the module lacks that.
    pub(in crate::llvm) fn metadata(self, token: Token<'_>) -> Option<usize> {
        if token.kind == Kind::Metadata || token.text == "distinct" {
            return Some(token.offset);
        }
        // Modules without headers may have been joined. Each one's metadata follows its functions.
        let (nodes, number) = (&self.scope().nodes, token.number()?);
        let later = nodes.partition_point(|&node| node < (number, self.site.start));
        let candidates = [nodes.get(later), nodes[..later].last()];
        candidates.into_iter().flatten().find(|node| node.0 == number).map(|node| node.1)
    }
}

impl fmt::Debug for Place<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Place").field("text", &self.site.text).finish_non_exhaustive()
    }
}
