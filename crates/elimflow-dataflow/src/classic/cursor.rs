//! The facts at single statements, by replaying a segment's steps.
//!
//! Invariant: `facts` holds what flows into `segment`, changed by each statement in `marks`. `flips`
//! lists every one of those changes, so that a statement can be undone.

use alloc::vec::Vec;

use elimflow_graph::{Direction, NodeId};

use super::code::Step;
use super::fact_bits::FactBits;
use super::members::{Ids, Members};
use super::{Analysis, Location, Set};
use crate::Side;
use crate::genkill::FactId;

/// Gives the facts before and after any statement, "before" and "after" in program order.
///
/// Moving to another block copies one set. Within a block a move costs only the statements that it
/// passes, in either direction, so walking a block takes linear time whichever way you go.
#[derive(Debug)]
pub struct Cursor<'a, F> {
    analysis: &'a Analysis<F>,
    segment: Option<NodeId>,
    facts: FactBits,
    /// The segment's steps that are yet to be replayed: those that generate, and those that kill.
    ahead: (&'a [Step], &'a [Step]),
    flips: Vec<FactId>,
    marks: Vec<Mark<'a>>,
}

/// A statement that has been replayed, and the state before it.
#[derive(Clone, Copy, Debug)]
struct Mark<'a> {
    statement: usize,
    ahead: (&'a [Step], &'a [Step]),
    flip_count: usize,
}

impl<F> Analysis<F> {
    /// A cursor, for the facts before and after single statements.
    pub fn cursor(&self) -> Cursor<'_, F> {
        let (facts, flips, marks) = (FactBits::new(self.facts.len()), Vec::new(), Vec::new());
        Cursor { analysis: self, segment: None, facts, ahead: (&[], &[]), flips, marks }
    }
}

impl<F> Cursor<'_, F> {
    /// The facts just before a statement. `None` if there is no such statement, or if its block has
    /// no [`top`](Analysis::top).
    pub fn before(&mut self, statement: Location) -> Option<Set<'_, F>> {
        self.seek(statement, Side::Top)
    }

    /// The facts just after a statement, if it does not leave by an edge. `None` where
    /// [`before`](Self::before) is.
    pub fn after(&mut self, statement: Location) -> Option<Set<'_, F>> {
        self.seek(statement, Side::Bottom)
    }

    fn seek(&mut self, statement: Location, side: Side) -> Option<Set<'_, F>> {
        let (solved, block, index) = (&self.analysis.solved, statement.node(), statement.index());
        if index >= solved.code.segments.get(block)?.statement_count? as usize {
            return None;
        }
        let is_after = usize::from(side == Side::Bottom);
        let segment = solved.cuts.segment_at(block, (2 * index + is_after) as u32);
        if self.segment != Some(segment) {
            self.enter(segment)?;
        }

        // Facts come from the statements above the point or, backwards, from those below it.
        let is_forward = solved.code.purpose.direction() == Direction::Forward;
        let is_upstream = |statement: usize| (statement < index + is_after) == is_forward;
        while let Some(mark) = self.marks.pop_if(|mark| !is_upstream(mark.statement)) {
            self.flips.drain(mark.flip_count..).for_each(|fact| self.facts.flip(fact));
            self.ahead = mark.ahead;
        }
        while let Some(next) = self.next_statement(is_forward).filter(|&next| is_upstream(next)) {
            self.replay(next, is_forward);
        }
        Some(Set { facts: &self.analysis.facts, members: Members::Replayed(&self.facts) })
    }

    fn enter(&mut self, segment: NodeId) -> Option<()> {
        let solved = &self.analysis.solved;
        let input = solved.members(segment, Side::inflow(solved.code.purpose.direction()))?;
        self.facts.clear();
        Ids::new(input).for_each(|fact| self.facts.flip(fact));
        (self.segment, self.ahead) = (Some(segment), solved.code.steps(segment));
        self.flips.clear();
        self.marks.clear();
        Some(())
    }

    /// The next statement in flow order that has any steps.
    fn next_statement(&self, is_forward: bool) -> Option<usize> {
        let lists = [self.ahead.0, self.ahead.1].into_iter();
        match is_forward {
            true => lists.filter_map(<[Step]>::first).map(Step::statement).min(),
            false => lists.filter_map(<[Step]>::last).map(Step::statement).max(),
        }
    }

    fn replay(&mut self, statement: usize, is_forward: bool) {
        self.marks.push(Mark { statement, ahead: self.ahead, flip_count: self.flips.len() });
        let generates = take_statement(&mut self.ahead.0, statement, is_forward);
        let kills = take_statement(&mut self.ahead.1, statement, is_forward);
        if self.analysis.solved.code.purpose.kills_win() {
            self.generate(generates);
            self.kill(kills);
        } else {
            self.kill(kills);
            self.generate(generates);
        }
    }

    fn generate(&mut self, steps: &[Step]) {
        for step in steps {
            if !self.facts.contains(step.id) {
                self.flip(step.id);
            }
        }
    }

    /// A variable may have many facts of which few hold, or the other way round. So the two sorted
    /// sets take turns to skip ahead, which costs about as much as the smaller one.
    fn kill(&mut self, steps: &[Step]) {
        for step in steps {
            let mut doomed = self.analysis.solved.dependences.facts(&step.id);
            while let Some(member) = doomed.first().and_then(|&first| self.facts.first_from(first))
            {
                let found = doomed.binary_search(&member);
                if found.is_ok() {
                    self.flip(member);
                }
                doomed = &doomed[found.map_or_else(|next| next, |at| at + 1)..];
            }
        }
    }

    fn flip(&mut self, fact: FactId) {
        self.facts.flip(fact);
        self.flips.push(fact);
    }
}

/// Takes the steps of `statement` off the front of `steps` or, backwards, off their back.
fn take_statement<'a>(steps: &mut &'a [Step], statement: usize, is_forward: bool) -> &'a [Step] {
    let is_own = |step: &&Step| step.statement() == statement;
    let own;
    if is_forward {
        (own, *steps) = steps.split_at(steps.iter().take_while(is_own).count());
    } else {
        (*steps, own) = steps.split_at(steps.len() - steps.iter().rev().take_while(is_own).count());
    }
    own
}

impl<F> Clone for Cursor<'_, F> {
    fn clone(&self) -> Self {
        Self {
            facts: self.facts.clone(),
            flips: self.flips.clone(),
            marks: self.marks.clone(),
            ..*self
        }
    }
}
