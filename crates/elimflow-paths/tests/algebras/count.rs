use elimflow_expr::Algebra;
use elimflow_graph::{Flowgraph, Graph, NodeId, NodeMap};
use elimflow_paths::algebras::{Count, CountError, PathCounts, acyclic_path_counts};
use elimflow_testkit::{definitions, samples, shapes};

use crate::every_solver;

fn enumerate(graph: &Flowgraph, node: NodeId, path: &mut Vec<NodeId>, counts: &mut NodeMap<u128>) {
    if !path.contains(&node) {
        counts[node] += 1;
        path.push(node);
        graph.successors(node).for_each(|next| enumerate(graph, next, path, counts));
        path.pop();
    }
}

#[test]
fn counts_are_those_of_enumeration() {
    for graph in samples(400).filter(|graph| graph.node_count() < 24) {
        let mut counts = NodeMap::filled(graph.node_count(), 0);
        enumerate(&graph, graph.entry(), &mut Vec::new(), &mut counts);
        let expected: NodeMap<_> = counts.as_slice().iter().copied().map(Count::Exact).collect();
        for options in every_solver() {
            match acyclic_path_counts(&graph, graph.entry(), &options) {
                Ok(found) => assert_eq!(found, expected, "{options:?} on {graph:?}"),
                Err(error) => {
                    assert!(matches!(error, CountError::Irreducible { .. }), "{error}");
                    assert!(!definitions::is_reducible(&graph, graph.entry()), "{graph:?}");
                }
            }
        }
    }
}

#[test]
fn a_count_that_overflows_says_so() {
    let doubling = shapes::graph(200, (1..200).flat_map(|node| [(node - 1, node); 2]));
    for options in every_solver() {
        let counts = acyclic_path_counts(&doubling, doubling.entry(), &options).unwrap();
        assert_eq!(counts[NodeId::new(127)], Count::Exact(1 << 127));
        assert_eq!(counts.as_slice()[128..], [Count::TooMany; 72]);
    }
}

#[test]
fn a_cycle_makes_too_many_paths_unless_none_leads_to_it() {
    let endless = PathCounts.star(&Count::Exact(1));
    assert_eq!(endless.to_string(), "at least 2^128");
    assert_eq!(PathCounts.seq(&Count::Exact(0), &endless).to_string(), "0");
}
