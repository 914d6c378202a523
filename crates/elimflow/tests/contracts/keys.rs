//! Edge keys name the same edges in every incremental object, also within one batch of edits.

use elimflow::dataflow::genkill::{Direction, Meet, Problem};
use elimflow::dataflow::incremental::IncrementalSolution;
use elimflow::dominance::dynamic::{DynamicFrontiers, DynamicGraph, EdgeName, Edit};
use elimflow::dominance::{DominatorTree, Frontiers};
use elimflow::graph::{Graph, NodeId, NodeList};
use elimflow::paths::incremental::IncrementalPaths;
use elimflow_testkit::matrix::{Matrices, Matrix};
use elimflow_testkit::{Rng, rng, samples};

fn any_ends(graph: &impl Graph, rng: &mut Rng) -> (NodeId, NodeId) {
    [(); 2].map(|()| NodeId::new(rng.usize(..graph.node_bound()))).into()
}

#[test]
fn objects_that_take_the_same_edits_give_equal_keys() {
    let mut rng = rng();
    for graph in samples(20) {
        let (entry, problem) = (graph.entry(), Problem::new(Direction::Backward, Meet::Union, 1));
        let mut frontiers = DynamicFrontiers::new(&graph, entry);
        let mut sets =
            IncrementalSolution::new(&graph, entry, problem, &Default::default()).unwrap();
        let weight = |_: &mut _, edge| Matrix::of(edge);
        let mut paths =
            IncrementalPaths::new(&graph, entry, Matrices, weight, &Default::default()).unwrap();
        for _ in 0..8 {
            let (source, target) = any_ends(&graph, &mut rng);
            let key = frontiers.insert_edge(source, target).unwrap();
            let weight = Matrix::of(elimflow::graph::Edge::new(source, 0, target));
            assert_eq!(sets.insert_edge(source, target), Ok(key));
            assert_eq!(paths.insert_edge(source, target, weight), Ok(key));

            let (key, target) = rng.choice(sets.graph().outgoing(source)).unwrap();
            let deleted =
                [frontiers.delete_edge(key), sets.delete_edge(key), paths.delete_edge(key)];
            assert_eq!(deleted.map(Result::unwrap), [(source, target); 3]);
        }
    }
}

#[test]
fn a_batch_does_what_its_edits_do_in_turn_or_nothing() {
    let mut rng = rng();
    let edges =
        |graph: &DynamicGraph| Vec::from_iter(graph.nodes().flat_map(|node| graph.outgoing(node)));
    for graph in samples(50) {
        let mut subject = DynamicFrontiers::new(&graph, graph.entry());
        for _ in 0..8 {
            let before = subject.dominators().graph().clone();
            let (mut twin, mut batch, mut outcome) = (before.clone(), Vec::new(), Ok(()));
            let mut keys = Vec::from_iter(edges(&twin).into_iter().map(|(key, _)| key));
            while outcome.is_ok() && batch.len() < 6 {
                let (source, target) = any_ends(&graph, &mut rng);
                let edge = match (rng.u8(..4), rng.choice(&keys)) {
                    (0, Some(&key)) => EdgeName::Key(key),
                    (1, _) => EdgeName::Ends(source, target),
                    _ => {
                        keys.push(twin.insert_edge(source, target).unwrap());
                        batch.push(Edit::InsertEdge(source, target));
                        continue;
                    }
                };
                outcome = twin.delete_edge(edge).map(drop);
                batch.push(Edit::DeleteEdge(edge));
            }
            assert_eq!(subject.apply(&batch), outcome, "{batch:?} on {before:?}");
            let expected = if outcome.is_ok() { twin } else { before };
            assert_eq!(edges(subject.dominators().graph()), edges(&expected));
            let fresh = Frontiers::new(&expected, &DominatorTree::new(&expected, graph.entry()));
            assert!(graph.nodes().all(|node| subject.frontier(node) == fresh.frontier(node)));
        }
    }
}
