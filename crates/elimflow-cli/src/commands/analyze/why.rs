//! `--why FACT --at BLOCK`: one fact at one place, and a shortest path that explains it.

use std::io;

use anyhow::Result;
use clap::{Args, ValueEnum};
use elimflow::dataflow::Side;
use elimflow::dataflow::genkill::{Explanation, FactId, Reason};
use elimflow::formats::Labels;
use elimflow::formats::llvm::Instruction;
use elimflow::graph::NodeId;

use super::facts::Facts;
use super::wording::Wording;
use crate::names;
use crate::naming::{Naming, Spelling, on_lines};
use crate::print::{Json, Text, indexes};
use crate::request::{Medium, NotHere, Request};

#[derive(Args)]
pub(super) struct Why {
    /// Explain this fact, by its source name, label or number, with a shortest path
    #[arg(long = "why", value_name = "FACT", requires = "at", allow_hyphen_values = true)]
    fact: Option<String>,

    /// The block that --why asks about, by its label or number, or as line:N
    #[arg(long, value_name = "BLOCK", requires = "fact")]
    at: Option<String>,

    /// The set that --why asks about [default: in]
    #[arg(long, requires = "fact")]
    side: Option<SideName>,
}

#[derive(Clone, Copy, PartialEq, Eq, ValueEnum)]
enum SideName {
    In,
    Out,
}

impl Why {
    pub(super) fn is_asked(&self) -> bool {
        self.fact.is_some()
    }

    /// The question, if there is one, in the terms of this function. `holds` tells whether a fact is
    /// in a set, to choose among variables of one name.
    pub(super) fn question(
        &self,
        request: &Request<'_, '_>,
        facts: &Facts,
        holds: impl Fn(FactId, NodeId, Side) -> bool,
    ) -> Result<Option<Question>> {
        let (Some(fact), Some(block)) = (&self.fact, &self.at) else { return Ok(None) };
        let node = request.block(block)?;
        let side = if self.side == Some(SideName::Out) { Side::Bottom } else { Side::Top };
        let fact = facts.find(request.naming, fact, |fact| holds(fact, node, side))?;
        let label = |labels: &Labels| labels.get(fact.index()).unwrap_or_default().into_owned();
        let (label, other_label) = (label(&facts.shown), facts.other.as_ref().map(label));
        Ok(Some(Question { fact, label, other_label, node, side }))
    }
}

pub(super) struct Question {
    pub(super) fact: FactId,
    label: String,
    /// The label in the spelling that is not shown.
    other_label: Option<String>,
    pub(super) node: NodeId,
    pub(super) side: Side,
}

#[derive(Clone, Copy)]
pub(super) struct Answer<'a> {
    pub(super) explanation: &'a Explanation,
    /// The instruction that decides the fact.
    pub(super) statement: Option<&'a Instruction<'a>>,
    /// The source line of that instruction.
    pub(super) line: Option<u32>,
}

impl Question {
    /// Prints the answer, which is `None` for a block that has no sets.
    pub(super) fn print(
        &self,
        request: Request<'_, '_>,
        wording: &Wording,
        answer: Option<Answer<'_>>,
    ) -> Result<()> {
        let naming = request.naming;
        let Some(answer) = answer else {
            let block = names::quoted(&naming.block(self.node));
            return Err(
                NotHere(format!("the entry does not reach {block}, so it has no sets")).into()
            );
        };
        let verdict = self.verdict(naming, wording, answer.explanation);
        let cause = cause(naming, wording, answer.explanation);
        match request.medium() {
            Medium::Text(text) => {
                let line = answer.line.filter(|_| naming.shown() == Spelling::Source);
                Ok(write_text(text, &verdict, &cause, Answer { line, ..answer })?)
            }
            Medium::Json(json) => Ok(self.write_json(json, answer)?),
            Medium::Picture(canvas) => canvas
                .draw(|it| it.explanation(&format!("{verdict}: {cause}."), answer.explanation)),
        }
    }

    fn verdict(&self, naming: &Naming<'_>, wording: &Wording, explanation: &Explanation) -> String {
        let verb = if explanation.holds() { wording.holds } else { wording.fails };
        let side = if self.side == Side::Top { "top" } else { "bottom" };
        let [fact, block] = [&*self.label, &naming.block(self.node)].map(names::quoted);
        format!("{fact} {verb} the {side} of {block}")
    }

    fn write_json(
        &self,
        json: Json<'_, '_>,
        Answer { explanation, statement, line }: Answer<'_>,
    ) -> io::Result<()> {
        let reason = match explanation.reason() {
            Reason::Generated => "generated",
            Reason::Killed => "killed",
            Reason::InBoundary => "in-boundary",
            Reason::NeverGenerated => "never-generated",
            Reason::Endless => "endless",
            _ => "other",
        };
        let mut json = json
            .field("fact", &self.label)?
            .field("node", self.node.index())?
            .field("side", if self.side == Side::Top { "in" } else { "out" })?
            .field("holds", explanation.holds())?
            .field("reason", reason)?
            .field("path", indexes(explanation.path().iter().copied()))?
            .field("statement", statement.map(|it| it.text().trim()))?;
        if let Some(label) = &self.other_label {
            json = json.field("source_fact", label)?.field("source_line", line)?;
        }
        json.close()
    }
}

fn cause(naming: &Naming<'_>, wording: &Wording, explanation: &Explanation) -> String {
    let origin = names::quoted(&naming.block(explanation.origin()));
    match explanation.reason() {
        Reason::Generated => format!("{origin} {}", wording.generated),
        Reason::Killed => format!("{origin} {}", wording.killed),
        Reason::InBoundary => "it is in the boundary, and nothing on this path kills it".to_owned(),
        Reason::NeverGenerated => wording.never_generated.to_owned(),
        Reason::Endless => "every path from here is endless, and none touches it".to_owned(),
        _ => format!("it is decided at {origin}"),
    }
}

fn write_text(
    mut text: Text<'_, '_>,
    verdict: &str,
    cause: &str,
    answer: Answer<'_>,
) -> io::Result<()> {
    text.heading(verdict)?;
    text.aside("  path       ")?;
    for (step, &node) in answer.explanation.path().iter().enumerate() {
        text.plain(if step == 0 { "" } else { " → " })?;
        text.block(node)?;
    }
    text.end_line()?;
    text.aside("  because    ")?;
    writeln!(text, "{cause}")?;
    if let Some(statement) = answer.statement {
        text.aside("  statement  ")?;
        text.name(&statement.short_text())?;
        if let Some(line) = answer.line {
            text.aside(&on_lines(line..=line).to_string())?;
        }
        text.end_line()?;
    }
    Ok(())
}
