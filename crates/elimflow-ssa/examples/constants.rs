//! Conditional constant propagation: a small IR goes into SSA form, and a lattice of three levels
//! finds its constants and its dead branches.

use std::error::Error;

use elimflow_ssa::{
    Accesses, Edge, Evaluator, ExitId, Flowgraph, NodeId, Operands, Propagation, Ssa, UseId,
    ValueId, VariableId,
};

/// Variables are numbered from 0.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Instruction {
    Set(usize, i64),
    Add(usize, usize, usize),
    /// Ends a block, and takes the first edge if the variable is 0 and the second otherwise.
    BranchIfZero(usize),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Known {
    NeverComputed,
    Constant(i64),
    Varies,
}

/// What a definition computes, with uses in place of variables.
enum Operation {
    Constant(i64),
    Sum(UseId, UseId),
}

struct Constants {
    /// Indexed by definition.
    operations: Vec<Operation>,
    /// Indexed by block.
    conditions: Vec<Option<UseId>>,
}

impl Evaluator for Constants {
    type Value = Known;

    fn least(&mut self) -> Known {
        Known::NeverComputed
    }

    fn join(&mut self, value: &mut Known, &other: &Known) -> bool {
        let joined = match (*value, other) {
            (Known::NeverComputed, known) | (known, Known::NeverComputed) => known,
            (first, second) if first == second => first,
            _ => Known::Varies,
        };
        std::mem::replace(value, joined) != joined
    }

    fn undefined(&mut self, _: VariableId) -> Known {
        Known::Varies
    }

    fn evaluate(&mut self, definition: ValueId, operands: &mut Operands<Known>) -> Known {
        match self.operations[definition.index()] {
            Operation::Constant(constant) => Known::Constant(constant),
            Operation::Sum(left, right) => match (*operands.get(left), *operands.get(right)) {
                (Known::Constant(left), Known::Constant(right)) => {
                    Known::Constant(left.wrapping_add(right))
                }
                (Known::NeverComputed, _) | (_, Known::NeverComputed) => Known::NeverComputed,
                _ => Known::Varies,
            },
        }
    }

    fn can_take(&mut self, edge: Edge, _: Option<ExitId>, operands: &mut Operands<Known>) -> bool {
        let Some(condition) = self.conditions[edge.source().index()] else { return true };
        match *operands.get(condition) {
            Known::NeverComputed => false,
            Known::Constant(constant) => (constant == 0) == (edge.slot() == 0),
            Known::Varies => true,
        }
    }
}

/// What is known about each definition, in the order of the code, and which blocks can run.
pub(crate) fn propagate(
    graph: &Flowgraph,
    blocks: &[Vec<Instruction>],
) -> Result<Propagation<Known>, Box<dyn Error + Send + Sync>> {
    let mut accesses = Accesses::new();
    let mut constants = Constants { operations: Vec::new(), conditions: vec![None; blocks.len()] };
    for (index, instructions) in blocks.iter().enumerate() {
        let mut block = accesses.block(NodeId::new(index));
        for &instruction in instructions {
            let mut uses = |variable| block.uses(VariableId::new(variable));
            let (result, operation) = match instruction {
                Instruction::Set(result, constant) => (result, Operation::Constant(constant)),
                Instruction::Add(result, left, right) => {
                    (result, Operation::Sum(uses(left), uses(right)))
                }
                Instruction::BranchIfZero(variable) => {
                    constants.conditions[index] = Some(uses(variable));
                    continue;
                }
            };
            block.defines(VariableId::new(result));
            constants.operations.push(operation);
        }
    }
    let ssa = Ssa::new(graph, graph.entry(), &accesses)?;
    Ok(Propagation::new(&ssa, &mut constants)?)
}

fn main() -> Result<(), Box<dyn Error + Send + Sync>> {
    use Instruction::{Add, BranchIfZero, Set};

    // k = 2; d = 0; i = 0; do { if (d) k = 9; i += k; twice = k + k; } while (n)
    let [k, d, i, twice, n] = [0, 1, 2, 3, 4];
    let blocks = [
        vec![Set(k, 2), Set(d, 0), Set(i, 0)],
        vec![BranchIfZero(d)],
        vec![Set(k, 9)],
        vec![Add(i, i, k), Add(twice, k, k), BranchIfZero(n)],
        vec![],
    ];
    let edges = [(0, 1), (1, 3), (1, 2), (2, 3), (3, 4), (3, 1)];
    let results = propagate(&Flowgraph::from_edges(blocks.len(), edges)?, &blocks)?;

    let mut definitions = (0..).map(ValueId::new);
    for (index, instructions) in blocks.iter().enumerate() {
        let runs = results.is_executable(NodeId::new(index));
        println!("block {index}{}", if runs { "" } else { " never runs" });
        let defining = instructions.iter().filter(|it| !matches!(it, BranchIfZero(_)));
        for (instruction, definition) in defining.zip(&mut definitions) {
            println!("  {:16} {:?}", format!("{instruction:?}"), results.value(definition));
        }
    }
    Ok(())
}
