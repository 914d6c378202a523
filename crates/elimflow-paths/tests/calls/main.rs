//! Paths across calls, against inlining and against enumerating matched paths.

mod enumeration;
mod inlining;
mod recursion;

use elimflow_graph::{Edge, Flowgraph, NodeId};
use elimflow_paths::Options;
use elimflow_paths::interprocedural::{Callee, ProcedureId, Program};
use elimflow_testkit::{Rng, random};

const MAIN: ProcedureId = ProcedureId::new(0);

#[derive(Debug)]
struct Procedure {
    graph: Flowgraph,
    exits: Vec<NodeId>,
    /// By the ids of the edges.
    callees: Vec<Vec<Callee>>,
}

impl Procedure {
    fn callees(&self, edge: Edge) -> &[Callee] {
        &self.callees[self.graph.edge_id(edge).unwrap().index()]
    }
}

/// A few small procedures. Unless `may_recurse`, each calls only later ones.
fn random_procedures(rng: &mut Rng, may_recurse: bool) -> Vec<Procedure> {
    let count = rng.usize(1..5);
    let procedure = |caller: usize| {
        let size = rng.usize(1..5);
        let graph = random::arbitrary(rng, size);
        let exits = (0..size).filter(|_| rng.u8(..5) < 2).map(NodeId::new).collect();
        let first = if may_recurse { 0 } else { caller + 1 };
        let mut callees = vec![Vec::new(); graph.edge_count()];
        for callees in &mut callees {
            for _ in 0..[0, 0, 0, 1, 1, 2][rng.usize(..6)] {
                let index = rng.usize(first..=count);
                let known = Callee::Known(ProcedureId::new(index));
                callees.push(if index < count { known } else { Callee::Unknown });
            }
        }
        Procedure { graph, exits, callees }
    };
    (0..count).map(procedure).collect()
}

fn build(procedures: &[Procedure], options: &Options) -> Program {
    let mut program = Program::new();
    for procedure @ Procedure { graph, exits, .. } in procedures {
        let callees = |edge| procedure.callees(edge).iter().copied();
        program.add_procedure(graph, graph.entry(), exits.clone(), callees, options).unwrap();
    }
    program
}
