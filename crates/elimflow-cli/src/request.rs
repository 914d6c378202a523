//! What a command is given: one function or one file, and the place for its answer.

use std::fmt;
use std::io::Write;

use anyhow::Result;
use elimflow::Illustrator;
use elimflow::formats::llvm::Body;
use elimflow::formats::{self, Definition, Function};
use elimflow::graph::{Flowgraph, NodeId};
use elimflow::picture::{Picture, Svg};

use crate::args::{Common, Format};
use crate::limits::Allowance;
use crate::naming::Naming;
use crate::print::{Json, Out, Text};

/// What the functions of one file share.
pub(crate) struct Setting<'a> {
    pub(crate) common: &'a Common,
    pub(crate) allowance: Allowance<'a>,
    /// The name of the file, if titles must tell it from others.
    pub(crate) file: Option<String>,
    /// The format of the input.
    pub(crate) format: formats::Format,
    pub(crate) has_colour: bool,
}

/// One function to answer for.
pub(crate) struct Request<'a, 'b> {
    pub(crate) function: &'a Function,
    pub(crate) body: Option<&'a Body<'a>>,
    pub(crate) naming: &'a Naming<'a>,
    pub(crate) output: Output<'a, 'b>,
}

impl<'a, 'b> Request<'a, 'b> {
    pub(crate) fn graph(&self) -> &'a Flowgraph {
        self.function.graph()
    }

    /// The function's instructions, for a task that has said that it reads them.
    pub(crate) fn body(&self) -> &'a Body<'a> {
        self.body.expect("`Task::reads_instructions` has asked for the body")
    }

    /// The block that an argument names.
    pub(crate) fn block(&self, name: &str) -> Result<NodeId> {
        Ok(self.naming.find_block(name).map_err(NotHere)?)
    }

    pub(crate) fn medium(self) -> Medium<'a, 'b> {
        let title = match &self.output.setting.file {
            // JSON has no title, and demangling would slow it down.
            _ if self.output.setting.common.format() == Format::Json => String::new(),
            Some(file) => format!("{file}: {}", self.naming.title()),
            None => self.naming.title(),
        };
        let code = self.body.filter(|_| self.output.setting.common.instructions);
        self.output.medium(self.naming, title, code)
    }
}

/// One file to answer for.
pub(crate) struct FileRequest<'a, 'b, S> {
    pub(crate) name: String,
    pub(crate) definitions: &'a [Definition<'a>],
    /// The functions that count, in the order of the text. At least one is chosen.
    pub(crate) members: &'a [Member<'a, S>],
    pub(crate) output: Output<'a, 'b>,
}

/// A function of a [`FileRequest`].
pub(crate) struct Member<'a, S> {
    pub(crate) name: &'a str,
    /// Whether `--function` names it, or is not given.
    pub(crate) is_chosen: bool,
    /// `None` if it was refused under `--keep-going`.
    pub(crate) summary: Option<S>,
}

/// Where an answer goes.
pub(crate) struct Output<'a, 'b> {
    pub(crate) setting: &'a Setting<'a>,
    pub(crate) out: &'a mut Out<'b>,
    pub(crate) pictures: &'a mut Vec<Svg>,
}

impl<'a, 'b> Output<'a, 'b> {
    /// A picture shows the instructions of `code`.
    pub(crate) fn medium<'n>(
        self,
        naming: &'n Naming<'n>,
        title: String,
        code: Option<&'n Body<'n>>,
    ) -> Medium<'n, 'b>
    where
        'a: 'n,
    {
        match self.setting.common.format() {
            Format::Text => {
                Medium::Text(Text::new(self.out, naming, title, self.setting.has_colour))
            }
            Format::Json => Medium::Json(Json::new(self.out, naming)),
            Format::Dot | Format::Svg => {
                Medium::Picture(Canvas { output: self, naming, title, code })
            }
        }
    }
}

/// The way to give an answer in the chosen format.
pub(crate) enum Medium<'a, 'b> {
    Text(Text<'a, 'b>),
    Json(Json<'a, 'b>),
    Picture(Canvas<'a, 'b>),
}

pub(crate) struct Canvas<'a, 'b> {
    output: Output<'a, 'b>,
    naming: &'a Naming<'a>,
    title: String,
    code: Option<&'a Body<'a>>,
}

impl Canvas<'_, '_> {
    /// Shows the picture that `draw` makes with the function's illustrator.
    pub(crate) fn draw(
        self,
        draw: impl FnOnce(&Illustrator<'_, Flowgraph>) -> Picture,
    ) -> Result<()> {
        let mut illustrator = Illustrator::of(self.naming.function())
            .with_title(&self.title)
            .with_labels(|node| self.naming.block(node));
        if let Some(body) = self.code {
            let lines = |node| body.instructions(node).iter().map(|it| self.naming.instruction(it));
            illustrator = illustrator.with_code(|node| Vec::from_iter(lines(node)).join("\n"));
        }
        let mut picture = draw(&illustrator);
        if let Some(file) = self.naming.source_file() {
            picture.add_note(&format!("Lines are those of {file}."));
        }
        self.show(&picture)
    }

    pub(crate) fn show(self, picture: &Picture) -> Result<()> {
        let Output { setting, out, pictures } = self.output;
        if setting.common.format() == Format::Svg {
            pictures.push(picture.to_svg(&setting.allowance.svg_options())?);
            return Ok(());
        }
        Ok(out.write_all(picture.to_dot().as_bytes())?)
    }
}

/// An argument names something that this function lacks. If the run has several functions, this one
/// is passed over.
#[derive(Debug)]
pub(crate) struct NotHere(pub(crate) String);

impl fmt::Display for NotHere {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.0)
    }
}

impl std::error::Error for NotHere {}
