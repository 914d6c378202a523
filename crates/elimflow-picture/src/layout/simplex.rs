//! The network simplex method of Gansner, Koutsofios, North and Vo (1993), section 2.3. It finds
//! values that keep given gaps, with the least weighted sum of distances.
//!
//! A constraint is *tight* if its two variables are exactly its gap apart. The method keeps a
//! spanning tree of tight constraints. Moving a subtree as a whole loosens the constraint to its
//! parent, and changes the cost at a fixed rate, the subtree's *slope*; the paper's cut value is
//! the slope in the direction that loosens. If that lowers the cost, a pivot moves the subtree
//! until another constraint becomes tight, and that one replaces the old one in the tree.
//!
//! Take a → b → c and d → c, with all gaps and weights 1. The first values are the least possible:
//! a = d = 0, b = 1 and c = 2. Raising d shortens d → c, so its slope is −1. A pivot raises it to
//! 1, where d → c is tight. No move lowers the cost after that.
//!
//! The values satisfy every constraint at all times. So the search may stop early with a valid
//! answer, and does once its effort passes a multiple of the problem's size.

use elimflow_graph::{DepthFirst, FnGraph, IdLists, NodeId, NodeMap};

/// Effort counts visits to constraints.
const EFFORT_FOR_EACH_CONSTRAINT: usize = 4_000;
const MOST_EFFORT: usize = 200_000_000;

/// `high - low` must be at least `gap`, and each unit of it costs `weight`.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Constraint {
    pub(super) low: NodeId,
    pub(super) high: NodeId,
    pub(super) gap: i64,
    pub(super) weight: i64,
}

impl Constraint {
    fn other_end(self, variable: NodeId) -> NodeId {
        if variable == self.low { self.high } else { self.low }
    }
}

pub(super) struct Simplex {
    /// The given ones, then one from the root to each variable.
    constraints: Vec<Constraint>,
    touching: IdLists<NodeId, usize>,
    /// An extra variable that stays at 0.
    root: NodeId,
    values: NodeMap<i64>,
    /// The tight constraint that joins each variable to its parent in the tree.
    parent_edges: NodeMap<Option<usize>>,
    /// What it costs to raise each variable's subtree by one.
    slopes: NodeMap<i64>,
    subtree: Vec<NodeId>,
    in_subtree: NodeMap<bool>,
    effort_left: usize,
}

impl Simplex {
    /// Solves acyclic constraints on `count` variables. No value is negative.
    pub(super) fn solve(count: usize, constraints: Vec<Constraint>) -> Self {
        let mut simplex = Self::new(count, constraints);
        simplex.start_feasible();
        simplex.refill_effort();
        let mut has_pivoted = true;
        while std::mem::take(&mut has_pivoted) {
            for variable in (0..count).map(NodeId::new) {
                if simplex.effort_left > 0
                    && simplex.slopes[variable] * simplex.loosening(variable) < 0
                {
                    has_pivoted |= simplex.pivot(variable);
                }
            }
            simplex.effort_left = simplex.effort_left.saturating_sub(count);
        }
        debug_assert!(
            simplex.is_feasible(),
            "each constraint holds, and those of the tree are tight"
        );
        simplex
    }

    /// Moves each subtree that can move at no cost to the middle of its range.
    pub(super) fn centred(mut self) -> Self {
        self.refill_effort();
        for variable in (0..self.root.index()).map(NodeId::new) {
            if self.effort_left > 0
                && self.slopes[variable] == 0
                && self.parent(variable) != Some(self.root)
            {
                let direction = self.loosening(variable);
                if let Some((room, _)) = self.first_to_tighten(variable, direction, false) {
                    self.shift_subtree(direction * room / 2);
                }
            }
        }
        self
    }

    pub(super) fn into_values(self) -> NodeMap<i64> {
        self.values.as_slice()[..self.root.index()].iter().copied().collect()
    }

    fn new(count: usize, mut constraints: Vec<Constraint>) -> Self {
        let root = NodeId::new(count);
        let above_root =
            |high| Constraint { low: root, high: NodeId::new(high), gap: 0, weight: 0 };
        constraints.extend((0..count).map(above_root));
        let ends =
            constraints.iter().enumerate().flat_map(|(at, it)| [(it.low, at), (it.high, at)]);
        Self {
            touching: IdLists::grouped(count + 1, ends),
            constraints,
            root,
            values: NodeMap::filled(count + 1, 0),
            parent_edges: NodeMap::filled(count + 1, None),
            slopes: NodeMap::filled(count + 1, 0),
            subtree: Vec::new(),
            in_subtree: NodeMap::filled(count + 1, false),
            effort_left: 0,
        }
    }

    fn is_feasible(&self) -> bool {
        let slack = |it: &Constraint| self.values[it.high] - self.values[it.low] - it.gap;
        let mut tree = self.parent_edges.as_slice().iter().flatten();
        self.constraints.iter().all(|it| slack(it) >= 0)
            && tree.all(|&edge| slack(&self.constraints[edge]) == 0)
    }

    fn refill_effort(&mut self) {
        self.effort_left =
            MOST_EFFORT.min(self.constraints.len().saturating_mul(EFFORT_FOR_EACH_CONSTRAINT));
    }

    /// Gives each variable its least value. The longest paths from the root are the first tree.
    fn start_feasible(&mut self) {
        let graph = FnGraph::new(self.values.len(), |variable| {
            let touching = self.touching.get(variable).iter().map(|&at| self.constraints[at]);
            touching.filter(move |it| it.low == variable).map(|it| it.high)
        });
        let search = DepthFirst::new(&graph, self.root);
        for variable in search.reverse_postorder() {
            for &at in self.touching.get(variable) {
                let Constraint { low, high, gap, weight } = self.constraints[at];
                if low != variable {
                    continue;
                }
                self.slopes[low] -= weight;
                self.slopes[high] += weight;
                if self.parent_edges[high].is_none() || self.values[low] + gap >= self.values[high]
                {
                    (self.values[high], self.parent_edges[high]) =
                        (self.values[low] + gap, Some(at));
                }
            }
        }
        // A constraint inside a subtree adds its weight at one end and takes it off at the other, so
        // the sum leaves just the constraints that cross the subtree's border.
        for &variable in search.postorder() {
            if let Some(parent) = self.parent(variable) {
                self.slopes[parent] += self.slopes[variable];
            }
        }
    }

    fn parent(&self, variable: NodeId) -> Option<NodeId> {
        self.parent_edges[variable].map(|edge| self.constraints[edge].other_end(variable))
    }

    /// The direction, 1 or -1, in which `variable` can move without breaking the constraint to its
    /// parent.
    fn loosening(&self, variable: NodeId) -> i64 {
        if self.parent_edges[variable].is_some_and(|edge| self.constraints[edge].low == variable) {
            -1
        } else {
            1
        }
    }

    /// Collects the subtree of `top`. Returns how far it can move, and the constraint that stops it.
    /// The root's constraints only keep values from being negative, so centring ignores them.
    fn first_to_tighten(
        &mut self,
        top: NodeId,
        direction: i64,
        root_counts: bool,
    ) -> Option<(i64, usize)> {
        self.subtree.drain(..).for_each(|variable| self.in_subtree[variable] = false);
        self.subtree.push(top);
        let mut next = 0;
        while let Some(&variable) = self.subtree.get(next) {
            next += 1;
            self.in_subtree[variable] = true;
            let touching = self.touching.get(variable);
            self.effort_left = self.effort_left.saturating_sub(touching.len());
            let neighbours =
                touching.iter().map(|&at| (at, self.constraints[at].other_end(variable)));
            let children = neighbours.filter(|&(at, other)| self.parent_edges[other] == Some(at));
            self.subtree.extend(children.map(|(_, child)| child));
        }
        let touching = self.subtree.iter().flat_map(|&variable| self.touching.get(variable));
        let candidates = touching.filter_map(|&at| {
            let Constraint { low, high, gap, .. } = self.constraints[at];
            let ahead = if direction > 0 { high } else { low };
            let is_in_the_way = !self.in_subtree[ahead] && (root_counts || ahead != self.root);
            is_in_the_way.then(|| (self.values[high] - self.values[low] - gap, at))
        });
        candidates.min()
    }

    fn shift_subtree(&mut self, by: i64) {
        self.subtree.iter().for_each(|&variable| self.values[variable] += by);
    }

    /// Moves the subtree of `top` until a constraint becomes tight, and hangs it from that one.
    fn pivot(&mut self, top: NodeId) -> bool {
        let (direction, slope) = (self.loosening(top), self.slopes[top]);
        let Some((room, entering)) = self.first_to_tighten(top, direction, true) else {
            return false;
        };
        self.shift_subtree(direction * room);
        self.add_to_ancestors(top, -slope);

        let Constraint { low, high, .. } = self.constraints[entering];
        let new_top = if direction > 0 { low } else { high };
        // The subtree now hangs from `new_top`, so the path from there up to `top` is reversed. A
        // variable on it then has below it all but the old subtree of the variable before it.
        let (mut variable, mut edge, mut left_behind) = (new_top, Some(entering), 0);
        loop {
            let old_parent = self.parent(variable).filter(|_| variable != top);
            edge = std::mem::replace(&mut self.parent_edges[variable], edge);
            left_behind = std::mem::replace(&mut self.slopes[variable], slope - left_behind);
            let Some(old_parent) = old_parent else { break };
            variable = old_parent;
        }
        self.add_to_ancestors(new_top, slope);
        true
    }

    fn add_to_ancestors(&mut self, mut variable: NodeId, slope: i64) {
        while let Some(parent) = self.parent(variable) {
            self.slopes[parent] += slope;
            self.effort_left = self.effort_left.saturating_sub(1);
            variable = parent;
        }
    }
}
