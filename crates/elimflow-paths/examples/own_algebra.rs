//! An algebra of your own: can a lock be held on arrival, given edges that take and release it?

use elimflow_expr::Algebra;
use elimflow_graph::{Edge, Flowgraph};

/// Two states, free (0) and held (1). A value tells which state can become which.
struct Lock;

type Moves = [[bool; 2]; 2];

#[rustfmt::skip]
impl Algebra for Lock {
    type Value = Moves;
    fn zero(&mut self) -> Moves { [[false; 2]; 2] }
    fn one(&mut self) -> Moves { [[true, false], [false, true]] }
    fn seq(&mut self, first: &Moves, second: &Moves) -> Moves {
        first.map(|via| [0, 1].map(|to| via[0] && second[0][to] || via[1] && second[1][to]))
    }
    fn alt(&mut self, left: &Moves, right: &Moves) -> Moves {
        [0, 1].map(|from| [0, 1].map(|to| left[from][to] || right[from][to]))
    }
    // With two states, a second trip round a loop reaches nothing new.
    fn star(&mut self, body: &Moves) -> Moves { [[true, body[0][1]], [body[1][0], true]] }
}

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let graph = Flowgraph::from_edges(5, [(0, 1), (1, 2), (2, 3), (3, 1), (2, 4), (3, 4)])?;
    let moves = |lock: &mut Lock, edge: Edge| match (edge.source().index(), edge.target().index()) {
        (1, 2) => [[false, true]; 2],
        (2, 3) => [[true, false]; 2],
        _ => lock.one(),
    };
    let paths =
        elimflow_paths::solve(&graph, graph.entry(), &mut Lock, moves, &Default::default())?;
    for (node, [[free, held], _]) in paths.iter() {
        println!("at node {node}: may be free: {free}, may be held: {held}");
    }
    Ok(())
}
