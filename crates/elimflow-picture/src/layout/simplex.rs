//! The network simplex method of Gansner, Koutsofios, North and Vo (1993), section 2.3. It finds
//! values that keep given gaps, with the least weighted sum of distances.
//!
//! Invariant: the values satisfy every constraint, and those of a spanning tree exactly. So the
//! search may stop at any time, and does once its effort passes a multiple of the problem's size.

use elimflow_graph::{DepthFirst, FnGraph, IdLists, NodeId, NodeMap};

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
    /// The constraint that ties each variable to its parent in the tree.
    ties: NodeMap<Option<usize>>,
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
                if let Some((room, _)) = self.first_obstacle(variable, direction, false) {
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
            ties: NodeMap::filled(count + 1, None),
            slopes: NodeMap::filled(count + 1, 0),
            subtree: Vec::new(),
            in_subtree: NodeMap::filled(count + 1, false),
            effort_left: 0,
        }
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
                if self.ties[high].is_none() || self.values[low] + gap >= self.values[high] {
                    (self.values[high], self.ties[high]) = (self.values[low] + gap, Some(at));
                }
            }
        }
        for &variable in search.postorder() {
            if let Some(parent) = self.parent(variable) {
                self.slopes[parent] += self.slopes[variable];
            }
        }
    }

    fn parent(&self, variable: NodeId) -> Option<NodeId> {
        self.ties[variable].map(|tie| self.constraints[tie].other_end(variable))
    }

    /// The direction, 1 or -1, in which the tie to its parent lets `variable` move.
    fn loosening(&self, variable: NodeId) -> i64 {
        if self.ties[variable].is_some_and(|tie| self.constraints[tie].low == variable) {
            -1
        } else {
            1
        }
    }

    /// Collects the subtree of `top`. Returns how far it can move, and the constraint that stops it.
    fn first_obstacle(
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
            let children = neighbours.filter(|&(at, other)| self.ties[other] == Some(at));
            self.subtree.extend(children.map(|(_, child)| child));
        }
        let touching = self.subtree.iter().flat_map(|&variable| self.touching.get(variable));
        let obstacles = touching.filter_map(|&at| {
            let Constraint { low, high, gap, .. } = self.constraints[at];
            let ahead = if direction > 0 { high } else { low };
            let is_obstacle = !self.in_subtree[ahead] && (root_counts || ahead != self.root);
            is_obstacle.then(|| (self.values[high] - self.values[low] - gap, at))
        });
        obstacles.min()
    }

    fn shift_subtree(&mut self, by: i64) {
        self.subtree.iter().for_each(|&variable| self.values[variable] += by);
    }

    /// Moves the subtree of `top` up to its first obstacle, and hangs it from there.
    fn pivot(&mut self, top: NodeId) -> bool {
        let (direction, slope) = (self.loosening(top), self.slopes[top]);
        let Some((room, obstacle)) = self.first_obstacle(top, direction, true) else {
            return false;
        };
        self.shift_subtree(direction * room);
        self.add_to_ancestors(top, -slope);

        let Constraint { low, high, .. } = self.constraints[obstacle];
        let new_top = if direction > 0 { low } else { high };
        let (mut variable, mut tie, mut left_behind) = (new_top, Some(obstacle), 0);
        loop {
            let old_parent = self.parent(variable).filter(|_| variable != top);
            tie = std::mem::replace(&mut self.ties[variable], tie);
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
