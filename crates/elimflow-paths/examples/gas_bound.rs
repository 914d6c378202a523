//! A bound on the gas that each procedure of a contract can use. Loops and recursion have none.

use elimflow_expr::Algebra;
use elimflow_graph::{Edge, Flowgraph, NodeId};
use elimflow_paths::Options;
use elimflow_paths::interprocedural::{CallSite, Callee, ProcedureId, Program, Weights};

/// The most gas on any path.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
enum Gas {
    NoPath,
    AtMost(u64),
    Unbounded,
}

struct MostGas;

impl Algebra for MostGas {
    type Value = Gas;

    fn zero(&mut self) -> Gas {
        Gas::NoPath
    }

    fn one(&mut self) -> Gas {
        Gas::AtMost(0)
    }

    fn seq(&mut self, first: &Gas, second: &Gas) -> Gas {
        match (*first, *second) {
            (Gas::NoPath, _) | (_, Gas::NoPath) => Gas::NoPath,
            (Gas::AtMost(a), Gas::AtMost(b)) => {
                a.checked_add(b).map_or(Gas::Unbounded, Gas::AtMost)
            }
            _ => Gas::Unbounded,
        }
    }

    fn alt(&mut self, left: &Gas, right: &Gas) -> Gas {
        *left.max(right)
    }

    fn star(&mut self, body: &Gas) -> Gas {
        if *body > self.one() { Gas::Unbounded } else { self.one() }
    }
}

struct Prices;

impl Weights<MostGas> for Prices {
    fn edge(&mut self, _: &mut MostGas, _: ProcedureId, _: Edge) -> Gas {
        Gas::AtMost(3)
    }

    fn unknown(&mut self, _: &mut MostGas, _: CallSite) -> Gas {
        Gas::Unbounded
    }

    fn enter(&mut self, _: &mut MostGas, _: CallSite, _: ProcedureId) -> Gas {
        Gas::AtMost(40)
    }

    /// Each further level of recursion costs more, so iteration alone would never end.
    fn widen(&mut self, _: &mut MostGas, _: ProcedureId, _: usize, _: &Gas, _: Gas) -> Gas {
        Gas::Unbounded
    }
}

fn main() -> Result<(), Box<dyn std::error::Error>> {
    // Each procedure is `if (…) CALL;`, with the call on the edge from node 1 to node 2.
    let graph = Flowgraph::from_edges(3, [(0, 1), (1, 2), (0, 2)])?;
    let known = |index| Callee::Known(ProcedureId::new(index));
    let procedures = [
        ("hash", vec![]),
        ("verify", vec![known(0)]),
        ("dispatch", vec![known(0), known(1)]),
        ("walk_tree", vec![known(3)]),
        ("call_out", vec![Callee::Unknown]),
    ];
    let (mut program, options) = (Program::new(), Options::default());
    let mut entries = Vec::new();
    for (_, callees) in &procedures {
        let callees =
            |edge: Edge| if edge.source().index() == 1 { callees.clone() } else { vec![] };
        entries.push(program.add_procedure(
            &graph,
            graph.entry(),
            [NodeId::new(2)],
            callees,
            &options,
        )?);
    }

    let paths = program.evaluate(entries.iter().copied(), &mut MostGas, &mut Prices, &options)?;
    for ((name, _), procedure) in procedures.iter().zip(entries) {
        println!("{name:10} {:?}", paths.summary(procedure).unwrap_or(&Gas::NoPath));
    }
    Ok(())
}
