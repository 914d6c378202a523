//! A gen/kill problem as a file states it.

use elimflow_graph::{Direction, IdLists, Meet, NodeId};

use crate::Labels;

/// The gen/kill problem of a [`Function`](crate::Function). Each set gives its facts by their
/// indexes, ascending and without repeats.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Problem {
    pub(crate) direction: Direction,
    pub(crate) meet: Meet,
    pub(crate) facts: Labels,
    pub(crate) boundary: Vec<u32>,
    pub(crate) generated: IdLists<NodeId, u32>,
    pub(crate) killed: IdLists<NodeId, u32>,
}

impl Problem {
    /// The way that facts flow.
    pub fn direction(&self) -> Direction {
        self.direction
    }

    /// How paths combine.
    pub fn meet(&self) -> Meet {
        self.meet
    }

    /// The label of each fact.
    pub fn facts(&self) -> &Labels {
        &self.facts
    }

    /// The facts at the entry, or at each exit of a backward problem.
    pub fn boundary(&self) -> impl ExactSizeIterator<Item = usize> + Clone {
        indexes(&self.boundary)
    }

    /// The facts that `node` adds.
    pub fn generated(&self, node: NodeId) -> impl ExactSizeIterator<Item = usize> + Clone {
        indexes(self.generated.get(node))
    }

    /// The facts that `node` removes before it adds its own.
    pub fn killed(&self, node: NodeId) -> impl ExactSizeIterator<Item = usize> + Clone {
        indexes(self.killed.get(node))
    }
}

fn indexes(set: &[u32]) -> impl ExactSizeIterator<Item = usize> + Clone {
    set.iter().map(|&fact| fact as usize)
}
