//! Sparse Gaussian elimination over an algebra: ELIMINATE and SOLVE of Tarjan, "Fast algorithms for
//! solving path problems" (1981). The solvers use it for cycles that have several ways in.
//!
//! Each unknown stands for the paths to one node. Its equation has a constant, for the paths that
//! enter from outside, and a term for each unknown that has an edge to it. Elimination takes one
//! unknown at a time, the pivot, solves its equation for it, and substitutes the result into the
//! remaining equations. Then the pivots are solved from the last to the first. For example:
//!
//! ```text
//! x = a ∪ y·c             y = b ∪ x·d
//! pivot x:                y = (b ∪ a·d) ∪ y·(c·d)
//! pivot y:                y = (b ∪ a·d)·(c·d)*
//! substitute back:        x = a ∪ y·c, with that y
//! ```
//!
//! Invariant: a term between two remaining unknowns holds the paths from one to the other that pass
//! only eliminated unknowns. A path passes the pivot or does not, so substitution adds only paths
//! that the term lacked, and each path is counted once.
//!
//! The [order of the pivots](crate::pivots) keeps the work to about one product a node on real code.
//! It is O(n³) at worst.

use alloc::vec::Vec;

use elimflow_expr::Algebra;
use elimflow_graph::{IdMap, define_id};
use hashbrown::HashMap;
use hashbrown::hash_map::Entry;

use crate::budget::{Budget, BudgetError, Work};
use crate::pivots::PivotOrder;

define_id! {
    struct TermId;
}

/// The equations `x[target] = constant[target] ∪ ⋃ x[source]·coefficient[source, target]`, over
/// unknowns numbered from 0. The algebra never sees a constant or a coefficient that is absent.
///
/// Call [`reset`](Self::reset), add the parts, [`solve`](Self::solve), then read each
/// [`value`](Self::value). The buffers are kept for the next system.
#[derive(Clone, Debug)]
pub(crate) struct LinearSystem<V> {
    unknowns: Vec<Unknown<V>>,
    terms: IdMap<TermId, Term<V>>,
    /// The terms between remaining unknowns, by their source and target.
    remaining: HashMap<(u32, u32), TermId>,
    order: PivotOrder,
    /// The eliminated unknowns, in that order.
    pivots: Vec<u32>,
    /// The terms that enter and leave the current pivot.
    entering: Vec<TermId>,
    leaving: Vec<TermId>,
    /// Scratch space for [`least_remaining_cost`](Self::least_remaining_cost).
    degrees: Vec<u32>,
}

#[derive(Clone, Debug)]
struct Unknown<V> {
    /// The constant, and in the end the solution.
    value: Option<V>,
    /// The coefficient of the unknown in its own equation.
    cycle: Option<V>,
    first_entering: Option<TermId>,
    first_leaving: Option<TermId>,
    /// The lists keep the terms of eliminated neighbours, but these counts do not.
    entering_count: u32,
    leaving_count: u32,
    /// Its place among the pivots, or [`REMAINING`].
    turn: u32,
}

const REMAINING: u32 = u32::MAX;

/// Before a pivot with this many products for each unknown, we check that the budget can pay for the
/// whole rest. The check sorts the unknowns, which is cheap only beside a pivot that large.
const FORECAST_THRESHOLD: u64 = 16;

impl<V> Unknown<V> {
    /// The products that it would take to eliminate it now.
    fn cost(&self) -> u64 {
        u64::from(self.entering_count) * u64::from(self.leaving_count)
    }
}

#[derive(Clone, Debug)]
struct Term<V> {
    source: u32,
    target: u32,
    coefficient: V,
    next_entering: Option<TermId>,
    next_leaving: Option<TermId>,
}

impl<V> Default for LinearSystem<V> {
    fn default() -> Self {
        Self {
            unknowns: Vec::new(),
            terms: IdMap::new(),
            remaining: HashMap::new(),
            order: PivotOrder::default(),
            pivots: Vec::new(),
            entering: Vec::new(),
            leaving: Vec::new(),
            degrees: Vec::new(),
        }
    }
}

impl<V: Clone> LinearSystem<V> {
    /// Starts a system of `unknown_count` empty equations.
    pub(crate) fn reset(&mut self, unknown_count: usize) {
        self.unknowns.clear();
        self.unknowns.resize_with(unknown_count, || Unknown {
            value: None,
            cycle: None,
            first_entering: None,
            first_leaving: None,
            entering_count: 0,
            leaving_count: 0,
            turn: REMAINING,
        });
        self.terms.clear();
        // Solving leaves the table empty, and then this is O(1) however large it has grown.
        self.remaining.clear();
        self.pivots.clear();
    }

    /// Adds `paths` to the constant of `target`.
    pub(crate) fn add_constant(
        &mut self,
        algebra: &mut impl Algebra<Value = V>,
        target: usize,
        paths: V,
    ) {
        accumulate(algebra, &mut self.unknowns[target].value, paths);
    }

    /// Adds `paths` to the coefficient of `source` in the equation of `target`, which may be itself.
    pub(crate) fn add_coefficient(
        &mut self,
        algebra: &mut impl Algebra<Value = V>,
        source: usize,
        target: usize,
        paths: V,
    ) {
        debug_assert!([source, target].iter().all(|&end| self.unknowns[end].turn == REMAINING));
        if source == target {
            return accumulate(algebra, &mut self.unknowns[target].cycle, paths);
        }
        match self.remaining.entry((source as u32, target as u32)) {
            Entry::Occupied(entry) => {
                let coefficient = &mut self.terms[*entry.get()].coefficient;
                *coefficient = algebra.alt(coefficient, &paths);
            }
            Entry::Vacant(entry) => {
                let id = *entry.insert(self.terms.push(Term {
                    source: source as u32,
                    target: target as u32,
                    coefficient: paths,
                    next_entering: self.unknowns[target].first_entering,
                    next_leaving: self.unknowns[source].first_leaving,
                }));
                self.unknowns[target].first_entering = Some(id);
                self.unknowns[target].entering_count += 1;
                self.unknowns[source].first_leaving = Some(id);
                self.unknowns[source].leaving_count += 1;
            }
        }
    }

    /// Finds the sum of all paths to each unknown. A step of the budget is one new product of two
    /// coefficients, and a pivot is paid for before it is taken. A dense system that cannot be
    /// finished is refused at once.
    pub(crate) fn solve(
        &mut self,
        algebra: &mut impl Algebra<Value = V>,
        budget: &mut Budget,
    ) -> Result<(), BudgetError> {
        let work = Work::Group { node_count: self.unknowns.len() };
        self.order.reset(self.unknowns.iter().map(Unknown::cost));
        while let Some((pivot, cost)) = self.order.take(|unknown| self.unknowns[unknown].cost()) {
            if cost >= FORECAST_THRESHOLD * self.unknowns.len() as u64 {
                budget.afford(self.least_remaining_cost(), work)?;
            }
            budget.spend_on_pivot(cost, work)?;
            self.detach(pivot as u32);
            self.break_cycle(algebra, pivot as u32);
            self.substitute(algebra, pivot as u32);
            self.requeue_neighbours();
        }
        debug_assert!(self.remaining.is_empty(), "a term outlived both its unknowns");
        self.substitute_back(algebra);
        Ok(())
    }

    /// The solution of an unknown, or `None` if no path leads to it from a constant.
    pub(crate) fn value(&self, unknown: usize) -> Option<&V> {
        self.unknowns[unknown].value.as_ref()
    }

    /// A lower bound on the steps still to come. A pivot takes at most one entering and one leaving
    /// term from each other unknown, so one that has `d` of each now will cost at least `(d − t)²`
    /// after `t` pivots. The sum of these is least if the unknowns go in the order of `d`.
    #[cold]
    fn least_remaining_cost(&mut self) -> u64 {
        let remaining = self.unknowns.iter().filter(|unknown| unknown.turn == REMAINING);
        self.degrees.clear();
        self.degrees.extend(remaining.map(|it| it.entering_count.min(it.leaving_count)));
        self.degrees.sort_unstable();
        let left = self.degrees.iter().zip(0..).map(|(degree, turn)| degree.saturating_sub(turn));
        left.map(|degree| u64::from(degree).pow(2)).fold(0, u64::saturating_add)
    }

    /// Takes the pivot's remaining terms out of the system, into `entering` and `leaving`.
    fn detach(&mut self, pivot: u32) {
        let unknown = &mut self.unknowns[pivot as usize];
        unknown.turn = self.pivots.len() as u32;
        self.pivots.push(pivot);
        let (mut entering, mut leaving) = (unknown.first_entering, unknown.first_leaving);
        self.entering.clear();
        while let Some(id) = entering {
            let Term { source, next_entering, .. } = self.terms[id];
            if self.unknowns[source as usize].turn == REMAINING {
                self.remaining.remove(&(source, pivot));
                self.unknowns[source as usize].leaving_count -= 1;
                self.entering.push(id);
            }
            entering = next_entering;
        }
        self.leaving.clear();
        while let Some(id) = leaving {
            let Term { target, next_leaving, .. } = self.terms[id];
            if self.unknowns[target as usize].turn == REMAINING {
                self.remaining.remove(&(pivot, target));
                self.unknowns[target as usize].entering_count -= 1;
                self.leaving.push(id);
            }
            leaving = next_leaving;
        }
        let cost = self.unknowns[pivot as usize].cost();
        debug_assert_eq!(self.entering.len() as u64 * self.leaving.len() as u64, cost);
    }

    /// Rewrites `x = rest ∪ x·cycle` as `x = rest·cycle*`, which is Arden's rule.
    fn break_cycle(&mut self, algebra: &mut impl Algebra<Value = V>, pivot: u32) {
        let unknown = &mut self.unknowns[pivot as usize];
        let Some(cycle) = unknown.cycle.take() else { return };
        let looping = algebra.star(&cycle);
        if let Some(constant) = &mut unknown.value {
            *constant = algebra.seq(constant, &looping);
        }
        for &id in &self.entering {
            let coefficient = &mut self.terms[id].coefficient;
            *coefficient = algebra.seq(coefficient, &looping);
        }
    }

    /// Replaces the pivot by its right-hand side in each remaining equation.
    fn substitute(&mut self, algebra: &mut impl Algebra<Value = V>, pivot: u32) {
        for place in 0..self.leaving.len() {
            let leaving = self.leaving[place];
            let target = self.terms[leaving].target as usize;
            if let Some(constant) = self.value(pivot as usize) {
                let paths = algebra.seq(constant, &self.terms[leaving].coefficient);
                self.add_constant(algebra, target, paths);
            }
            for place in 0..self.entering.len() {
                let entering = &self.terms[self.entering[place]];
                let paths = algebra.seq(&entering.coefficient, &self.terms[leaving].coefficient);
                self.add_coefficient(algebra, entering.source as usize, target, paths);
            }
        }
    }

    fn requeue_neighbours(&mut self) {
        let sources = self.entering.iter().map(|&id| self.terms[id].source);
        let targets = self.leaving.iter().map(|&id| self.terms[id].target);
        for neighbour in sources.chain(targets) {
            self.order.update(neighbour as usize, self.unknowns[neighbour as usize].cost());
        }
    }

    /// A pivot's equation names only later pivots, so they are solved from the last to the first.
    fn substitute_back(&mut self, algebra: &mut impl Algebra<Value = V>) {
        while let Some(pivot) = self.pivots.pop() {
            let Unknown { turn, first_entering: mut entering, .. } = self.unknowns[pivot as usize];
            while let Some(id) = entering {
                let term = &self.terms[id];
                entering = term.next_entering;
                let source = &self.unknowns[term.source as usize];
                // A term from an earlier pivot was replaced when that pivot was substituted.
                if let Some(value) = source.value.as_ref().filter(|_| source.turn > turn) {
                    let paths = algebra.seq(value, &term.coefficient);
                    self.add_constant(algebra, pivot as usize, paths);
                }
            }
        }
    }
}

/// Adds `paths` to a sum that may still be empty.
#[inline]
pub(crate) fn accumulate<A: Algebra>(algebra: &mut A, sum: &mut Option<A::Value>, paths: A::Value) {
    *sum = Some(match sum {
        Some(earlier) => algebra.alt(earlier, &paths),
        None => paths,
    });
}
