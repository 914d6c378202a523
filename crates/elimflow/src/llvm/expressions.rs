//! Recovers source expressions from temporaries.
//!
//! First each temporary gets a term: a tree of pure operators over constants and loaded variables.
//! A temporary is *fresh* where it still equals its term, because no path from its instruction has
//! stored to a variable of the term. An instruction computes its term only if all its operands are
//! fresh there. Within a block that is a matter of order. Across blocks it is itself a problem of
//! available expressions, with one fact for each temporary that is used outside its block.
//!
//! ```text
//! %old = load i32, ptr %n     ; term `n`, fresh
//! %a = add i32 %old, 1        ; computes `n + 1`
//! store i32 %a, ptr %n        ; `%old` and `%a` are no longer fresh
//! %b = mul i32 %old, 2        ; term `n * 2`, but it does not compute that
//! ```

mod labels;
mod operators;
mod terms;

use elimflow_dataflow::classic::{Analyser, Analysis, AnalysisError};
use elimflow_dataflow::genkill::Options;
use elimflow_formats::llvm::{Instruction, ValueId};
use elimflow_graph::{DepthFirst, IdMap, NodeId, NodeList};

use self::terms::{TermId, Terms};
use super::Code;
use super::reading::Reading;

impl<'a> Code<'a> {
    /// The expressions over variables and constants that are available at each block.
    ///
    /// A fact is the text that a programmer would write, such as `a + b`, whichever temporaries hold
    /// the operands, and different expressions have different texts. An instruction computes an
    /// expression only if no store has changed an operand since its load. Calls and other loads are
    /// no expressions, nor is a tree of more than 255 operators and operands.
    ///
    /// ```
    /// # use elimflow::formats::{ReadOptions, read};
    /// let text = "
    ///     define i32 @f() {
    ///       %n = alloca i32
    ///       %old = load i32, ptr %n
    ///       %twice = mul nsw i32 %old, 2
    ///       ret i32 %twice
    ///     }";
    /// let document = read(text.as_bytes(), &ReadOptions::new())?;
    /// let body = document.definitions().next().unwrap().body()?;
    /// let available = elimflow::llvm::Code::new(&body).available_expressions(&Default::default())?;
    /// assert!(available.bottom(body.function().graph().entry()).unwrap().iter().eq(["n * 2"]));
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    ///
    /// # Errors
    ///
    /// If the solver, which runs at most twice, passes a limit of `options`.
    pub fn available_expressions(
        &self,
        options: &Options,
    ) -> Result<Analysis<String>, AnalysisError> {
        self.analyse_terms(options, |analyser| analyser.available_expressions())
    }

    /// The expressions that are very busy at each block. The facts are those of
    /// [`available_expressions`](Self::available_expressions).
    ///
    /// # Errors
    ///
    /// If the solver, which runs at most twice, passes a limit of `options`.
    pub fn very_busy_expressions(
        &self,
        options: &Options,
    ) -> Result<Analysis<String>, AnalysisError> {
        self.analyse_terms(options, |analyser| analyser.very_busy_expressions())
    }

    /// Has `analyse` solve for the terms, and gives each fact as a programmer would write it.
    fn analyse_terms(
        &self,
        options: &Options,
        analyse: fn(Analyser<'_, ValueId, usize>) -> Result<Analysis<usize>, AnalysisError>,
    ) -> Result<Analysis<String>, AnalysisError> {
        let solve =
            |reading: &Reading| analyse(Analyser::new(&reading.context).with_options(options));
        self.reading.with(|reading| {
            if let Some(labels) = &reading.labels {
                return Ok(solve(reading)?.map_facts(|term| labels[term].clone()));
            }
            let terms = self.read_terms(reading, options)?;
            let analysis = solve(reading)?;
            let facts =
                Vec::from_iter(analysis.facts().as_slice().iter().map(|&it| TermId::new(it)));
            let labels = reading.labels.insert(labels::distinct(self, &terms, &facts).into());
            Ok(analysis.map_facts(|term| labels[term].clone()))
        })
    }

    /// Reads the function, with each result that equals its term as a computation of that.
    fn read_terms(
        &self,
        reading: &mut Reading,
        options: &Options,
    ) -> Result<Terms<'a>, AnalysisError> {
        let order = definitions_first(self);
        let terms = Terms::new(self, &order);
        let fresh = fresh_across_blocks(self, reading, &terms, options)?;
        let exact = exact_terms(self, &order, &terms, fresh);
        self.read_expressions(reading, &|result| {
            let term = exact[result].filter(|&term| terms.is_fact(term))?;
            Some((term.index(), terms.reads(term)))
        });
        Ok(terms)
    }
}

/// Every block, with each reachable one after those that dominate it. The description depends on this
/// order, so no context can give it.
fn definitions_first(code: &Code<'_>) -> Vec<NodeId> {
    let search = DepthFirst::new(code, NodeId::new(0));
    search
        .reverse_postorder()
        .chain(code.nodes().filter(|&node| !search.is_reachable(node)))
        .collect()
}

/// The values from which an instruction computes its own.
fn inputs(instruction: &Instruction<'_>) -> impl Iterator<Item = ValueId> {
    let operands = if instruction.opcode() == "load" { &[] } else { instruction.operands() };
    operands.iter().filter_map(|operand| operand.value())
}

/// Where each temporary is fresh, for those that feed a term in another block. `None` if
/// there is no such temporary, as in most functions.
fn fresh_across_blocks(
    code: &Code<'_>,
    reading: &mut Reading,
    terms: &Terms<'_>,
    options: &Options,
) -> Result<Option<Analysis<usize>>, AnalysisError> {
    let mut home = IdMap::filled(code.body.value_count(), None);
    let mut travels = IdMap::filled(code.body.value_count(), false);
    for node in code.nodes() {
        for instruction in code.body.instructions(node) {
            if let Some(result) = instruction.result().filter(|&result| terms.of(result).is_some())
            {
                inputs(instruction).for_each(|input| travels[input] |= home[input] != Some(node));
                home[result] = Some(node);
            }
        }
    }
    if !travels.as_slice().contains(&true) {
        return Ok(None);
    }
    code.read_expressions(reading, &|result| {
        terms.of(result).filter(|_| travels[result]).map(|it| (result.index(), terms.reads(it)))
    });
    Analyser::new(&reading.context).with_options(options).available_expressions().map(Some)
}

/// The term of each result that equals it when it is computed.
fn exact_terms(
    code: &Code<'_>,
    order: &[NodeId],
    terms: &Terms<'_>,
    fresh: Option<Analysis<usize>>,
) -> IdMap<ValueId, Option<TermId>> {
    let mut exact = IdMap::filled(code.body.value_count(), None);
    // When the walk last saw each temporary computed, and each variable stored.
    let (mut written_at, mut now) = (IdMap::filled(code.body.value_count(), 0), 0_usize);
    for &node in order {
        let (top, fresh_at_top) = (now, fresh.as_ref().and_then(|fresh| fresh.top(node)));
        for (instruction, access) in code.statements(node) {
            now += 1;
            let is_fresh = |input: ValueId| {
                let since = written_at[input].max(top);
                (since > top || fresh_at_top.is_some_and(|fresh| fresh.contains(&input.index())))
                    && exact[input].is_some_and(|term| {
                        terms.reads(term).iter().all(|&variable| written_at[variable] <= since)
                    })
            };
            if let Some(result) = instruction.result() {
                exact[result] = terms.of(result).filter(|_| inputs(instruction).all(is_fresh));
            }
            if let Some(written) = access.stored().or(instruction.result()) {
                written_at[written] = now;
            }
        }
    }
    exact
}
