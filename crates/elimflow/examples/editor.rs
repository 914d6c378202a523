//! An editor's loop: each change to a function is followed at once by its dominators and its live
//! variables, and only the blocks that changed are shown again.
//!
//! ```text
//! entry: x = input(); y = input()
//! test:  if x > 0
//! body:  x = x - 1
//! done:  return x
//! ```

use std::error::Error;

use elimflow::dataflow::genkill::{FactId, FactSet, Meet, Options, Problem};
use elimflow::dataflow::incremental::IncrementalSolution;
use elimflow::dominance::dynamic::DynamicDominators;
use elimflow::graph::{Direction, Flowgraph, NodeId};

const VARIABLES: [&str; 2] = ["x", "y"];
const X: FactId = FactId::new(0);
const Y: FactId = FactId::new(1);

type Outcome = Result<(), Box<dyn Error>>;

struct Editor {
    blocks: Vec<&'static str>,
    dominators: DynamicDominators,
    liveness: IncrementalSolution,
}

impl Editor {
    fn add_block(&mut self, name: &'static str) -> NodeId {
        self.blocks.push(name);
        self.liveness.add_node();
        self.dominators.add_node()
    }

    fn set_code(&mut self, block: NodeId, reads: &[FactId], writes: &[FactId]) -> Outcome {
        println!("edit the code of {}", self.name(block));
        self.liveness.set_transfer(block, reads.iter().copied(), writes.iter().copied())?;
        self.show_liveness();
        Ok(())
    }

    fn add_jump(&mut self, source: NodeId, target: NodeId) -> Outcome {
        println!("add the jump {} → {}", self.name(source), self.name(target));
        self.dominators.insert_edge(source, target)?;
        self.liveness.insert_edge(source, target)?;
        self.show_dominators();
        self.show_liveness();
        Ok(())
    }

    fn remove_jump(&mut self, source: NodeId, target: NodeId) -> Outcome {
        println!("remove the jump {} → {}", self.name(source), self.name(target));
        self.dominators.delete_edge((source, target))?;
        self.liveness.delete_edge((source, target))?;
        self.show_dominators();
        self.show_liveness();
        Ok(())
    }

    fn split_jump(&mut self, source: NodeId, target: NodeId, name: &'static str) -> Outcome {
        println!("put {name} on the jump {} → {}", self.name(source), self.name(target));
        self.blocks.push(name);
        self.dominators.split_edge((source, target))?;
        self.liveness.split_edge((source, target))?;
        self.show_dominators();
        self.show_liveness();
        Ok(())
    }

    fn show_dominators(&self) {
        for &block in self.dominators.changed() {
            match self.dominators.idom(block) {
                Some(idom) => {
                    println!("  {} now hangs below {}", self.name(block), self.name(idom));
                }
                None => println!("  {} is now dead code", self.name(block)),
            }
        }
    }

    fn show_liveness(&self) {
        for &block in self.liveness.changed() {
            let [before, after] =
                [self.liveness.top(block).map(names), self.liveness.bottom(block).map(names)]
                    .map(Option::unwrap_or_default);
            println!("  live before {}: [{before}], after it: [{after}]", self.name(block));
        }
    }

    fn name(&self, block: NodeId) -> &str {
        self.blocks[block.index()]
    }
}

fn names(variables: FactSet<'_>) -> String {
    Vec::from_iter(variables.iter().map(|variable| VARIABLES[variable.index()])).join(", ")
}

fn main() -> Outcome {
    let [entry, test, body, done] = [0, 1, 2, 3].map(NodeId::new);
    let graph = Flowgraph::from_edges(4, [(0, 1), (1, 2), (2, 1), (1, 3)])?;
    let mut problem = Problem::new(Direction::Backward, Meet::Union, VARIABLES.len());
    problem.set_transfer(entry, [], [X, Y]);
    problem.set_transfer(test, [X], []);
    problem.set_transfer(body, [X], [X]);
    problem.set_transfer(done, [X], []);
    let mut editor = Editor {
        blocks: vec!["entry", "test", "body", "done"],
        dominators: DynamicDominators::new(&graph, entry),
        liveness: IncrementalSolution::new(&graph, entry, problem, &Options::default())?,
    };

    // `x = x - 1` becomes `x = x - y`.
    editor.set_code(body, &[X, Y], &[X])?;

    editor.split_jump(entry, test, "preheader")?;

    // A short cut round the loop, which prints `y`.
    let early = editor.add_block("early");
    editor.set_code(early, &[Y], &[])?;
    editor.add_jump(early, done)?;
    editor.add_jump(entry, early)?;
    println!("must `test` run before `done`? {}", editor.dominators.dominates(test, done));

    editor.remove_jump(test, body)?;
    if let Err(refusal) = editor.remove_jump(test, body) {
        println!("  refused, and nothing has changed: {refusal}");
    }
    Ok(())
}
