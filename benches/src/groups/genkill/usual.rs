//! The usual worklist: a `FixedBitSet` for each node and side, and a FIFO queue seeded in flow
//! order. It keeps every buffer, the sets included, from one function to the next.

use std::collections::VecDeque;

use elimflow::dataflow::genkill::{FactId, FactSet, Meet, Problem, Solution};
use elimflow::graph::{
    DepthFirstWorkspace, Direction, Flowgraph, Graph, NodeId, NodeList, Predecessors,
};
use fixedbitset::FixedBitSet;

/// A problem in the form that this solver reads.
pub(super) struct DenseProblem {
    is_forward: bool,
    is_union: bool,
    /// The set that a meet leaves unchanged.
    neutral: FixedBitSet,
    boundary: FixedBitSet,
    generated: Vec<FixedBitSet>,
    killed: Vec<FixedBitSet>,
}

impl DenseProblem {
    pub(super) fn new(graph: &Flowgraph, problem: &Problem) -> Self {
        let set = |facts: &mut dyn Iterator<Item = FactId>| {
            let mut set = FixedBitSet::with_capacity(problem.fact_count());
            set.extend(facts.map(FactId::index));
            set
        };
        let is_union = problem.meet() == Meet::Union;
        let mut neutral = FixedBitSet::with_capacity(problem.fact_count());
        neutral.set_range(.., !is_union);
        Self {
            is_forward: problem.direction() == Direction::Forward,
            is_union,
            neutral,
            boundary: set(&mut problem.boundary()),
            generated: graph.nodes().map(|node| set(&mut problem.generated(node))).collect(),
            killed: graph.nodes().map(|node| set(&mut problem.killed(node))).collect(),
        }
    }
}

#[derive(Default)]
pub(super) struct Usual {
    search: DepthFirstWorkspace,
    inputs: Vec<FixedBitSet>,
    outputs: Vec<FixedBitSet>,
    scratch: FixedBitSet,
    queue: VecDeque<NodeId>,
    is_queued: Vec<bool>,
    has_sets: Vec<bool>,
}

impl Usual {
    pub(super) fn solve(&mut self, graph: &Flowgraph, problem: &DenseProblem) {
        self.seed(graph, problem);
        let (successors, predecessors) =
            (|node| graph.successors(node), |node| graph.predecessors(node));
        if problem.is_forward {
            self.iterate(problem, predecessors, successors);
        } else {
            self.iterate(problem, successors, predecessors);
        }
    }

    /// Whether the last problem solved here has `solution` as its answer.
    pub(super) fn agrees_with(&self, problem: &DenseProblem, solution: &Solution) -> bool {
        self.has_sets.iter().enumerate().all(|(index, &has_sets)| {
            let (input, output) = (&self.inputs[index], &self.outputs[index]);
            let (top, bottom) = if problem.is_forward { (input, output) } else { (output, input) };
            let is_same = |ours: Option<FactSet<'_>>, usual: &FixedBitSet| {
                ours.map_or(!has_sets, |ours| {
                    has_sets && ours.iter().map(FactId::index).eq(usual.ones())
                })
            };
            let node = NodeId::new(index);
            is_same(solution.top(node), top) && is_same(solution.bottom(node), bottom)
        })
    }

    fn seed(&mut self, graph: &Flowgraph, problem: &DenseProblem) {
        let search = self.search.compute(graph, graph.entry());
        if problem.is_forward {
            self.queue.extend(search.reverse_postorder());
        } else {
            self.queue.extend(search.postorder());
            self.queue.extend(graph.nodes().filter(|&node| !search.is_reachable(node)));
        }
        self.is_queued.clear();
        self.is_queued.resize(graph.node_count(), false);
        self.queue.iter().for_each(|node| self.is_queued[node.index()] = true);
        self.has_sets.clone_from(&self.is_queued);

        if self.inputs.len() < graph.node_count() {
            self.inputs.resize_with(graph.node_count(), FixedBitSet::new);
            self.outputs.resize_with(graph.node_count(), FixedBitSet::new);
        }
        for node in graph.nodes() {
            let is_start = if problem.is_forward {
                node == graph.entry()
            } else {
                graph.successors(node).next().is_none()
            };
            self.inputs[node.index()].clone_from(if is_start {
                &problem.boundary
            } else {
                &problem.neutral
            });
            self.outputs[node.index()].clone_from(&problem.neutral);
        }
    }

    fn iterate<Sources: Iterator<Item = NodeId>, Targets: Iterator<Item = NodeId>>(
        &mut self,
        problem: &DenseProblem,
        sources: impl Fn(NodeId) -> Sources,
        targets: impl Fn(NodeId) -> Targets,
    ) {
        while let Some(node) = self.queue.pop_front() {
            let index = node.index();
            self.is_queued[index] = false;
            let input = &mut self.inputs[index];
            for source in sources(node) {
                if problem.is_union {
                    input.union_with(&self.outputs[source.index()]);
                } else {
                    input.intersect_with(&self.outputs[source.index()]);
                }
            }
            self.scratch.clone_from(input);
            self.scratch.difference_with(&problem.killed[index]);
            self.scratch.union_with(&problem.generated[index]);
            if self.scratch != self.outputs[index] {
                std::mem::swap(&mut self.scratch, &mut self.outputs[index]);
                for target in targets(node) {
                    if !std::mem::replace(&mut self.is_queued[target.index()], true) {
                        self.queue.push_back(target);
                    }
                }
            }
        }
    }
}
