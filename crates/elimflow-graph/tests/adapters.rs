//! Each adapter shows the graph that it was given.

use std::collections::hash_map::RandomState;

use elimflow_graph::{
    Flowgraph, Graph, KeyedGraph, NodeId, NodeList, PetgraphView, Predecessors, Rooted,
};
use elimflow_testkit::{definitions, rng, samples, shapes};
use petgraph::acyclic::Acyclic;
use petgraph::graph::{DiGraph, NodeIndex};
use petgraph::visit::{NodeFiltered, Reversed};

fn sorted<T: Ord>(items: impl IntoIterator<Item = T>) -> Vec<T> {
    let mut items = Vec::from_iter(items);
    items.sort();
    items
}

fn edges(graph: &impl NodeList) -> Vec<(usize, usize)> {
    let edges = graph.nodes().flat_map(|node| graph.out_edges(node));
    sorted(edges.map(|edge| (edge.source().index(), edge.target().index())))
}

fn assert_predecessors_agree(graph: &(impl NodeList + Predecessors)) {
    let into =
        |node: NodeId| graph.predecessors(node).map(move |from| (from.index(), node.index()));
    assert_eq!(sorted(graph.nodes().flat_map(into)), edges(graph));
}

/// Up to four nodes, which may repeat.
fn some_nodes(rng: &mut fastrand::Rng, graph: &Flowgraph) -> Vec<NodeId> {
    (0..rng.usize(..5)).map(|_| NodeId::new(rng.usize(..graph.node_count()))).collect()
}

fn without_repeats(nodes: &[NodeId]) -> Vec<NodeId> {
    let is_first = |&place: &usize| !nodes[..place].contains(&nodes[place]);
    (0..nodes.len()).filter(is_first).map(|place| nodes[place]).collect()
}

#[test]
fn a_keyed_graph_is_the_reachable_part_under_other_names() {
    let mut rng = rng();
    for graph in samples(200) {
        let entries = some_nodes(&mut rng, &graph);
        let node = |name: &String| NodeId::new(name.parse().unwrap());
        let mut asked = Vec::new();
        let keyed = KeyedGraph::discover(entries.iter().map(NodeId::to_string), |name| {
            asked.push(node(name));
            graph.successors(node(name)).map(|target| target.to_string())
        });
        let original = |id: NodeId| node(&keyed[id]);
        let reached = definitions::reached(&graph, entries.clone(), |_| true);
        assert!(sorted(asked).iter().eq(&reached));
        assert!(keyed.entries().iter().map(|&id| original(id)).eq(without_repeats(&entries)));
        assert_eq!(
            (keyed.node_bound(), keyed.key(NodeId::new(reached.len()))),
            (reached.len(), None)
        );
        for node in graph.nodes() {
            let id = keyed.id(node.to_string().as_str());
            assert_eq!(id.map(original), reached.get(&node).copied());
            assert!(
                id.is_none_or(|id| keyed.successors(id).map(original).eq(graph.successors(node)))
            );
        }
        assert_predecessors_agree(&keyed);
    }
}

#[test]
fn a_root_leads_to_each_entry_once() {
    let mut rng = rng();
    for graph in samples(200) {
        let entries = some_nodes(&mut rng, &graph);
        let rooted = Rooted::new(&graph, entries.clone());
        assert!(rooted.nodes().eq((0..rooted.node_bound()).map(NodeId::new)));
        assert!(rooted.nodes().filter_map(|node| rooted.real(node)).eq(graph.nodes()));
        assert!(rooted.successors(rooted.root()).eq(without_repeats(&entries)));
        assert!(graph.nodes().all(|node| rooted.out_edges(node).eq(graph.out_edges(node))));
        assert_predecessors_agree(&rooted);
    }
}

#[test]
#[should_panic = "node 2 was given with a graph whose nodes lie below 2"]
fn an_entry_beyond_the_graph_is_not_taken_for_the_root() {
    Rooted::new(shapes::chain(2), [2, 0].map(NodeId::new));
}

#[test]
fn every_kind_of_petgraph_shows_its_edges() {
    let pairs = [(0_u16, 1_u16), (0, 2), (1, 3), (2, 3)];
    let expected = pairs.map(|(source, target)| (usize::from(source), usize::from(target)));

    let map =
        petgraph::graphmap::DiGraphMap::<_, ()>::from_edges(pairs.map(|(a, b)| (a + 7, b + 7)));
    let view = PetgraphView::new(&map);
    assert_eq!((edges(&view), view.key(view.id(9))), (expected.to_vec(), 9));
    assert_predecessors_agree(&view);

    let csr =
        petgraph::csr::Csr::<(), (), petgraph::Directed, u16>::from_sorted_edges(&pairs).unwrap();
    assert_eq!(edges(&PetgraphView::new(&csr)), expected);

    let matrix = petgraph::matrix_graph::DiMatrix::<(), (), RandomState>::from_edges(pairs);
    assert_eq!(edges(&PetgraphView::new(&matrix)), expected);
    assert_predecessors_agree(&PetgraphView::new(&matrix));

    let mut list = petgraph::adj::List::<(), u16>::new();
    (0..4).for_each(|_| _ = list.add_node());
    pairs.iter().for_each(|&(source, target)| _ = list.add_edge(source, target, ()));
    assert_eq!(edges(&PetgraphView::new(&list)), expected);

    let graph = DiGraph::<(), (), u16>::from_edges(pairs);
    assert_eq!(edges(&PetgraphView::new(Reversed(&graph))), [(1, 0), (2, 0), (3, 1), (3, 2)]);
    let filtered = NodeFiltered::from_fn(&graph, |node: NodeIndex<u16>| node.index() != 1);
    assert_eq!(edges(&PetgraphView::new(&filtered)), [(0, 2), (2, 3)]);
    let acyclic = Acyclic::try_from_graph(graph.clone()).unwrap();
    assert_eq!(edges(&PetgraphView::new(&acyclic)), expected);
}
