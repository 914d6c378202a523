//! A gen/kill problem across calls: which global variables may be uninitialised at each node?
//!
//! ```text
//! main:  log(); config = …; log(); load();       log:  (nothing)
//! load:  if (…) { load(); } table = …; free(config);
//! ```
//!
//! `log` is called before and after `config` is set. Returns match calls, so the first call does not
//! spoil what is known after the second.

use elimflow_expr::Algebra;
use elimflow_graph::{Edge, Flowgraph, NodeId};
use elimflow_paths::Options;
use elimflow_paths::interprocedural::{CallSite, Callee, ProcedureId, Program, Weights};

const CONFIG: u8 = 1;
const TABLE: u8 = 2;
const ALL: u8 = CONFIG | TABLE;

/// The function from `x` to `generated ∪ (x ∩ kept)`.
#[derive(Clone, Copy, PartialEq)]
struct Transfer {
    generated: u8,
    kept: u8,
}

const IDENTITY: Transfer = Transfer { generated: 0, kept: ALL };

/// `None` is no path. There are only finitely many functions, so recursion needs no widening.
struct GenKill;

impl Algebra for GenKill {
    type Value = Option<Transfer>;

    fn zero(&mut self) -> Self::Value {
        None
    }

    fn one(&mut self) -> Self::Value {
        Some(IDENTITY)
    }

    fn seq(&mut self, first: &Self::Value, second: &Self::Value) -> Self::Value {
        let (first, second) = first.zip(*second)?;
        let generated = second.generated | first.generated & second.kept;
        Some(Transfer { generated, kept: first.kept & second.kept })
    }

    fn alt(&mut self, left: &Self::Value, right: &Self::Value) -> Self::Value {
        let either = |a: Transfer, b: Transfer| Transfer {
            generated: a.generated | b.generated,
            kept: a.kept | b.kept,
        };
        left.iter().chain(right).copied().reduce(either)
    }

    fn star(&mut self, body: &Self::Value) -> Self::Value {
        self.alt(&Some(IDENTITY), body)
    }
}

const MAIN: ProcedureId = ProcedureId::new(0);
const LOG: ProcedureId = ProcedureId::new(1);
const LOAD: ProcedureId = ProcedureId::new(2);

struct Effects;

impl Weights<GenKill> for Effects {
    fn edge(&mut self, _: &mut GenKill, procedure: ProcedureId, edge: Edge) -> Option<Transfer> {
        Some(match (procedure, edge.source().index()) {
            (MAIN, 1) => Transfer { generated: 0, kept: ALL & !CONFIG },
            (LOAD, 2) => Transfer { generated: CONFIG, kept: ALL & !TABLE },
            _ => IDENTITY,
        })
    }

    fn unknown(&mut self, _: &mut GenKill, _: CallSite) -> Option<Transfer> {
        Some(Transfer { generated: ALL, kept: ALL })
    }
}

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let procedures = [
        ("main", Flowgraph::from_edges(5, [(0, 1), (1, 2), (2, 3), (3, 4)])?),
        ("log", Flowgraph::from_edges(2, [(0, 1)])?),
        ("load", Flowgraph::from_edges(4, [(0, 1), (0, 2), (1, 2), (2, 3)])?),
    ];
    let (mut program, options) = (Program::new(), Options::default());
    for (_, graph) in &procedures {
        let caller = ProcedureId::new(program.procedure_count());
        let callee = |edge: Edge| match (caller, edge.source().index()) {
            (MAIN, 0 | 2) => Some(Callee::Known(LOG)),
            (MAIN, 3) | (LOAD, 1) => Some(Callee::Known(LOAD)),
            _ => None,
        };
        let exit = NodeId::new(graph.node_count() - 1);
        program.add_procedure(graph, graph.entry(), [exit], callee, &options)?;
    }

    let paths = program.evaluate([MAIN], &mut GenKill, &mut Effects, &options)?;
    for (procedure, node, transfer) in paths.iter() {
        // Every global is uninitialised when the program starts.
        let set = transfer.map_or(0, |transfer| transfer.generated | transfer.kept);
        let globals = [(CONFIG, "config"), (TABLE, "table")];
        let names = Vec::from_iter(globals.iter().filter(|it| set & it.0 != 0).map(|it| it.1));
        println!("{:4} {node}: {names:?}", procedures[procedure.index()].0);
    }
    Ok(())
}
