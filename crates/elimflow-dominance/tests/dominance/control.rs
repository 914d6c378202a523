use elimflow_dominance::{ControlDependence, PostDominatorTree};
use elimflow_graph::{Edge, Flowgraph, FlowgraphBuilder, Graph, NodeId, NodeList, Predecessors};
use elimflow_testkit::definitions::{self, Nodes};
use elimflow_testkit::{rng, samples, shapes};

use crate::{probes, sorted};

fn edges(graph: &Flowgraph) -> impl Iterator<Item = Edge> + Clone {
    graph.edges().as_slice().iter().copied()
}

/// The samples, and each again with its exits turned into jumps, which makes endless loops.
fn with_endless_loops(count: usize) -> impl Iterator<Item = Flowgraph> {
    let mut rng = rng();
    samples(count).flat_map(move |graph| {
        let mut builder = FlowgraphBuilder::with_nodes(graph.node_count());
        edges(&graph).for_each(|edge| _ = builder.add_edge(edge.source(), edge.target()));
        for exit in graph.nodes().filter(|&node| graph.successors(node).next().is_none()) {
            builder.add_edge(exit, NodeId::new(rng.usize(..graph.node_count())));
        }
        [builder.build(graph.entry()).unwrap(), graph]
    })
}

/// Each endless loop with its entries.
fn endless_loops(graph: &Flowgraph) -> Vec<(Nodes, Vec<NodeId>)> {
    let after = |node| definitions::reached(graph, graph.successors(node), |_| true);
    let reach = Vec::from_iter(graph.nodes().map(after));
    let live = definitions::reachable(graph, graph.entry());
    let loops = graph.nodes().filter(|node| {
        let nodes = &reach[node.index()];
        nodes.first() == Some(node) && nodes.iter().all(|other| reach[other.index()] == *nodes)
    });
    let with_entries = |nodes: &Nodes| {
        let is_entry = |node: &NodeId| {
            let enters =
                |from| !nodes.contains(&from) && live.contains(&from) == live.contains(node);
            *node == graph.entry() || graph.predecessors(*node).any(enters)
        };
        (nodes.clone(), nodes.iter().copied().filter(is_entry).collect())
    };
    loops.map(|node| with_entries(&reach[node.index()])).collect()
}

/// Whether `control` is the textbook's relation once the edges that end a round lead to the exit, and
/// the nodes that may leave have one more edge, to the exit.
fn is_textbook(
    graph: &Flowgraph,
    control: &ControlDependence,
    ends_round: impl Fn(Edge) -> bool,
    may_leave: impl Fn(NodeId) -> bool,
) -> bool {
    let exit = NodeId::new(graph.node_count());
    let target = |edge: Edge| if ends_round(edge) { exit } else { edge.target() };
    let exits =
        graph.nodes().filter(|&node| may_leave(node) || graph.successors(node).count() == 0);
    let turned = edges(graph).map(|edge| (target(edge).index(), edge.source().index()));
    let reverse =
        shapes::graph(exit.index() + 1, turned.chain(exits.map(|n| (exit.index(), n.index()))));
    let sets = definitions::dominators(&reverse, exit);
    let depends = |node, edge: Edge| {
        (node != exit && sets[target(edge)].contains(&node))
            && (node == edge.source() || !sets[edge.source()].contains(&node))
    };
    probes(graph).all(|node| {
        sorted(control.controllers(node)) == sorted(edges(graph).filter(|&e| depends(node, e)))
            && edges(graph).all(|edge| control.depends_on(node, edge) == depends(node, edge))
    }) && edges(graph).all(|edge| {
        sorted(control.dependents(edge)) == sorted(graph.nodes().filter(|&n| depends(n, edge)))
    })
}

#[test]
fn a_given_tree_lets_each_endless_loop_leave_at_its_highest_node() {
    for graph in samples(500) {
        let control = ControlDependence::new(&graph, &PostDominatorTree::new(&graph));
        let loops = endless_loops(&graph);
        let is_highest = |node| loops.iter().any(|(nodes, _)| nodes.last() == Some(&node));
        assert!(is_textbook(&graph, &control, |_| false, is_highest), "{graph:?}");
    }
}

#[test]
fn each_endless_loop_follows_the_documented_rule() {
    // How often the loop's header was its entry, was a node on every cycle, and did not exist.
    let mut seen = [0; 3];
    for graph in with_endless_loops(1000) {
        // Every way to give each loop a header that the rule allows.
        let mut choices = vec![Vec::new()];
        let loops = endless_loops(&graph);
        for (nodes, entries) in &loops {
            let is_on_every_cycle = |header: &NodeId| {
                let avoiding =
                    |node| definitions::reached(&graph, graph.successors(node), |n| n != *header);
                nodes.iter().all(|&node| !avoiding(node).contains(&node))
            };
            let mut headers = match entries[..] {
                [entry] => vec![Some(entry)],
                _ => nodes.iter().copied().filter(is_on_every_cycle).map(Some).collect(),
            };
            seen[usize::from(entries.len() != 1) + usize::from(headers.is_empty())] += 1;
            headers.resize(headers.len().max(1), None);
            let extended = |chosen: &Vec<_>| {
                Vec::from_iter(headers.iter().map(|&h| [&chosen[..], &[h]].concat()))
            };
            choices = choices.iter().flat_map(extended).collect();
        }
        let control = ControlDependence::from_entry(&graph, graph.entry());
        let fits = |headers: &Vec<Option<NodeId>>| {
            let header =
                |node| Some(headers[loops.iter().position(|(nodes, _)| nodes.contains(&node))?]);
            let ends_round = |edge: Edge| header(edge.source()) == Some(Some(edge.target()));
            let may_leave = |node| {
                header(node) == Some(None) && Nodes::from_iter(graph.successors(node)).len() > 1
            };
            is_textbook(&graph, &control, ends_round, may_leave)
        };
        assert!(choices.iter().any(fits), "{graph:?}");
    }
    assert!(seen.iter().all(|&count| count > 20), "{seen:?}");
}

#[test]
fn the_numbering_does_not_matter() {
    let mut rng = rng();
    for graph in with_endless_loops(500) {
        let mut names = Vec::from_iter(graph.nodes());
        rng.shuffle(&mut names);
        let name = |node: NodeId| names[node.index()];
        let mut builder = FlowgraphBuilder::with_nodes(names.len());
        edges(&graph)
            .for_each(|edge| _ = builder.add_edge(name(edge.source()), name(edge.target())));
        let renamed = builder.build(name(graph.entry())).unwrap();

        let [before, after] =
            [&graph, &renamed].map(|g| ControlDependence::from_entry(g, g.entry()));
        let live = definitions::reachable(&graph, graph.entry());
        for edge in edges(&graph).filter(|edge| live.contains(&edge.source())) {
            let twin = Edge::new(name(edge.source()), edge.slot(), name(edge.target()));
            assert!(before.dependents(edge).map(name).eq(after.dependents(twin)), "{graph:?}");
        }
    }
}

#[test]
fn a_branch_in_an_endless_loop_controls_its_arm_wherever_the_loop_is_entered() {
    let [entry, test, join, arm] = [0, 1, 2, 3].map(NodeId::new);
    for entries in [&[1][..], &[1, 2], &[2, 1], &[1, 3], &[3, 1], &[3, 2]] {
        let entering = entries.iter().map(|&node| (0, node));
        let graph = shapes::graph(4, entering.chain([(1, 3), (1, 2), (3, 2), (2, 1)]));
        let control = ControlDependence::from_entry(&graph, entry);
        assert!(control.dependents(Edge::new(test, 0, arm)).eq([arm]), "{entries:?}");
        assert!(control.controllers(join).all(|edge| edge.source() != test), "{entries:?}");
    }
}
