//! What each statement does to the facts, in the one form that all four analyses share.
//!
//! A statement never lists the facts that it kills. It names a variable, and the facts that depend
//! on each variable are stored once, as runs of consecutive ids. So the statements take linear
//! space, however many facts a variable has.

use alloc::vec::Vec;
use core::ops::Range;

use elimflow_graph::{Direction, IdLists, NodeId};

use super::Location;
use super::code::{Listing, VariableId};
use crate::genkill::{FactId, Meet};

/// One change to the set of facts.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Step {
    Generate(FactId),
    /// Removes every fact that depends on the variable.
    Kill(VariableId),
}

/// Which facts depend on which variables.
#[derive(Clone, Debug)]
pub(super) struct Dependences {
    variables: IdLists<FactId, VariableId>,
    runs: IdLists<VariableId, Range<usize>>,
}

impl Dependences {
    /// The pairs may come in any order, and repeat.
    pub(super) fn new(
        variable_count: usize,
        fact_count: usize,
        mut pairs: Vec<(VariableId, FactId)>,
    ) -> Self {
        pairs.sort_unstable();
        pairs.dedup();
        let runs =
            pairs.chunk_by(|one, next| one.0 == next.0 && one.1.index() + 1 == next.1.index());
        let runs = runs.map(|run| (run[0].0, run[0].1.index()..run[0].1.index() + run.len()));
        let turned = pairs.iter().map(|&(variable, fact)| (fact, variable));
        Self {
            variables: IdLists::grouped(fact_count, turned),
            runs: IdLists::grouped(variable_count, runs),
        }
    }

    pub(super) fn variable_count(&self) -> usize {
        self.runs.len()
    }

    pub(super) fn fact_count(&self) -> usize {
        self.variables.len()
    }

    /// The variables that `fact` depends on, ascending.
    pub(super) fn variables(&self, fact: FactId) -> &[VariableId] {
        self.variables.get(fact)
    }

    /// The indexes of the facts that depend on `variable`.
    pub(super) fn runs(&self, variable: VariableId) -> impl Iterator<Item = Range<usize>> {
        self.runs.get(variable).iter().cloned()
    }
}

/// The transfer functions of an analysis, statement by statement.
#[derive(Clone, Debug)]
pub(super) struct Transfers {
    direction: Direction,
    meet: Meet,
    /// Each statement's steps, in the order in which facts flow through them.
    steps: Listing<Step>,
    dependences: Dependences,
    /// The variables that phis read at the bottom of each node, ascending, each with its first
    /// phi. Only liveness has any.
    phi_operands: IdLists<NodeId, (FactId, Location)>,
}

impl Transfers {
    pub(super) fn new(
        direction: Direction,
        meet: Meet,
        steps: Listing<Step>,
        dependences: Dependences,
    ) -> Self {
        Self { direction, meet, steps, dependences, phi_operands: IdLists::new() }
    }

    pub(super) fn with_phi_operands(self, mut operands: Vec<(NodeId, (FactId, Location))>) -> Self {
        operands.sort_unstable();
        operands.dedup_by_key(|&mut (node, (fact, _))| (node, fact));
        let len = operands.last().map_or(0, |(node, _)| node.index() + 1);
        Self { phi_operands: IdLists::grouped(len, operands.iter().copied()), ..self }
    }

    pub(super) fn direction(&self) -> Direction {
        self.direction
    }

    pub(super) fn meet(&self) -> Meet {
        self.meet
    }

    pub(super) fn steps(&self) -> &Listing<Step> {
        &self.steps
    }

    pub(super) fn dependences(&self) -> &Dependences {
        &self.dependences
    }

    pub(super) fn phi_operands(&self, node: NodeId) -> &[(FactId, Location)] {
        self.phi_operands.get(node)
    }

    /// The statement of `node` that facts reach after `passed` others.
    pub(super) fn in_flow_order(&self, node: NodeId, passed: usize) -> Location {
        let index = match self.direction {
            Direction::Forward => passed,
            Direction::Backward => self.steps.statement_count(node) - 1 - passed,
        };
        Location::new(node, index)
    }

    /// The steps of `node`, first the one that has the last word. A phi operand is generated where
    /// facts enter the block, so that the block's own definition hides it from the top.
    pub(super) fn against_flow(&self, node: NodeId) -> impl Iterator<Item = (Location, Step)> {
        let passed = (0..self.steps.statement_count(node)).rev();
        let own = passed.map(move |passed| self.in_flow_order(node, passed)).flat_map(|location| {
            self.steps.statement(location).iter().rev().map(move |&step| (location, step))
        });
        own.chain(self.phi_operands(node).iter().map(|&(fact, phi)| (phi, Step::Generate(fact))))
    }

    /// The step of `node` that decides whether `fact` leaves it, if any does.
    pub(super) fn last_word(&self, node: NodeId, fact: FactId) -> Option<(Location, Step)> {
        let variables = self.dependences.variables(fact);
        self.against_flow(node).find(|&(_, step)| match step {
            Step::Generate(generated) => generated == fact,
            Step::Kill(variable) => variables.binary_search(&variable).is_ok(),
        })
    }
}
