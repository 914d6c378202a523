//! Explanations that reach down to the statement.
//!
//! The search is [`genkill::why`]'s, on a problem that holds only the fact in question.

use core::hash::Hash;

use elimflow_graph::{NodeId, NodeList};

use super::analysis::Solved;
use super::{Analysis, Location};
use crate::Side;
use crate::genkill::{self, FactId, Problem, Reason};

/// Why a fact holds at one end of a block, or does not: the answer of [`Analysis::why`].
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Explanation {
    blocks: genkill::Explanation,
    statement: Option<Location>,
}

impl Explanation {
    /// The verdict, its reason and a shortest path of blocks that shows it.
    pub fn blocks(&self) -> &genkill::Explanation {
        &self.blocks
    }

    /// The statement that generates or kills the fact, if one does. It lies in the path's origin,
    /// unless it is a phi: the path ends at the predecessor where the phi reads its operand.
    pub fn statement(&self) -> Option<Location> {
        self.statement
    }
}

impl<F: Eq + Hash> Analysis<F> {
    /// Explains why `fact` holds, or does not, at one side of `node`, as [`genkill::why`] does.
    /// `graph` must be the graph that was analysed. It takes time linear in the IR.
    ///
    /// It gives `None` for an unknown fact, and where [`at`](Self::at) does.
    ///
    /// ```
    #[doc = include_str!("example_ir.md")]
    /// use elimflow_dataflow::classic::{self, Location};
    /// use elimflow_dataflow::Side;
    ///
    /// let function = Function::new(&[&["x = 1"], &[], &["y = 2", "z = x"]]);
    /// let [entry, body, exit] = [0, 1, 2].map(NodeId::new);
    /// let live = classic::live_variables(&function, &Default::default())?;
    ///
    /// let why = live.why(&function, &"x", entry, Side::Bottom).unwrap();
    /// assert_eq!(why.blocks().path(), [entry, body, exit]);
    /// assert_eq!(why.statement(), Some(Location::new(exit, 1)));
    /// # Ok::<(), classic::AnalysisError>(())
    /// ```
    pub fn why(
        &self,
        graph: &impl NodeList,
        fact: &F,
        node: NodeId,
        side: Side,
    ) -> Option<Explanation> {
        let (solved, fact) = (&self.solved, self.fact_id(fact)?);
        let segment = solved.segment(node, side)?;
        if solved.cuts.is_empty() {
            return solved.why(graph, fact, segment, side);
        }
        let mut explanation = solved.why(&solved.cuts, fact, segment, side)?;
        let cuts = &solved.cuts;
        explanation.blocks.join_nodes(|at| cuts.is_block(at), |at| cuts.block(at));
        Some(explanation)
    }
}

impl Solved {
    /// Explains a fact at one side of a segment. `graph` is the graph of the segments.
    fn why(
        &self,
        graph: &impl NodeList,
        fact: FactId,
        segment: NodeId,
        side: Side,
    ) -> Option<Explanation> {
        let (purpose, only) = (self.code.purpose, FactId::new(0));
        let mut problem = Problem::new(purpose.direction(), purpose.meet(), 1);
        let ask =
            |problem: &Problem, side| genkill::why(graph, self.entry, problem, only, segment, side);

        if let (Some(phi), Side::Bottom) = (self.phi_that_reads(segment, fact), side) {
            // The read lies below all of the segment's statements, so none of them matters.
            problem.set_transfer(segment, [only], []);
            return Some(Explanation { blocks: ask(&problem, Side::Top)?, statement: Some(phi) });
        }

        for segment in self.code.segments.keys() {
            match self.deciding_statement(segment, fact) {
                Some((_, true)) => problem.set_transfer(segment, [only], []),
                Some((_, false)) => problem.set_transfer(segment, [], [only]),
                None => {}
            }
        }
        let blocks = ask(&problem, side)?;
        let is_local = matches!(blocks.reason(), Reason::Generated | Reason::Killed);
        let decision = self.deciding_statement(blocks.origin(), fact).filter(|_| is_local);
        Some(Explanation { blocks, statement: decision.map(|(statement, _)| statement) })
    }

    /// The statement that decides whether `fact` leaves a segment, if any does, and whether it does.
    fn deciding_statement(&self, segment: NodeId, fact: FactId) -> Option<(Location, bool)> {
        self.code.segments.get(segment)?;
        let ((generates, kills), variables) =
            (self.code.steps(segment), self.dependences.variables(&fact));
        let generates = generates.iter().filter(|step| step.id == fact).map(|step| (step, true));
        let kills = kills.iter().filter(|step| variables.binary_search(&step.id).is_ok());
        let steps = generates.chain(kills.map(|step| (step, false)));
        let last = steps.max_by_key(|&(step, holds)| self.code.purpose.rank(step, !holds));
        let own = last.map(|(step, holds)| (self.cuts.location(step), holds));
        own.or_else(|| Some((self.phi_that_reads(segment, fact)?, true)))
    }

    fn phi_that_reads(&self, segment: NodeId, variable: FactId) -> Option<Location> {
        self.phi_uses(segment).iter().find(|used| used.variable == variable).map(|used| used.phi())
    }
}
