//! What several experiments measure of one flowgraph, over the nodes that its entry reaches.

use std::hint::black_box;

use anyhow::Result;
use elimflow::decomp::reduction::Reduction;
use elimflow::dominance::DominatorTree;
use elimflow::expr::{Dag, ExprId};
use elimflow::graph::{Edge, Flowgraph, Graph};
use elimflow::paths::{Counts, Options, PathsWorkspace, Solver};

use crate::corpus::Program;

#[derive(Clone, Copy, Default)]
pub(super) struct Size {
    pub(super) nodes: u64,
    pub(super) edges: u64,
    /// The frontiers as sets of edges, which is how Sreedhar, Gao and Lee count them: an edge once for
    /// each dominator of its source that does not strictly dominate its target.
    pub(super) frontiers: u64,
}

impl Size {
    pub(super) fn of(graph: &Flowgraph) -> Self {
        let tree = DominatorTree::new(graph, graph.entry());
        let level = |node| tree.level(node).unwrap_or_default() as u64;
        let mut size = Self::default();
        for &source in tree.preorder() {
            size.nodes += 1;
            for target in graph.successors(source) {
                size.edges += 1;
                size.frontiers += level(source) + 1 - level(target);
            }
        }
        size
    }
}

pub(super) fn reducible_graphs(program: &Program) -> impl Iterator<Item = &Flowgraph> {
    let graphs = program.functions.iter().map(|function| &function.graph);
    graphs.filter(|graph| Reduction::new(graph, graph.entry()).is_reducible())
}

/// The quadratic cases are part of the experiments, so no budget may stop them.
fn unlimited(solver: Solver) -> Options {
    Options::default().with_solver(solver).with_budget(u64::MAX)
}

pub(super) fn counts(graph: &Flowgraph, solver: Solver) -> Result<Counts> {
    Ok(Counts::new(graph, graph.entry(), &unlimited(solver))?)
}

/// E1, E2a and E2b together, or the three D rules.
pub(super) fn rules(counts: &Counts) -> u64 {
    counts.rule_1() + counts.rule_2a() + counts.rule_2b()
}

/// Builds path expressions with one solver, in buffers that it keeps.
pub(super) struct Expressions {
    options: Options,
    workspace: PathsWorkspace<ExprId>,
    dag: Dag<Edge>,
}

impl Expressions {
    pub(super) fn new(solver: Solver) -> Self {
        Self { options: unlimited(solver), workspace: PathsWorkspace::new(), dag: Dag::new() }
    }

    pub(super) fn build(&mut self, graph: &Flowgraph) -> &Dag<Edge> {
        self.dag.clear();
        let paths =
            self.workspace.solve(graph, graph.entry(), &mut self.dag, Dag::leaf, &self.options);
        black_box(paths.expect("the budget is unlimited"));
        &self.dag
    }
}

#[cfg(test)]
mod tests {
    use elimflow_testkit::{definitions, samples};

    use super::*;

    #[test]
    fn the_size_of_the_frontiers_is_that_of_their_definition() {
        for graph in samples(50) {
            let dominators = definitions::dominators(&graph, graph.entry());
            let frontiers_with = |edge: &Edge| {
                let (source, target) = (edge.source(), edge.target());
                let holds = |&&node: &&_| node == target || !dominators[target].contains(&node);
                dominators[source].iter().filter(holds).count() as u64
            };
            let expected: u64 = graph.edges().as_slice().iter().map(frontiers_with).sum();
            assert_eq!(Size::of(&graph).frontiers, expected, "{graph:?}");
        }
    }
}
