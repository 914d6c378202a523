//! The parts of a scope that may need a phi.
//!
//! Any set will do that lies within the iterated frontier of the scope's sites and holds every member
//! where the variable is live. A live phi depends only on definitions and on other live phis, so the
//! search may stop at any part where the variable is known to be dead.
//!
//! The frontier is nearly always small. But a variable that is set in both arms of an `if`, and read
//! right after it, has every enclosing loop and `if` in its frontier. Its live range is tiny, while
//! that of a variable set at the entry is huge. So once the search has passed a budget, it takes
//! turns with a walk of the live range, and the budget grows until one of the two finishes.

use alloc::vec::Vec;

use elimflow_graph::internal::SparseSet;

use super::frontiers::Frontiers;
use super::scopes::Scope;
use crate::layout::{Arrival, Layout, Position};

/// The frontier edges that the first search may follow, for each site and one more.
const STEPS_FOR_EACH_SITE: usize = 16;

#[derive(Clone, Debug, Default)]
pub(super) struct Candidates {
    search: Search,
    loops: LoopSpans,
    defining: SparseSet<Position>,
    live: SparseSet<Position>,
    frontiers: Frontiers,
    /// The join edges into the live range.
    live_frontiers: Frontiers,
}

impl Candidates {
    /// Prepares for the function with this layout and these edges.
    pub(super) fn reset(&mut self, layout: &Layout, edges: &[(Position, Arrival)]) {
        self.frontiers.fill(layout, edges);
        self.loops.spans.clear();
        self.loops.scanned = 0;
    }

    /// The candidates, ascending. Scopes must come descending by the positions of their roots.
    pub(super) fn find(&mut self, scope: Scope, layout: &Layout) -> &[Position] {
        let mut budget = STEPS_FOR_EACH_SITE * (scope.sites().count() + 1);
        let mut last = Position::new(layout.places.len());
        let mut is_first_try = true;
        while !self.search.run(scope, layout, &mut self.frontiers, last, budget) {
            if is_first_try {
                // The variable is dead in any part that cannot reach a use.
                let last_use = scope.demands().next().expect("a scope has a use").position;
                last = self.loops.last_reaching(last_use, scope.root.position, layout);
                is_first_try = false;
            } else if self.walk_live_range(scope, layout, budget) {
                self.live_frontiers.fill_into(layout, self.live.members());
                self.search.run(scope, layout, &mut self.live_frontiers, last, usize::MAX);
                break;
            } else {
                budget *= 4;
            }
        }
        let found = self.search.found.sort();
        let (root, end) = (scope.root.position, layout.places[scope.root.position].end);
        debug_assert!(found.iter().all(|&part| root < part && part < end), "a phi left its scope");
        found
    }

    /// Finds the parts where the variable is live on entry, unless that takes over `budget` steps.
    fn walk_live_range(&mut self, scope: Scope, layout: &Layout, mut budget: usize) -> bool {
        self.defining.clear();
        self.defining.insert(scope.root.position);
        self.defining.extend(scope.sites().map(|site| site.position));
        self.live.clear();
        self.live.extend(scope.demands().map(|demand| demand.position));
        let mut done = 0;
        while let Some(&part) = self.live.members().get(done) {
            let arrivals = layout.arrivals.get(part);
            let Some(left) = budget.checked_sub(arrivals.len()) else { return false };
            let sources = arrivals.iter().map(|arrival| arrival.source);
            self.live.extend(sources.filter(|&source| !self.defining.contains(source)));
            (budget, done) = (left, done + 1);
        }
        true
    }
}

#[derive(Clone, Debug, Default)]
struct Search {
    found: SparseSet<Position>,
    /// The parts whose frontiers are still to be added.
    pending: Vec<Position>,
}

impl Search {
    /// Finds the iterated frontier up to `last`, unless that takes over `budget` steps.
    fn run(
        &mut self,
        scope: Scope,
        layout: &Layout,
        frontiers: &mut Frontiers,
        last: Position,
        mut budget: usize,
    ) -> bool {
        frontiers.start_search();
        self.found.clear();
        self.pending.clear();
        // The root strictly dominates nothing in its own frontier, so it is left out.
        self.pending.extend(scope.sites().map(|site| site.position));
        while let Some(part) = self.pending.pop() {
            let subtree = part..layout.places[part].end;
            let is_complete = frontiers.visit(subtree, scope.root.position, |target| {
                if target <= last && self.found.insert(target) {
                    self.pending.push(target);
                }
                budget -= 1;
                budget > 0
            });
            if !is_complete {
                return false;
            }
        }
        true
    }
}

/// The runs of positions that are covered by edges which lead backwards in the preorder.
#[derive(Clone, Debug, Default)]
struct LoopSpans {
    /// The first and last position of each run. The runs are disjoint, and descend.
    spans: Vec<(Position, Position)>,
    /// How many of the last parts have had their incoming edges added.
    scanned: usize,
}

impl LoopSpans {
    /// A position after which no part can reach one up to `position` without passing `root`. From
    /// one call to the next, `root` must not move to a later position.
    fn last_reaching(&mut self, position: Position, root: Position, layout: &Layout) -> Position {
        let unscanned = layout.places.len() - self.scanned;
        for target in (root.index() + 1..unscanned).rev().map(Position::new) {
            self.scanned += 1;
            let sources = layout.arrivals.get(target).iter().map(|arrival| arrival.source);
            let Some(mut last) = sources.max().filter(|&source| source > target) else { continue };
            while let Some(overlapped) = self.spans.pop_if(|span| span.0 <= last) {
                last = last.max(overlapped.1);
            }
            self.spans.push((target, last));
        }
        let index = self.spans.partition_point(|span| span.0 > position);
        self.spans.get(index).map_or(position, |span| span.1.max(position))
    }
}
