use elimflow_dominance::{VerifyError, verify};
use elimflow_graph::{Graph, NodeId};
use elimflow_testkit::{definitions, rng, samples, shapes};

#[test]
fn only_the_true_dominators_pass() {
    let mut rng = rng();
    for graph in samples(1000) {
        let sets = definitions::dominators(&graph, graph.entry());
        let truth = definitions::immediate_dominators(&graph, graph.entry());
        assert_eq!(verify(&graph, graph.entry(), |node| truth[node]), Ok(()), "{graph:?}");
        for node in truth.keys() {
            // A node that is moved up often keeps the parent property, which is the hard case.
            let grandparent = truth[node].and_then(|parent| truth[parent]);
            for wrong in [grandparent, Some(NodeId::new(rng.usize(..=graph.node_bound())))] {
                let mut claims = truth.clone();
                claims[node] = wrong;
                let verdict = verify(&graph, graph.entry(), |node| claims[node]);
                assert_eq!(verdict.is_ok(), claims == truth, "{claims:?} {graph:?}");
                if let Err(VerifyError::NotImmediate { node, closer, .. }) = verdict {
                    assert!(sets[node].contains(&closer) && claims[node] == claims[closer]);
                }
            }
        }
    }
}

#[test]
fn a_flat_tree_passes_only_for_a_flat_graph() {
    for graph in samples(3000) {
        let truth = definitions::immediate_dominators(&graph, graph.entry());
        let flat = |node| truth[node].and(Some(graph.entry()));
        let is_flat = truth.iter().all(|(node, &idom)| idom == flat(node));
        assert_eq!(verify(&graph, graph.entry(), flat).is_ok(), is_flat, "{graph:?}");
    }
}

#[test]
fn each_fault_is_named() {
    let graph = shapes::graph(5, [(0, 1), (1, 2), (1, 3), (2, 3)]);
    let fault = |node: usize, claim: Option<usize>| {
        let mut claims = [None, Some(0), Some(1), Some(1), None];
        claims[node] = claim;
        let verdict = verify(&graph, graph.entry(), |node| claims[node.index()].map(NodeId::new));
        verdict.unwrap_err().to_string()
    };
    assert!(fault(4, Some(0)).starts_with("4 is the entry or unreachable"));
    assert!(fault(2, None).starts_with("2 is reachable"));
    assert_eq!(fault(1, Some(2)), "the claimed dominators of 1 do not lead to the entry");
    assert!(fault(3, Some(2)).starts_with("the edge 1→3 bypasses 2"));
    assert!(fault(3, Some(0)).starts_with("1 dominates 3"));
}
