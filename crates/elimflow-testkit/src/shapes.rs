//! Families of graphs that are hard for some algorithm. Each has between `k` and `3k + 3` nodes.

use elimflow_graph::Flowgraph;

/// Makes the member of a family with the given size, which is at least 2.
pub type Family = fn(usize) -> Flowgraph;

/// Every family, with its name.
pub const FAMILIES: [(&str, Family); 10] = [
    ("chain", chain),
    ("nested-repeat", nested_repeat),
    ("nested-while", nested_while),
    ("ladder", ladder),
    ("switch-loop", switch_loop),
    ("early-exits", early_exits),
    ("two-way-chain", two_way_chain),
    ("comb", comb),
    ("comb-mirrored", comb_mirrored),
    ("irreducible-row", irreducible_row),
];

/// The graph with these edges, entered at node 0.
pub fn graph(node_count: usize, edges: impl IntoIterator<Item = (usize, usize)>) -> Flowgraph {
    Flowgraph::from_edges(node_count, edges).expect("the edges name nodes of the graph")
}

/// Every graph of `node_count` nodes without parallel edges.
pub fn every_graph(node_count: usize) -> impl Iterator<Item = Flowgraph> {
    let pairs = node_count * node_count;
    (0..1_u64 << pairs).map(move |chosen| {
        let edges = (0..pairs).filter(|pair| chosen >> pair & 1 == 1);
        graph(node_count, edges.map(|pair| (pair / node_count, pair % node_count)))
    })
}

fn path(first: usize, last: usize) -> impl DoubleEndedIterator<Item = (usize, usize)> {
    (first..last).map(|node| (node, node + 1))
}

/// A straight line: the deepest search and the deepest dominator tree.
pub fn chain(k: usize) -> Flowgraph {
    graph(k, path(0, k - 1))
}

/// `k` repeat-until loops inside each other. The dominance frontiers are quadratic in total.
pub fn nested_repeat(k: usize) -> Flowgraph {
    let exit = 2 * k + 1;
    graph(exit + 1, path(0, exit).chain((1..=k).map(|header| (exit - header, header))))
}

/// `k` while loops inside each other, with headers 1 to `k`. A fact climbs `k` back edges.
pub fn nested_while(k: usize) -> Flowgraph {
    let leaving = (2..=k).map(|header| (header, header - 1));
    graph(k + 2, path(0, k).chain(leaving).chain([(k, k), (1, k + 1)]))
}

/// Two chains with a rung from each node of the first to its twin in the second.
pub fn ladder(k: usize) -> Flowgraph {
    let rungs = (0..k).map(|node| (node, node + k));
    graph(2 * k, path(0, k - 1).chain(path(k, 2 * k - 1)).chain(rungs))
}

/// An interpreter: one switch of `k` cases in a loop.
pub fn switch_loop(k: usize) -> Flowgraph {
    let cases = (2..k + 2).flat_map(|case| [(1, case), (case, 1)]);
    graph(k + 3, [(0, 1), (1, k + 2)].into_iter().chain(cases))
}

/// A chain whose every node may jump to the exit.
pub fn early_exits(k: usize) -> Flowgraph {
    graph(k + 1, path(0, k - 1).chain((0..k).map(|node| (node, k))))
}

/// One irreducible region of `k` nodes: a chain with edges both ways, entered at both ends.
pub fn two_way_chain(k: usize) -> Flowgraph {
    let returning = (2..=k).map(|node| (node, node - 1));
    graph(k + 2, path(0, k + 1).chain(returning).chain([(0, k)]))
}

fn comb_edges(k: usize) -> impl DoubleEndedIterator<Item = (usize, usize)> {
    let teeth = move |source: usize| (k + 1..=2 * k).map(move |tooth| (source, tooth));
    path(0, k).chain(teeth(k)).chain(teeth(0))
}

/// `k` nodes that both ends of a chain lead to. Plain Semi-NCA climbs the chain for each of them,
/// if its search takes the chain first.
pub fn comb(k: usize) -> Flowgraph {
    graph(2 * k + 1, comb_edges(k))
}

/// [`comb`] for a search that takes the last successor first.
pub fn comb_mirrored(k: usize) -> Flowgraph {
    graph(2 * k + 1, comb_edges(k).rev())
}

/// `k` two-node irreducible loops in a row beside a chain: quadratic for iterative dominators.
pub fn irreducible_row(k: usize) -> Flowgraph {
    let loops = (1..=k).flat_map(|step| {
        let (near, far) = (k + step, 2 * k + step);
        let before = if step == 1 { 0 } else { near - 1 };
        [(step, near), (before, far), (near, far), (far, near)]
    });
    graph(3 * k + 1, path(0, k).chain(loops))
}

/// An entry and `k` nodes with every edge between them: the worst case of elimination.
pub fn complete(k: usize) -> Flowgraph {
    graph(k + 1, (0..=k).flat_map(|source| (1..=k).map(move |target| (source, target))))
}
