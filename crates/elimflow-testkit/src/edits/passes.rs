//! The passes of an optimiser, as scripts of steps, and the functions that they run on.

use elimflow_graph::dynamic::DynamicGraph;
use elimflow_graph::{Flowgraph, Graph, NodeId, NodeList, Predecessors};

use super::{Step, can_merge};
use crate::shapes::{self, Family};
use crate::{make_step, rng};

/// Each has about as many nodes as it is asked for, which must be eight or more.
pub const SHAPES: [(&str, Family); 6] = [
    ("chain", shapes::chain),
    ("diamonds", |size| shapes::graph(size + 1, diamonds(0, size))),
    ("loops", loops),
    ("switch", switch),
    ("interpreter", shapes::switch_loop),
    ("unrolled loop", unrolled_loop),
];

/// A row of `if`–`else` statements, which begins at `first` and ends at or before `last`.
fn diamonds(first: usize, last: usize) -> impl Iterator<Item = (usize, usize)> {
    let tests = (first..last - 2).step_by(3);
    tests.flat_map(|at| [(at, at + 1), (at, at + 2), (at + 1, at + 3), (at + 2, at + 3)])
}

/// A row of `while` loops, inside one more loop.
fn loops(size: usize) -> Flowgraph {
    let headers = (1..size - 2).step_by(3);
    let inner = headers.flat_map(|at| [(at, at + 1), (at + 1, at + 2), (at + 2, at), (at, at + 3)]);
    let last = 1 + (size - 1) / 3 * 3;
    shapes::graph(last + 1, [(0, 1), (last, 1)].into_iter().chain(inner))
}

/// Half of the nodes are the cases of one switch, and the others follow its join.
fn switch(size: usize) -> Flowgraph {
    let join = size / 2;
    let cases = (1..join).flat_map(|case| [(0, case), (case, join)]);
    shapes::graph(size + 1, cases.chain(diamonds(join, size)))
}

/// Each copy of the body can leave by a block of its own, for one of two labels. As many nodes again
/// follow those.
fn unrolled_loop(size: usize) -> Flowgraph {
    let label = size / 4 * 2;
    let bodies = (0..label).step_by(2);
    let copies = bodies.flat_map(|at| [(at, at + 2), (at, at + 1), (at + 1, label + at / 2 % 2)]);
    let ends = [(label, label + 2), (label + 1, label + 2)];
    shapes::graph(size + 1, copies.chain(ends).chain(diamonds(label + 2, size)))
}

/// The order in which a pass visits the nodes, or the edges by their sources.
#[derive(Clone, Copy, Debug)]
pub enum Order {
    /// By ascending index.
    Forward,
    /// By descending index.
    Backward,
    /// Shuffled.
    Random,
}

impl Order {
    /// Every order.
    pub const ALL: [Self; 3] = [Self::Forward, Self::Backward, Self::Random];

    fn of<T>(self, items: impl Iterator<Item = T>) -> Vec<T> {
        let mut items = Vec::from_iter(items);
        match self {
            Self::Forward => {}
            Self::Backward => items.reverse(),
            Self::Random => rng().shuffle(&mut items),
        }
        items
    }
}

/// What a pass does.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Pass {
    /// Splits every edge.
    SplitEdges,
    /// Splits every block.
    SplitNodes,
    /// Merges every block that can into its predecessor, after every block has been split.
    MergeNodes,
    /// Leads the predecessors of each block with one successor past it, and removes it.
    Bypass,
    /// Deletes every edge of each branch but its first. The early exits of an unrolled loop go, and
    /// the cases of a switch.
    FoldBranches,
}

impl Pass {
    /// Every pass.
    pub const ALL: [Self; 5] =
        [Self::SplitEdges, Self::SplitNodes, Self::MergeNodes, Self::Bypass, Self::FoldBranches];

    /// The graph that the pass starts from when it is given `function`, and the steps that it takes.
    pub fn script(self, function: &Flowgraph, order: Order) -> (DynamicGraph, Vec<Step>) {
        let (mut start, entry) = (DynamicGraph::new(function), function.entry());
        if self == Self::MergeNodes {
            function.nodes().for_each(|node| _ = start.split_node(node));
            // A copy gives out the keys that an object made from it will give.
            start = DynamicGraph::new(&start);
        }
        let (mut graph, mut script) = (start.clone(), Vec::new());
        let keys = |skipped| {
            let edges = start.nodes().flat_map(|node| start.outgoing(node).skip(skipped));
            order.of(edges.map(|(key, _)| key))
        };
        match self {
            Self::SplitEdges => script.extend(keys(0).into_iter().map(Step::SplitEdge)),
            Self::FoldBranches => script.extend(keys(1).into_iter().map(Step::DeleteEdge)),
            Self::SplitNodes => script.extend(order.of(start.nodes().map(Step::SplitNode))),
            Self::MergeNodes | Self::Bypass => {
                for node in order.of(start.nodes().filter(|&node| node != entry)) {
                    for step in self.steps_to_remove(&graph, entry, node) {
                        make_step!(graph, step).expect("the step fits the graph");
                        script.push(step);
                    }
                }
            }
        }
        (start, script)
    }

    fn steps_to_remove(self, graph: &DynamicGraph, entry: NodeId, node: NodeId) -> Vec<Step> {
        if self == Self::MergeNodes {
            let first = graph.predecessors(node).next();
            let first = first.filter(|&first| can_merge(graph, entry, first, node));
            return Vec::from_iter(first.map(|first| Step::MergeNodes(first, node)));
        }
        match graph.successors(node).next() {
            Some(next) if next != node && graph.outgoing(node).len() == 1 => {
                let ways_in = graph.incoming(node).map(|(key, _)| Step::RedirectEdge(key, next));
                ways_in.chain([Step::RemoveNode(node)]).collect()
            }
            _ => Vec::new(),
        }
    }
}
