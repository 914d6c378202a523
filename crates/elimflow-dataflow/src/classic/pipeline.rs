//! The stages that the four analyses share: read, cut, summarise and solve.

use alloc::boxed::Box;
use alloc::vec::Vec;

use elimflow_graph::{NodeId, NodeList};

use super::analysis::Solved;
use super::code::Purpose;
use super::cuts::Cutter;
use super::numbering::Numbering;
use super::reaching::Site;
use super::read::Reader;
use super::recycled::{MOST_RECYCLED_SIZE, Recyclable, Recycled, define_swap_spare};
use super::summary::Summary;
use super::{Analysis, AnalysisError, Statements};
use crate::genkill::{Engine, Options, check_entry};

/// The buffers that no result keeps.
#[derive(Clone, Debug, Default)]
pub(super) struct Pipeline {
    pub(super) reader: Reader,
    pub(super) sites: Vec<Site>,
    cutter: Option<Box<Cutter>>,
    summary: Summary,
    engine: Engine,
    /// Whether the buffers have ever served a large function.
    has_grown: bool,
}

impl Pipeline {
    /// The analysis that `solve` makes, with buffers that are borrowed for the call.
    #[inline]
    pub(super) fn run_once<F>(
        solve: impl FnOnce(&mut Self, &mut Analysis<F>) -> Result<(), AnalysisError>,
    ) -> Result<Analysis<F>, AnalysisError> {
        let mut analysis = Analysis::empty();
        solve(&mut Recycled::<Self>::take(), &mut analysis)?;
        Ok(analysis)
    }

    /// Fills the code and the cuts of `solved`.
    #[inline]
    pub(super) fn read<I: Statements>(
        &mut self,
        ir: &I,
        purpose: Purpose,
        solved: &mut Solved,
        variables: &mut Numbering<I::Variable>,
        expressions: &mut Numbering<I::Expression>,
    ) -> Result<(), AnalysisError> {
        let Solved { code, cuts, has_grown, .. } = solved;
        let outcome = self.reader.read(ir, purpose, code, variables, expressions);
        let size = code.size() + variables.len() + self.reader.operands.len();
        *has_grown |= size > MOST_RECYCLED_SIZE;
        self.has_grown |= size > MOST_RECYCLED_SIZE;
        outcome?;
        cuts.clear();
        if !code.edge_mentions.is_empty() {
            self.cutter.get_or_insert_default().cut(ir, code, cuts);
        }
        Ok(())
    }

    /// Solves the code of `solved`, whose dependences are set. A backward analysis has no `entry`.
    pub(super) fn solve(
        &mut self,
        graph: &impl NodeList,
        entry: Option<NodeId>,
        fact_count: usize,
        options: &Options,
        solved: &mut Solved,
    ) -> Result<(), AnalysisError> {
        let Solved { code, cuts, dependences, facts_of_bits, solution, .. } = solved;
        // The reader saw whole blocks, so what it found does not hold for their segments.
        let is_known = code.purpose == Purpose::Live && cuts.is_empty();
        let exposed = is_known.then_some(&mut self.reader.exposed.found);
        let sets = self.summary.local_sets(code, dependences, fact_count, exposed, facts_of_bits);
        // Backwards, the entry affects no answer, so any node will do.
        let Some(entry) = entry.or_else(|| graph.nodes().next()) else {
            solution.clear();
            return Ok(());
        };
        check_entry(graph, entry)?;
        solved.entry = entry;
        if cuts.is_empty() {
            self.engine.solve(graph, entry, &sets, options, solution)?;
        } else {
            self.engine.solve(cuts, entry, &sets, options, solution)?;
        }
        Ok(())
    }
}

impl Recyclable for Pipeline {
    fn is_small(&self) -> bool {
        !self.has_grown
    }

    define_swap_spare!(Pipeline);
}
