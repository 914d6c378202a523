//! Elimination: one of `elimflow-paths`' solvers, run in the algebra that records a [`Program`].
//!
//! An arc weighs its source's transfer function, so the paths to a node give its input. Backwards,
//! the paths start at the virtual exit. They enter an endless loop through a barrier, which keeps
//! the boundary out and lets the loop's own facts flow. O(m log n) on a reducible graph.

use elimflow_graph::{Direction, Edge, NodeId, NodeList, ReversedWorkspace};
use elimflow_paths::{BudgetError, PathsWorkspace};

use crate::genkill::program::{Program, Register};

/// The buffers of an elimination.
#[derive(Clone, Debug, Default)]
pub(in crate::genkill) struct Eliminator {
    reversed: ReversedWorkspace,
    paths: PathsWorkspace<Option<Register>>,
}

impl Eliminator {
    pub(in crate::genkill) fn record(
        &mut self,
        graph: &impl NodeList,
        entry: NodeId,
        direction: Direction,
        options: &elimflow_paths::Options,
        program: &mut Program,
    ) -> Result<(), BudgetError> {
        program.clear(graph.node_bound());
        let paths = match direction {
            Direction::Forward => {
                let weight = |_: &mut Program, edge: Edge| Some(Program::transfer(edge.source()));
                self.paths.solve(graph, entry, program, weight, options)?
            }
            Direction::Backward => {
                let reversed = self.reversed.compute(graph);
                let (root, exit_count) = (reversed.virtual_exit(), reversed.exits().len());
                let weight = |program: &mut Program, edge: Edge| {
                    Some(match edge.source() {
                        source if source != root => Program::transfer(source),
                        _ if edge.slot() < exit_count => program.identity(),
                        _ => program.barrier(),
                    })
                };
                self.paths.solve(reversed, root, program, weight, options)?
            }
        };
        let real = paths.iter().filter(|(node, _)| node.index() < graph.node_bound());
        program.set_results(real.filter_map(|(node, &register)| Some((node, register?))));
        Ok(())
    }
}
