//! The annotated decomposition tree.

use elimflow_decomp::{DecompositionTree, IntervalId, OrderError};
use elimflow_graph::{DepthFirst, EdgeClass, Flowgraph, Graph, NodeId, NodeList};
use elimflow_testkit::definitions::{dominators, is_reducible, reachable};
use elimflow_testkit::{Rng, on_small_stack, rng, samples, shapes};

/// Figure 1 of Scholz and Blieberger, with the nodes a to f.
fn running_example() -> Flowgraph {
    shapes::graph(6, [(0, 1), (0, 2), (1, 3), (1, 4), (3, 3), (3, 4), (4, 0), (2, 5)])
}

fn letter(node: NodeId) -> char {
    char::from(b'a' + node.index() as u8)
}

fn example_in_order(letters: &str) -> Result<DecompositionTree, OrderError> {
    let order = Vec::from_iter(letters.bytes().map(|letter| NodeId::new((letter - b'a').into())));
    DecompositionTree::with_order(&running_example(), NodeId::new(0), &order)
}

#[test]
fn the_running_example_has_the_papers_tree_and_sets() {
    let tree = example_in_order("abdecf").unwrap();
    insta::assert_snapshot!(tree.display(letter), @"[[[a],[[b,d],e]],[c,f]]");
    insta::assert_snapshot!(tree.display_sets(letter), @r"
    C0 = C1 ⊕ C2  F = {a}  B = {}
    C1 = a ⊕ C3  F = {a}  B = {e}
    C2 = c ⊕ f  F = {c}  B = {}
    C3 = C4 ⊕ e  F = {b, d}  B = {}
    C4 = b ⊕ d  F = {b}  B = {}
    a  B = {}
    b  B = {}
    c  B = {}
    d  B = {d}
    e  B = {}
    f  B = {}
    ");
}

#[test]
fn a_bad_order_is_refused_with_its_fault() {
    let fault = |letters| example_in_order(letters).unwrap_err().to_string();
    assert_eq!(fault("abdec"), "the order lacks node 5");
    assert_eq!(fault("abdecfb"), "the order has node 1 twice");
    assert!(fault("abedcf").contains("the forward edge 3→4 leads to an earlier node"));
    assert_eq!(example_in_order("azbdzecf"), example_in_order("abdecf"));
}

/// Any order in which only edges to dominators lead backward.
fn random_order(graph: &Flowgraph, rng: &mut Rng) -> Vec<NodeId> {
    let dominators = dominators(graph, graph.entry());
    let (mut left, mut order) = (reachable(graph, graph.entry()), Vec::new());
    loop {
        let forward = |&source: &NodeId| {
            let above = &dominators[source];
            graph.successors(source).filter(|target| !above.contains(target))
        };
        let waiting = Vec::from_iter(left.iter().flat_map(forward));
        let ready = Vec::from_iter(left.iter().copied().filter(|node| !waiting.contains(node)));
        let Some(node) = rng.choice(ready) else { return order };
        left.remove(&node);
        order.push(node);
    }
}

/// Definition 4: the parts and the annotated edges make up the whole, and nothing else does.
fn assert_composes(graph: &Flowgraph, tree: &DecompositionTree, order: &[NodeId]) {
    let mut edges = Vec::new();
    for interval in tree.intervals() {
        let [left, right] = interval.parts().unwrap_or([interval; 2]);
        if interval.parts().is_some() {
            assert_eq!(interval.nodes(), [left.nodes(), right.nodes()].concat());
            assert!([left, right].iter().all(|part| part.parent().unwrap().id() == interval.id()));
            let place = |node| order.iter().position(|&other| other == node);
            let earlier = left.parts().map_or(left.header(), |[_, sibling]| sibling.header());
            assert!(place(earlier) < place(right.header()), "{graph:?}");
        } else {
            assert_eq!(interval.nodes(), [interval.header()]);
            assert_eq!(tree.leaf(interval.header()).unwrap().id(), interval.id());
        }
        for edge in interval.forward_edges() {
            assert!(left.nodes().contains(&edge.source()) && edge.target() == right.header());
        }
        for edge in interval.back_edges() {
            assert!(right.nodes().contains(&edge.source()) && edge.target() == left.header());
        }
        edges.extend([interval.forward_edges(), interval.back_edges()].concat());
    }
    edges.sort();
    let live = reachable(graph, graph.entry());
    assert!(live.iter().flat_map(|&node| graph.out_edges(node)).eq(edges), "{graph:?}");
    assert!(graph.nodes().all(|node| tree.leaf(node).is_some() == live.contains(&node)));
    assert!(tree.root().parent().is_none() && tree.root().nodes().len() == live.len());
    assert_eq!(tree.compositions().filter_map(|it| it.parts()).count(), live.len() - 1);
    assert!(tree.get(IntervalId::new(2 * live.len() - 2)).is_some());
    assert!(tree.get(IntervalId::new(2 * live.len() - 1)).is_none());
}

#[test]
fn a_tree_composes_its_graph_or_an_edge_shows_that_none_does() {
    let mut rng = rng();
    for graph in samples(400) {
        let (entry, search) = (graph.entry(), DepthFirst::new(&graph, graph.entry()));
        match DecompositionTree::new(&graph, entry) {
            Ok(tree) => {
                assert!(is_reducible(&graph, entry), "{graph:?}");
                assert_composes(&graph, &tree, &Vec::from_iter(search.reverse_postorder()));
                let order = random_order(&graph, &mut rng);
                let tree = DecompositionTree::with_order(&graph, entry, &order).unwrap();
                assert_composes(&graph, &tree, &order);
            }
            Err(error) => {
                let edge = error.edge();
                assert_eq!(search.class(edge), Some(EdgeClass::Retreating), "{graph:?}");
                assert!(!dominators(&graph, entry)[edge.source()].contains(&edge.target()));
                let ordered = DecompositionTree::with_order(&graph, entry, search.preorder());
                assert_eq!(ordered, Err(error.into()));
            }
        }
    }
}

#[test]
fn a_deep_tree_is_built_and_printed_on_a_small_stack() {
    let graph = shapes::chain(200_000);
    let text =
        on_small_stack(|| DecompositionTree::new(&graph, graph.entry()).unwrap().to_string());
    assert!(text.starts_with("[[0],[1,[2,") && text.ends_with(&"]".repeat(199_999)));
}
