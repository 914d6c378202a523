//! The four classic analyses of LLVM IR, and the labels of their facts.

use std::hash::Hash;

use anyhow::Result;
use elimflow::dataflow::classic::{Analysis, AnalysisError, Definition};
use elimflow::dataflow::genkill::Options;
use elimflow::formats::Labels;
use elimflow::llvm::Code;

use super::facts::Facts;
use super::sets;
use super::why::{Answer, Why};
use super::wording::{self, Wording};
use crate::naming::{Spelling, on_lines};
use crate::request::Request;

type Solve<'a, F> = fn(&Code<'a>, &Options) -> Result<Analysis<F>, AnalysisError>;

/// A request for one of these analyses.
pub(super) struct Classic<'a, 'b> {
    pub(super) request: Request<'a, 'b>,
    pub(super) why: &'a Why,
    pub(super) options: Options,
}

impl<'a> Classic<'a, '_> {
    pub(super) fn live(self) -> Result<()> {
        let naming = self.request.naming;
        let live = Code::new(self.request.body()).live_variables(&self.options)?;
        self.print(&wording::LIVE, &live, |spelling| {
            Ok(live.facts().as_slice().iter().map(|it| naming.value_in(spelling, it)).collect())
        })
    }

    pub(super) fn reaching(self) -> Result<()> {
        let naming = self.request.naming;
        self.solve(&wording::REACHING, Code::reaching_definitions, |code, spelling, stores| {
            let info = naming.debug_info().filter(|_| spelling == Spelling::Source);
            let label = |store: &Definition<&str>| {
                let (label, at) = (code.store_label(store).unwrap_or_default(), store.location());
                match info.and_then(|info| info.line(at.node(), at.index())) {
                    Some(line) => format!("{label}{}", on_lines(line..=line)),
                    None => label,
                }
            };
            stores.iter().map(label).collect()
        })
    }

    pub(super) fn expressions(self, wording: &Wording, solve: Solve<'a, String>) -> Result<()> {
        self.solve(wording, solve, |_, _, expressions| expressions.iter().collect())
    }

    /// Answers an analysis whose facts contain names. The other spelling, where it is needed, takes
    /// a second solution, whose facts have the same order.
    fn solve<F: Eq + Hash>(
        self,
        wording: &Wording,
        solve: Solve<'a, F>,
        labels: impl Fn(&Code<'a>, Spelling, &[F]) -> Labels,
    ) -> Result<()> {
        let (naming, options) = (self.request.naming, self.options.clone());
        let body = self.request.body();
        let code = naming.code(naming.shown(), body);
        let analysis = solve(&code, &options)?;
        self.print(wording, &analysis, |spelling| {
            if spelling == naming.shown() {
                return Ok(labels(&code, spelling, analysis.facts().as_slice()));
            }
            let code = naming.code(spelling, body);
            Ok(labels(&code, spelling, solve(&code, &options)?.facts().as_slice()))
        })
    }

    /// `labels` spells all facts.
    fn print<F: Eq + Hash>(
        self,
        wording: &Wording,
        analysis: &Analysis<F>,
        labels: impl Fn(Spelling) -> Result<Labels>,
    ) -> Result<()> {
        let Self { request, why, .. } = self;
        let set = |node, side| analysis.at(node, side).map(|set| set.ids());
        let facts = Facts::new(&request, why.is_asked(), labels)?;
        let holds =
            |fact, node, side| set(node, side).is_some_and(|mut set| set.any(|it| it == fact));
        let Some(question) = why.question(&request, &facts, holds)? else {
            return sets::print(request, wording, &facts, set);
        };
        let (body, fact) = (request.body(), &analysis.facts()[question.fact]);
        let explanation = analysis.why(request.graph(), fact, question.node, question.side);
        let answer = explanation.as_ref().map(|explanation| {
            let at = explanation.statement();
            let statement = at.and_then(|at| body.instructions(at.node()).get(at.index()));
            let line = at.zip(request.naming.debug_info());
            let line = line.and_then(|(at, info)| info.line(at.node(), at.index()));
            Answer { explanation: explanation.blocks(), statement, line }
        });
        question.print(request, wording, answer)
    }
}
