//! Constant propagation, with a function on edges that prunes branches whose outcome is known.

use std::collections::BTreeMap;

use elimflow_dataflow::monotone::{self, Options, Problem};
use elimflow_graph::{Direction, Edge, Flowgraph, NodeId, NodeList};

#[derive(Clone, Copy, Debug)]
pub(crate) enum Instruction {
    Set(char, i64),
    Add(char, char, char),
    /// Takes the first edge if the variable is 0, and the second otherwise.
    BranchIfZero(char),
    Return,
}

pub(crate) struct Constants<'a>(pub(crate) &'a [Instruction]);

impl Problem for Constants<'_> {
    /// The variables that have one known value, or `None` where control never gets.
    type Value = Option<BTreeMap<char, i64>>;

    fn direction(&self) -> Direction {
        Direction::Forward
    }

    fn least(&mut self) -> Self::Value {
        None
    }

    fn boundary(&mut self) -> Self::Value {
        Some(BTreeMap::new())
    }

    fn join(&mut self, value: &mut Self::Value, other: &Self::Value) -> bool {
        let Some(other) = other else { return false };
        let before = value.as_ref().map(BTreeMap::len);
        let known = value.get_or_insert_with(|| other.clone());
        known.retain(|name, constant| other.get(name) == Some(constant));
        before != Some(known.len())
    }

    fn transfer(&mut self, node: NodeId, value: &mut Self::Value) {
        let Some(known) = value else { return };
        match self.0[node.index()] {
            Instruction::Set(name, constant) => known.insert(name, constant),
            Instruction::Add(sum, left, right) => match known.get(&left).zip(known.get(&right)) {
                Some((left, right)) => known.insert(sum, left.wrapping_add(*right)),
                None => known.remove(&sum),
            },
            Instruction::BranchIfZero(_) | Instruction::Return => None,
        };
    }

    fn transfer_edge(&mut self, edge: Edge, value: &Self::Value) -> Option<Self::Value> {
        let Instruction::BranchIfZero(name) = self.0[edge.source().index()] else { return None };
        let is_taken = (*value.as_ref()?.get(&name)? == 0) == (edge.slot() == 0);
        (!is_taken).then(|| self.least())
    }
}

fn main() -> Result<(), Box<dyn std::error::Error>> {
    use Instruction::{Add, BranchIfZero, Return, Set};

    // k = 2; d = 0; i = 0; do { if (d) k = 9; i += k; } while (n); return
    let code = [
        Set('k', 2),
        Set('d', 0),
        Set('i', 0),
        BranchIfZero('d'),
        Set('k', 9),
        Add('i', 'i', 'k'),
        BranchIfZero('n'),
        Return,
    ];
    let edges = [(0, 1), (1, 2), (2, 3), (3, 5), (3, 4), (4, 5), (5, 6), (6, 7), (6, 3)];
    let graph = Flowgraph::from_edges(code.len(), edges)?;

    let constants =
        monotone::solve(&graph, graph.entry(), &mut Constants(&code), &Options::default())?;
    for node in graph.nodes() {
        let instruction = format!("{:?}", code[node.index()]);
        match constants.bottom(node) {
            Some(Some(known)) => println!("{node}  {instruction:20} {known:?}"),
            _ => println!("{node}  {instruction:20} never runs"),
        }
    }
    Ok(())
}
