//! Each layer takes a graph under a virtual root.

use elimflow::dataflow::classic::{self, Block, Statements};
use elimflow::dataflow::genkill;
use elimflow::decomp::Decomposition;
use elimflow::dominance::{
    ControlDependence, DjGraph, DominatorTree, LoopForest, PostDominatorTree,
};
use elimflow::graph::{Edge, Graph, NodeId, NodeList, Rooted};
use elimflow::paths::{self, algebras};

/// Two entries that each set a variable and enter one loop, whose exit reads the variable.
struct Coroutine;

const TARGETS: [&[usize]; 5] = [&[2], &[3], &[3], &[2, 4], &[]];

impl Graph for Coroutine {
    fn node_bound(&self) -> usize {
        TARGETS.len()
    }

    fn successors(&self, node: NodeId) -> impl Iterator<Item = NodeId> {
        TARGETS[node.index()].iter().copied().map(NodeId::new)
    }
}

impl NodeList for Coroutine {}

impl Statements for Coroutine {
    type Variable = char;
    type Expression = ();

    fn describe(&self, node: NodeId, block: &mut Block<char, ()>) {
        match TARGETS[node.index()] {
            _ if node.index() < 2 => _ = block.statement().defines(['x']),
            [] => _ = block.statement().uses(['x']),
            _ => {}
        }
    }
}

#[test]
fn both_entries_count() {
    let [start, resume, body, test, exit] = [0, 1, 2, 3, 4].map(NodeId::new);
    let rooted = Rooted::new(&Coroutine, [start, resume]);
    let root = rooted.root();

    let tree = DominatorTree::new(&rooted, root);
    assert_eq!(DjGraph::new(&rooted, &tree).iterated_frontier([resume]), [body, test]);
    assert_eq!(PostDominatorTree::new(&rooted).ipdom(root), Some(test));
    assert!(
        ControlDependence::from_entry(&rooted, root)
            .controllers(resume)
            .eq([Edge::new(root, 1, resume)])
    );
    assert!(LoopForest::new(&rooted, root).innermost(body).unwrap().entries().eq([body, test]));
    assert_eq!(Decomposition::new(&rooted, root).group(body), [body, test]);

    let share = |edge: Edge| 1.0 / rooted.successors(edge.source()).count() as f64;
    let visits = algebras::frequencies(&rooted, root, share, &paths::Options::default()).unwrap();
    assert!((visits[body] - 1.5).abs() < 1e-9);

    let reaching =
        classic::reaching_definitions(&rooted, root, &genkill::Options::default()).unwrap();
    assert_eq!(reaching.top(exit).unwrap().iter().count(), 2);
    let live = classic::live_variables(&rooted, &genkill::Options::default()).unwrap();
    assert!(live.top(body).unwrap().contains(&'x') && !live.top(root).unwrap().contains(&'x'));
}
