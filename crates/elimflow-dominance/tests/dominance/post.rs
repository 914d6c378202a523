use elimflow_dominance::{
    ControlDependence, DominatorTree, Frontiers, LoopForest, PostDominatorTree,
};
use elimflow_graph::{Flowgraph, FnGraph, Graph, NodeId, NodeList, NodeMap, Reversed};
use elimflow_testkit::definitions::{self, Nodes};
use elimflow_testkit::{rng, samples, shapes};
use petgraph::stable_graph::StableDiGraph;

use crate::sorted;

/// Each node's real post-dominators, with empty sets for the probes beyond the bound.
fn post_dominators(reversed: &Reversed) -> NodeMap<Nodes> {
    let mut sets = definitions::dominators(reversed, reversed.virtual_exit());
    sets.as_mut_slice().iter_mut().for_each(|set| _ = set.remove(&reversed.virtual_exit()));
    sets.push(Nodes::new());
    sets
}

fn check(graph: &Flowgraph, tree: &PostDominatorTree, reversed: &Reversed) {
    let sets = post_dominators(reversed);
    assert_eq!((tree.exits(), tree.endless()), (reversed.exits(), reversed.endless()));
    assert_eq!(sorted(tree.preorder().iter().copied()), sorted(graph.nodes()));
    assert_eq!(sorted(tree.roots()), sorted(graph.nodes().filter(|&node| sets[node].len() == 1)));
    for (node, own) in sets.iter() {
        assert_eq!(tree.level(node), own.len().checked_sub(1));
        assert_eq!(tree.ipdom(node), own.iter().copied().find(|&n| sets[n].len() + 1 == own.len()));
        assert_eq!(&Nodes::from_iter(tree.post_dominators(node)), own, "{graph:?}");
        let in_order = || tree.preorder().iter().copied();
        assert!(tree.children(node).eq(in_order().filter(|&n| tree.ipdom(n) == Some(node))));
        assert_eq!(
            tree.subtree(node),
            Vec::from_iter(in_order().filter(|&n| sets[n].contains(&node)))
        );
        for (other, others) in sets.iter() {
            assert_eq!(tree.post_dominates(other, node), own.contains(&other));
            let nearest = own.intersection(others).copied().max_by_key(|&n| sets[n].len());
            assert_eq!(tree.nearest_common_post_dominator(node, other), nearest);
        }
    }
}

#[test]
fn queries_match_the_post_dominator_sets() {
    let mut rng = rng();
    for graph in samples(200) {
        check(&graph, &PostDominatorTree::new(&graph), &Reversed::new(&graph));
        let exits = Vec::from_iter(graph.nodes().filter(|_| rng.u8(..8) == 0));
        let reversed = Reversed::with_exits(&graph, exits.clone());
        check(&graph, &PostDominatorTree::with_exits(&graph, exits), &reversed);
    }
}

#[test]
fn every_method_gives_the_order_of_the_reverse_graph() {
    // The method changes at 64 nodes, and for a small graph that lists its nodes out of order.
    struct Descending<'a>(&'a Flowgraph);
    impl Graph for Descending<'_> {
        fn node_bound(&self) -> usize {
            self.0.node_bound()
        }
        fn successors(&self, node: NodeId) -> impl Iterator<Item = NodeId> {
            self.0.successors(node)
        }
    }
    impl NodeList for Descending<'_> {
        fn nodes(&self) -> impl Iterator<Item = NodeId> {
            (0..self.node_bound()).rev().map(NodeId::new)
        }
    }
    fn check_order(graph: &impl NodeList) {
        let (tree, reversed) = (PostDominatorTree::new(graph), Reversed::new(graph));
        let expected = DominatorTree::new(&reversed, reversed.virtual_exit());
        assert_eq!((tree.preorder(), tree.exits()), (&expected.preorder()[1..], reversed.exits()));
        assert!(graph.nodes().all(|node| tree.subtree(node) == expected.subtree(node)));
    }

    let sizes = [20, 21, 30, 31, 32, 60, 61, 62, 63, 64, 65];
    let families = shapes::FAMILIES.iter().flat_map(|(_, family)| sizes.map(family));
    for graph in families.chain(samples(1000)) {
        check_order(&graph);
        check_order(&Descending(&graph));
    }
    assert!(PostDominatorTree::new(&FnGraph::new(0, |_| [])).exits().is_empty());
}

#[test]
fn holes_are_never_asked_about() {
    struct Strict(StableDiGraph<(), ()>);
    impl Graph for Strict {
        fn node_bound(&self) -> usize {
            self.0.node_bound()
        }
        fn successors(&self, node: NodeId) -> impl Iterator<Item = NodeId> {
            assert!(self.0.contains_node(node.into()));
            self.0.successors(node)
        }
    }
    impl NodeList for Strict {
        fn nodes(&self) -> impl Iterator<Item = NodeId> {
            self.0.nodes()
        }
    }

    let [test, hole, arm, join] = [0, 1, 2, 3].map(NodeId::new);
    let mut graph = Strict(StableDiGraph::from_edges([(0, 1), (0, 2), (0, 3), (2, 3)]));
    graph.0.remove_node(hole.into());
    let tree = PostDominatorTree::new(&graph);
    assert_eq!((tree.ipdom(test), tree.level(hole)), (Some(join), None));
    assert_eq!(Frontiers::backward(&graph, &tree).frontier(arm), [test]);
    assert_eq!(ControlDependence::new(&graph, &tree).controllers(arm).count(), 1);
    assert_eq!(LoopForest::new(&graph, test).loops().len(), 0);
}
