//! The flowgraph, its builder, the tables and the petgraph adapter.

use elimflow_graph::*;

#[test]
fn parallel_edges_keep_their_ids_and_slots() {
    let graph = Flowgraph::from_edges(3, [(1, 2), (0, 1), (1, 0), (1, 2)]).unwrap();
    let [a, b, c] = [0, 1, 2].map(NodeId::new);
    let ids: Vec<_> = graph.out_edges(b).map(|edge| graph.edge_id(edge).unwrap().index()).collect();
    assert_eq!(ids, [0, 2, 3]);
    assert_eq!(graph.edges()[EdgeId::new(3)], Edge::new(b, 2, c));
    assert!(graph.predecessors(c).eq([b, b]));
    assert_eq!(graph.edge_id(Edge::new(a, 0, c)), None);
    assert_eq!(graph.edge_id(Edge::new(a, 1, b)), None);
}

#[test]
fn the_builder_names_what_is_wrong() {
    let error = |count, edges: &[_]| Flowgraph::from_edges(count, edges.to_vec()).unwrap_err();
    assert_eq!(error(0, &[]).to_string(), "the entry is node 0, but the graph has 0 nodes");
    assert_eq!(
        error(2, &[(0, 1), (2, 0)]).to_string(),
        "edge 1 names node 2, but the graph has 2 nodes"
    );
    assert!(matches!(error(2, &[(0, usize::MAX)]), BuildError::TooLarge { .. }));
    assert!(matches!(error(usize::MAX, &[]), BuildError::TooLarge { .. }));
}

#[test]
fn grouped_lists_equal_pushed_ones() {
    let [a, b, c, beyond] = [0, 1, 2, 3].map(NodeId::new);
    let mut lists = IdLists::grouped(3, [(c, 1), (a, 2), (c, 3)].into_iter());
    assert_eq!(lists, IdLists::from_iter([vec![2], vec![], vec![1, 3]]));
    assert_eq!((lists.len(), lists.range(c)), (3, 1..3));
    assert!(lists.get(b).is_empty() && lists.get(beyond).is_empty());
    lists.get_mut(c).reverse();
    assert_eq!(lists.values(), [2, 3, 1]);
    lists.regroup(0, [].into_iter());
    assert_eq!(lists, IdLists::new());
}

#[test]
#[should_panic = "below u32::MAX"]
fn an_id_never_wraps() {
    NodeId::new(u32::MAX as usize);
}

#[cfg(feature = "petgraph")]
#[test]
fn a_stable_graph_may_have_holes() {
    let edges = [(0, 1), (1, 2), (0, 3), (3, 2), (2, 2)];
    let mut graph = petgraph::stable_graph::StableDiGraph::<(), ()>::from_edges(edges);
    graph.remove_node(petgraph::graph::NodeIndex::new(1));
    let [a, c, d] = [0, 2, 3].map(NodeId::new);
    assert_eq!(DepthFirst::new(&graph, a).preorder(), [a, d, c]);
    assert!(graph.predecessors(d).eq([a]));
    let reversed = Reversed::new(&graph);
    assert_eq!((reversed.exits(), reversed.endless()), (&[][..], &[c][..]));
}
