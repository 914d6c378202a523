//! Random graphs, with their nodes and edges in random order.

use elimflow_graph::{Flowgraph, FlowgraphBuilder, NodeId};
use fastrand::Rng;

use crate::{definitions, shapes};

/// Any graph: it may be irreducible, and have unreachable nodes, parallel edges, self-loops, edges
/// into the entry, and any number of exits.
pub fn arbitrary(rng: &mut Rng, node_count: usize) -> Flowgraph {
    let mut edges = spine(rng, node_count);
    edges.retain(|_| rng.u8(..20) > 0);
    for _ in 0..rng.usize(..=node_count) {
        edges.push((rng.usize(..node_count), rng.usize(..node_count)));
    }
    shuffled(rng, node_count, edges)
}

/// A reducible graph whose nodes are all reachable. Meant for small sizes: it takes cubic time.
pub fn reducible(rng: &mut Rng, node_count: usize) -> Flowgraph {
    let mut edges = spine(rng, node_count);
    for _ in 0..rng.usize(..node_count) {
        let target = rng.usize(1..node_count);
        edges.push((rng.usize(target.saturating_sub(8)..target), target));
    }
    let acyclic = shapes::graph(node_count, edges.clone());
    let dominators = definitions::dominators(&acyclic, acyclic.entry());
    for _ in 0..rng.usize(..=node_count / 2) {
        let latch = rng.usize(..node_count);
        let header = rng.choice(&dominators[NodeId::new(latch)]);
        edges.extend(header.map(|header| (latch, header.index())));
    }
    shuffled(rng, node_count, edges)
}

/// An edge into each node from one shortly before it, which makes deep graphs.
fn spine(rng: &mut Rng, node_count: usize) -> Vec<(usize, usize)> {
    (1..node_count).map(|node| (rng.usize(node.saturating_sub(3)..node), node)).collect()
}

fn shuffled(rng: &mut Rng, node_count: usize, mut edges: Vec<(usize, usize)>) -> Flowgraph {
    let mut names: Vec<NodeId> = (0..node_count).map(NodeId::new).collect();
    rng.shuffle(&mut names);
    rng.shuffle(&mut edges);
    let mut builder = FlowgraphBuilder::with_nodes(node_count);
    for (source, target) in edges {
        builder.add_edge(names[source], names[target]);
    }
    builder.build(names[0]).expect("the edges name nodes of the graph")
}
