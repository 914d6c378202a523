//! The top level of a file: where its functions and its branch weights are.

use memchr::memmem::Finder;

use super::blocks::Blocks;
use super::lexer::{Kind, Lexer, next_line};
use super::name::Name;
use super::opcode::{self, Class};
use super::weights::{self, WeightTable};
use super::{Body, header};
use crate::error::Fault;
use crate::{Function, ReadOptions};

/// The outline of a file of LLVM IR.
#[derive(Clone)]
pub(crate) struct Module {
    /// The name of each function, and the offset that follows it.
    definitions: Vec<(String, usize)>,
    pub(super) weights: WeightTable,
    /// Whether LLVM printed the file, which makes it worth trusting the lines.
    pub(super) is_printed: bool,
}

impl Module {
    pub(crate) fn outline(file: &str) -> Result<Self, Fault> {
        let is_printed = file.lines().take(4).any(|line| line.starts_with("source_filename"))
            || file.starts_with("; ModuleID");
        let mut module =
            Self { definitions: Vec::new(), weights: WeightTable::default(), is_printed };
        let mut shortcuts = is_printed.then(|| Shortcuts::new(file));
        let (mut lexer, mut metadata) = (Lexer::new(file, 0), "");
        loop {
            if let Some(shortcuts) = &mut shortcuts {
                shortcuts.skip_declarations(&mut lexer);
            }
            let token = lexer.next;
            match (token.kind, token.text) {
                (Kind::End, _) => break,
                (Kind::Word, "define") => {
                    let name = header::name(&mut lexer)?;
                    module.definitions.push((Name::of(name).to_string(), name.end()));
                    match shortcuts
                        .as_mut()
                        .and_then(|shortcuts| shortcuts.function_end(name.end()))
                    {
                        Some(end) => lexer.jump(end),
                        None => skip_function(&mut lexer)?,
                    }
                    continue;
                }
                (Kind::Word, word) if opcode::class(word) == Some(Class::Terminator) => {
                    return Err(token.fault("this instruction is outside any `define … { }`"));
                }
                _ if token.is_unclosed() => {
                    return Err(token.unexpected("LLVM IR"));
                }
                (Kind::Metadata, name) if lexer.is_before_equals() => metadata = name,
                (Kind::String, weights::MARK) => module.weights.insert(metadata, token.offset),
                _ => {}
            }
            lexer.take();
        }
        if module.definitions.is_empty() {
            return Err(Fault::new(file.len(), "no function is defined in this LLVM IR"));
        }
        Ok(module)
    }

    pub(crate) fn len(&self) -> usize {
        self.definitions.len()
    }

    pub(crate) fn name(&self, index: usize) -> &str {
        &self.definitions[index].0
    }

    /// Parses just the graph of a function.
    pub(crate) fn function(
        &self,
        index: usize,
        file: &str,
        options: &ReadOptions,
    ) -> Result<Function, Fault> {
        let lexer = Lexer::new(file, self.definitions[index].1);
        // A printed file may have been edited since, so only the full parse can find a fault.
        let skimmed = self.is_printed.then(|| Blocks::skim(self, lexer.clone(), options).ok());
        let blocks =
            skimmed.flatten().map_or_else(|| Blocks::read(self, lexer, options, &mut ()), Ok)?;
        Ok(blocks.function)
    }

    /// Parses a function with its instructions.
    pub(crate) fn body<'a>(
        &self,
        index: usize,
        file: &'a str,
        options: &ReadOptions,
    ) -> Result<Body<'a>, Fault> {
        Body::read(self, Lexer::new(file, self.definitions[index].1), options)
    }
}

/// Moves from a function's name past its closing brace. If that is missing, the parse of the
/// function will say so.
fn skip_function(lexer: &mut Lexer<'_>) -> Result<(), Fault> {
    header::arguments(lexer)?;
    let mut depth = 1_usize;
    while depth > 0 && lexer.next.kind != Kind::End && lexer.next.text != "define" {
        match lexer.take().text {
            "{" => depth += 1,
            "}" => depth -= 1,
            _ => {}
        }
    }
    Ok(())
}

/// Ways through a file that LLVM printed, which search its bytes instead of reading its tokens.
struct Shortcuts<'a> {
    file: &'a str,
    closing_brace: Search<'a>,
    define: Search<'a>,
    weights: Search<'a>,
}

impl<'a> Shortcuts<'a> {
    fn new(file: &'a str) -> Self {
        let search = |needle| Search { file, finder: Finder::new(needle), found: None };
        Self {
            file,
            closing_brace: search("\n}"),
            define: search("define "),
            weights: search(weights::MARK),
        }
    }

    /// Skips the lines of globals, types, declarations and metadata, up to any branch weights.
    fn skip_declarations(&mut self, lexer: &mut Lexer<'_>) {
        let (file, mut offset) = (self.file, lexer.next.offset);
        if !file[..offset].ends_with('\n') {
            return;
        }
        while file[offset..].starts_with(['!', '@', '%', '$', '^', ';', '\n'])
            || file[offset..].starts_with("declare ")
            || file[offset..].starts_with("attributes ")
        {
            let end = next_line(file, offset);
            if self.weights.first_from(offset) < end {
                break;
            }
            offset = end;
        }
        lexer.jump(offset);
    }

    /// The end of the function around `offset`: the first `}` that starts a line, unless another
    /// function may begin before it.
    fn function_end(&mut self, offset: usize) -> Option<usize> {
        let brace = self.closing_brace.first_from(offset);
        (brace < self.define.first_from(offset)).then_some(brace + 2)
    }
}

/// A search that only moves forward, so that all its answers together take linear time.
struct Search<'a> {
    file: &'a str,
    finder: Finder<'static>,
    found: Option<usize>,
}

impl Search<'_> {
    /// The first match at or after `offset`, or else the end of the file.
    fn first_from(&mut self, offset: usize) -> usize {
        let found = self.found.filter(|&found| found >= offset).unwrap_or_else(|| {
            let rest = &self.file.as_bytes()[offset..];
            offset + self.finder.find(rest).unwrap_or(rest.len())
        });
        *self.found.insert(found)
    }
}
