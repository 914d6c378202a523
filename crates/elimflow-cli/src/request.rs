//! What a command is given: one function, and the place for its answer.

use std::fmt;
use std::io::Write;

use anyhow::Result;
use elimflow::Illustrator;
use elimflow::formats::llvm::Body;
use elimflow::formats::picture::{Picture, Svg};
use elimflow::formats::{self, Function};
use elimflow::graph::{Flowgraph, NodeId};

use crate::args::{Common, Format};
use crate::limits::Allowance;
use crate::names;
use crate::naming::Naming;
use crate::print::{Json, Out, Text};

/// What the functions of one file share.
pub(crate) struct Setting<'a> {
    pub(crate) common: &'a Common,
    pub(crate) allowance: Allowance<'a>,
    /// The name of the file, if the run has several.
    pub(crate) file: Option<String>,
    /// The format of the input.
    pub(crate) format: formats::Format,
    pub(crate) has_colour: bool,
}

pub(crate) struct Request<'a, 'b> {
    pub(crate) function: &'a Function,
    pub(crate) body: Option<&'a Body<'a>>,
    pub(crate) naming: &'a Naming<'a>,
    pub(crate) setting: &'a Setting<'a>,
    pub(crate) out: &'a mut Out<'b>,
    pub(crate) pictures: &'a mut Vec<Svg>,
}

/// The way to give an answer in the chosen format.
pub(crate) enum Medium<'a, 'b> {
    Text(Text<'a, 'b>),
    Json(Json<'a, 'b>),
    Picture(Canvas<'a, 'b>),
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
        Ok(NodeId::new(names::find("block", name, self.function.labels()).map_err(NotHere)?))
    }

    pub(crate) fn medium(self) -> Medium<'a, 'b> {
        match self.setting.common.format() {
            Format::Text => {
                let (title, has_colour) = (self.title(), self.setting.has_colour);
                Medium::Text(Text::new(self.out, self.naming, title, has_colour))
            }
            Format::Json => Medium::Json(Json::new(self.out, self.function)),
            Format::Dot | Format::Svg => Medium::Picture(Canvas(self)),
        }
    }

    fn title(&self) -> String {
        let name = self.function.name().map_or("(unnamed)".into(), names::demangled);
        match &self.setting.file {
            Some(file) => format!("{file}: {name}"),
            None => name.into_owned(),
        }
    }
}

pub(crate) struct Canvas<'a, 'b>(Request<'a, 'b>);

impl Canvas<'_, '_> {
    pub(crate) fn draw(
        self,
        draw: impl FnOnce(&Illustrator<'_, Flowgraph>) -> Picture,
    ) -> Result<()> {
        let Self(request) = self;
        let illustrator = Illustrator::of(request.function).with_title(request.title());
        let picture = draw(&illustrator.with_labels(|node| request.naming.block(node)));
        let Setting { common, allowance, .. } = request.setting;
        if common.format() == Format::Svg {
            request.pictures.push(picture.to_svg(&allowance.svg_options())?);
            return Ok(());
        }
        Ok(request.out.write_all(picture.to_dot().as_bytes())?)
    }
}

/// The question names something that this function lacks. Among several, it is passed over.
#[derive(Debug)]
pub(crate) struct NotHere(pub(crate) String);

impl fmt::Display for NotHere {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.0)
    }
}

impl std::error::Error for NotHere {}
