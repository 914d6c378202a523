use elimflow_dominance::{
    DominatorSolver, DominatorTree, DominatorWorkspace, ImmediateDominators, PostDominatorTree,
    verify,
};
use elimflow_graph::{DepthFirst, EdgeClass, Graph, NodeId};
use elimflow_testkit::definitions::{self, Nodes};
use elimflow_testkit::{samples, shapes};

#[test]
fn queries_match_the_dominator_sets() {
    for graph in samples(300) {
        let tree = DominatorTree::new(&graph, graph.entry());
        let mut sets = definitions::dominators(&graph, graph.entry());
        sets.push(Nodes::new()); // A node beyond the bound.
        assert_eq!((tree.entry(), tree.node_bound()), (graph.entry(), graph.node_bound()));
        for (node, own) in sets.iter() {
            assert_eq!(tree.is_reachable(node), !own.is_empty());
            assert_eq!(tree.level(node), own.len().checked_sub(1));
            assert_eq!(&Nodes::from_iter(tree.dominators(node)), own, "{graph:?}");
            let in_order = || tree.preorder().iter().copied();
            assert_eq!(tree.preorder_index(node), in_order().position(|other| other == node));
            assert!(tree.children(node).eq(in_order().filter(|&n| tree.idom(n) == Some(node))));
            let dominated = in_order().filter(|&other| sets[other].contains(&node));
            assert_eq!(tree.subtree(node), Vec::from_iter(dominated));
            for (other, others) in sets.iter() {
                assert_eq!(tree.dominates(other, node), own.contains(&other));
                let is_strict = other != node && own.contains(&other);
                assert_eq!(tree.strictly_dominates(other, node), is_strict);
                let nearest = own.intersection(others).copied().max_by_key(|&n| sets[n].len());
                assert_eq!(tree.nearest_common_dominator(node, other), nearest, "{graph:?}");
            }
        }
    }
}

#[test]
fn only_retreating_edges_lead_backwards_in_the_preorder() {
    for graph in samples(2000) {
        let tree = DominatorTree::new(&graph, graph.entry());
        let search = DepthFirst::new(&graph, graph.entry());
        for edge in tree.preorder().iter().flat_map(|&node| graph.out_edges(node)) {
            let advances = tree.preorder_index(edge.source()) < tree.preorder_index(edge.target());
            assert_eq!(advances, search.class(edge) != Some(EdgeClass::Retreating), "{graph:?}");
        }
    }
}

#[test]
fn a_used_workspace_gives_the_defined_dominators() {
    let mut workspace = DominatorWorkspace::new();
    for graph in samples(2000) {
        let expected = definitions::immediate_dominators(&graph, graph.entry());
        let tree = workspace.compute(&graph, graph.entry()).clone();
        assert_eq!(tree, DominatorTree::new(&graph, graph.entry()));
        let immediate = workspace.compute_immediate(&graph, graph.entry());
        for node in (0..=graph.node_bound()).map(NodeId::new) {
            let idom = expected.get(node).copied().flatten();
            assert_eq!((tree.idom(node), immediate.idom(node)), (idom, idom), "{graph:?}");
            assert_eq!(immediate.is_reachable(node), tree.is_reachable(node));
        }
    }
}

const SOLVERS: [DominatorSolver; 4] = [
    DominatorSolver::Auto,
    DominatorSolver::SemiNca,
    DominatorSolver::LengauerTarjan,
    DominatorSolver::HechtUllman,
];

#[test]
fn every_solver_gives_the_same_answer() {
    // The larger combs use up the default's budget, and need several words for a set.
    for graph in samples(2000).chain(shapes::FAMILIES.map(|(_, shape)| shape(150))) {
        let entry = graph.entry();
        let tree = DominatorTree::new(&graph, entry);
        assert_eq!(verify(&graph, entry, |node| tree.idom(node)), Ok(()));
        for solver in SOLVERS {
            assert_eq!(DominatorTree::with_solver(&graph, entry, solver).as_ref(), Ok(&tree));
            let immediate = ImmediateDominators::with_solver(&graph, entry, solver);
            assert_eq!(immediate, Ok(ImmediateDominators::new(&graph, entry)));
            let post = PostDominatorTree::with_solver(&graph, solver);
            assert_eq!(post, Ok(PostDominatorTree::new(&graph)), "{solver:?} {graph:?}");
        }
    }
}

#[test]
fn hecht_ullman_stops_at_its_stated_limit() {
    let graph = shapes::chain(32_769);
    let solve = |entry| DominatorTree::with_solver(&graph, entry, DominatorSolver::HechtUllman);
    assert_eq!(solve(NodeId::new(1)).unwrap().level(NodeId::new(32_768)), Some(32_767));
    let message = solve(graph.entry()).unwrap_err().to_string();
    assert!(message.contains("at most 32768") && message.contains("has 32769"), "{message}");
}
