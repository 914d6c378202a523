//! Explanations that reach down to the statement.
//!
//! The search is [`genkill::why`]'s, on a problem that holds only the fact in question.

use core::hash::Hash;

use elimflow_graph::{NodeId, NodeList};

use super::transfers::Step;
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
        let (transfers, fact, only) = (&self.transfers, self.fact_id(fact)?, FactId::new(0));
        let mut problem = Problem::new(transfers.direction(), transfers.meet(), 1);
        let ask =
            |problem: &Problem, side| genkill::why(graph, self.entry, problem, only, node, side);

        let phi = transfers.phi_operands(node).iter().find(|&&(operand, _)| operand == fact);
        if let (Some(&(_, phi)), Side::Bottom) = (phi, side) {
            // The read lies below all of the block's statements, so none of them matters.
            problem.set_transfer(node, [only], []);
            return Some(Explanation { blocks: ask(&problem, Side::Top)?, statement: Some(phi) });
        }

        for block in transfers.steps().nodes() {
            match transfers.last_word(block, fact) {
                Some((_, Step::Generate(_))) => problem.set_transfer(block, [only], []),
                Some((_, Step::Kill(_))) => problem.set_transfer(block, [], [only]),
                None => {}
            }
        }
        let blocks = ask(&problem, side)?;
        let is_local = matches!(blocks.reason(), Reason::Generated | Reason::Killed);
        let step = transfers.last_word(blocks.origin(), fact).filter(|_| is_local);
        Some(Explanation { blocks, statement: step.map(|(statement, _)| statement) })
    }
}
